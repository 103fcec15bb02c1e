/* The reductions of clause 9, alternate exception handling, and the traps of IEEE 754-1985.
 *
 * The other operations of clause 9 are had by name from fpusim_operation_new. For those that need MPFR, such as
 * "f32_exp", link libfpusim_elementary (pkg-config: fpusim-elementary) in place of libfpusim.
 */
#ifndef FPUSIM_RECOMMENDED_H
#define FPUSIM_RECOMMENDED_H

#include <fpusim/fpusim.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* `name` is a binary format and sum, sumAbs, sumSquare, dot, scaledProd, scaledProdSum or scaledProdDiff: "f64_dot".
 * `q` may be null if the reduction has one vector, and `scale` if it is no scaled product. Returns false, and changes
 * nothing, if there is no such reduction or one of those is missing.
 */
bool fpusim_reduce(const char* name, const fpusim_bits p[], const fpusim_bits q[], size_t n, fpusim_bits* out,
                   int64_t* scale, fpusim_env* env);

/* As a 754-1985 unit with the `enabled` traps: a trapped overflow or underflow gives the result with its exponent
 * wrapped. The flags get every exception that is signalled, trapped or not.
 */
fpusim_bits fpusim_evaluate_with_traps(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                                       uint8_t enabled, fpusim_env* env);

typedef struct fpusim_exception {
  const fpusim_operation* operation;
  const fpusim_bits* operands;
  fpusim_bits default_result;
  fpusim_bits wrapped;
  bool has_wrapped;
  uint8_t cause;    /* the one exception that is being handled */
  uint8_t signaled; /* with any other of the same operation */
} fpusim_exception;

/* Each set of flags names the exceptions that have that attribute; of two, the later field wins. All zeros is default
 * handling. `handler` is called for each record, and for each trap, whose result it returns. Without one, nothing is
 * recorded and a trap gives the wrapped result, or else the default one.
 */
typedef struct fpusim_attributes {
  uint8_t raise_no_flag;
  uint8_t record;
  uint8_t substitute;
  uint8_t substitute_xor;
  bool abrupt_underflow;
  uint8_t trap;
  fpusim_bits substitutes[5]; /* by the number of the flag's bit */
  fpusim_bits (*handler)(const fpusim_exception* exception, void* context);
  void* context;
} fpusim_attributes;

fpusim_bits fpusim_evaluate_with_attributes(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                                            const fpusim_attributes* attributes, fpusim_env* env);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif

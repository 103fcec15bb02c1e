/* fpusim's IEEE 754 arithmetic, for C99 and later. It has no global state: threads need only their own fpusim_env.
 *
 *   fpusim_env env = {0};  // RISC-V, round to nearest even
 *   uint64_t third = fpusim_f64_div(0x3ff0000000000000, 0x4008000000000000, &env);
 *   if (env.flags & FPUSIM_INEXACT) ...
 */
#ifndef FPUSIM_FPUSIM_H
#define FPUSIM_FPUSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum { FPUSIM_RNE, FPUSIM_RTZ, FPUSIM_RDN, FPUSIM_RUP, FPUSIM_RMM, FPUSIM_ROD };
enum { FPUSIM_RISCV, FPUSIM_X86, FPUSIM_ARM };
enum { FPUSIM_TININESS_OF_PROFILE, FPUSIM_TININESS_BEFORE, FPUSIM_TININESS_AFTER };
enum { FPUSIM_X87_EXTENDED, FPUSIM_X87_BINARY64, FPUSIM_X87_BINARY32 };
enum { FPUSIM_PATHS_FASTEST, FPUSIM_PATHS_AVX2, FPUSIM_PATHS_INTEGER };
enum { FPUSIM_INEXACT = 1, FPUSIM_UNDERFLOW = 2, FPUSIM_OVERFLOW = 4, FPUSIM_DIVIDE_BY_ZERO = 8, FPUSIM_INVALID = 16 };

/* The first five fields must hold values of the first five enumerations above. */
typedef struct fpusim_env {
  uint8_t rounding;
  uint8_t profile;
  uint8_t tininess;
  uint8_t x87_precision;
  uint8_t paths; /* FPUSIM_PATHS_INTEGER turns the fast paths off; no result changes */
  bool flush_to_zero;
  bool denormals_are_zero;
  bool default_nan;
  uint8_t flags; /* operations only add to them */
} fpusim_env;

/* An f128 or a d128; or an extF80, with its significand in `low` and its sign and exponent in `high`. */
typedef struct fpusim_bits128 {
  uint64_t low;
  uint64_t high;
} fpusim_bits128;

/* Each function has two forms. The one with _n works on arrays, and stores each element's flags unless `flags` is null.
 * `out` may be one of the operands, but must not overlap them otherwise.
 */
#define FPUSIM_UNARY(name, R, A)         \
  R fpusim_##name(A a, fpusim_env* env); \
  void fpusim_##name##_n(const A a[], R out[], uint8_t flags[], size_t n, const fpusim_env* env);
/* Inexact is raised only if `exact`. */
#define FPUSIM_INTEGRAL(name, R, A)                  \
  R fpusim_##name(A a, bool exact, fpusim_env* env); \
  void fpusim_##name##_n(const A a[], bool exact, R out[], uint8_t flags[], size_t n, const fpusim_env* env);
#define FPUSIM_BINARY(name, R, A, B)          \
  R fpusim_##name(A a, B b, fpusim_env* env); \
  void fpusim_##name##_n(const A a[], const B b[], R out[], uint8_t flags[], size_t n, const fpusim_env* env);
#define FPUSIM_TERNARY(name, T)                                                                     \
  T fpusim_##name(T a, T b, T c, fpusim_env* env);                                                  \
  void fpusim_##name##_n(const T a[], const T b[], const T c[], T out[], uint8_t flags[], size_t n, \
                         const fpusim_env* env);

#define FPUSIM_INTEGER(f, T, i, I)  \
  FPUSIM_UNARY(i##_to_##f, T, I)    \
  FPUSIM_INTEGRAL(f##_to_##i, I, T) \
  FPUSIM_INTEGRAL(f##_to_##i##_r_minMag, I, T)

#define FPUSIM_FORMAT(f, T)                      \
  FPUSIM_BINARY(f##_add, T, T, T)                \
  FPUSIM_BINARY(f##_sub, T, T, T)                \
  FPUSIM_BINARY(f##_mul, T, T, T)                \
  FPUSIM_BINARY(f##_div, T, T, T)                \
  FPUSIM_UNARY(f##_sqrt, T, T)                   \
  FPUSIM_TERNARY(f##_mulAdd, T)                  \
  FPUSIM_BINARY(f##_rem, T, T, T)                \
  FPUSIM_INTEGRAL(f##_roundToInt, T, T)          \
  FPUSIM_BINARY(f##_eq, bool, T, T)              \
  FPUSIM_BINARY(f##_lt, bool, T, T)              \
  FPUSIM_BINARY(f##_le, bool, T, T)              \
  FPUSIM_BINARY(f##_eq_signaling, bool, T, T)    \
  FPUSIM_BINARY(f##_lt_quiet, bool, T, T)        \
  FPUSIM_BINARY(f##_le_quiet, bool, T, T)        \
  FPUSIM_BINARY(f##_minimum, T, T, T)            \
  FPUSIM_BINARY(f##_maximum, T, T, T)            \
  FPUSIM_BINARY(f##_minimumNumber, T, T, T)      \
  FPUSIM_BINARY(f##_maximumNumber, T, T, T)      \
  FPUSIM_UNARY(f##_to_f16, uint16_t, T)          \
  FPUSIM_UNARY(f##_to_bf16, uint16_t, T)         \
  FPUSIM_UNARY(f##_to_f32, uint32_t, T)          \
  FPUSIM_UNARY(f##_to_f64, uint64_t, T)          \
  FPUSIM_UNARY(f##_to_extF80, fpusim_bits128, T) \
  FPUSIM_UNARY(f##_to_f128, fpusim_bits128, T)   \
  FPUSIM_INTEGER(f, T, i32, int32_t)             \
  FPUSIM_INTEGER(f, T, ui32, uint32_t)           \
  FPUSIM_INTEGER(f, T, i64, int64_t)             \
  FPUSIM_INTEGER(f, T, ui64, uint64_t)

FPUSIM_FORMAT(f16, uint16_t)
FPUSIM_FORMAT(bf16, uint16_t)
FPUSIM_FORMAT(f32, uint32_t)
FPUSIM_FORMAT(f64, uint64_t)
FPUSIM_FORMAT(extF80, fpusim_bits128)
FPUSIM_FORMAT(f128, fpusim_bits128)

/* Decimal formats, in the BID encoding. */
FPUSIM_FORMAT(d32, uint32_t)
FPUSIM_FORMAT(d64, uint64_t)
FPUSIM_FORMAT(d128, fpusim_bits128)
FPUSIM_BINARY(d32_quantize, uint32_t, uint32_t, uint32_t)
FPUSIM_BINARY(d64_quantize, uint64_t, uint64_t, uint64_t)
FPUSIM_BINARY(d128_quantize, fpusim_bits128, fpusim_bits128, fpusim_bits128)

#undef FPUSIM_FORMAT
#undef FPUSIM_INTEGER
#undef FPUSIM_TERNARY
#undef FPUSIM_BINARY
#undef FPUSIM_INTEGRAL
#undef FPUSIM_UNARY

/* Every operation and format, these and all others, can be had by name. */

/* A value of any type, in the low bits; limb 0 is the lowest. */
typedef struct fpusim_bits {
  uint64_t limbs[8];
} fpusim_bits;

/* Never changes, so threads may share one. */
typedef struct fpusim_operation fpusim_operation;

/* Takes a name such as "e6m9_div" or "f32_to_ocp_e4m3". Returns null if there is no such operation. */
fpusim_operation* fpusim_operation_new(const char* name);
void fpusim_operation_free(fpusim_operation* operation);
int fpusim_operand_count(const fpusim_operation* operation);
/* In bits; 0 if there is no such operand. */
int fpusim_operand_width(const fpusim_operation* operation, int index);
int fpusim_result_width(const fpusim_operation* operation);
fpusim_bits fpusim_evaluate(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                            fpusim_env* env);

/* Reads decimal or hexadecimal text. Returns false, and changes nothing, if the format or the text is not understood.
 */
bool fpusim_from_text(const char* format, const char* text, fpusim_bits* out, fpusim_env* env);

/* Writes `digits` significant digits, rounded as `env` says. With 0 digits, decimal text is the shortest that reads
 * back and hexadecimal text is exact. As with snprintf, at most `size` bytes are written and the whole length is
 * returned; it is 0 if the format is unknown. A decimal format has no hexadecimal text, and keeps its quantum.
 */
size_t fpusim_to_text(const char* format, const fpusim_bits* value, bool hexadecimal, int digits, char* text,
                      size_t size, fpusim_env* env);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif

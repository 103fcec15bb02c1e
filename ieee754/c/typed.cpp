// The C functions that have their format in their name.
#include "ieee754/array.hpp"
#include "ieee754/c/bridge.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/ieee754.hpp"

namespace fpusim::ieee754::c {
namespace {

template <class T>
auto raw(T value) {
  return std::bit_cast<Unsigned<bits_in<T>>>(value);
}

template <class T>
T element(const T* array, std::size_t at) {
  return array[at];
}

bool element(bool same_for_all, std::size_t) {
  return same_for_all;
}

// One copy serves all the functions of a signature.
template <class R, class... Parameters, class... Sources>
[[gnu::noipa]] void for_each(R (*function)(Parameters...), R* out, std::uint8_t* flags, std::size_t size,
                             const fpusim_env* env, Sources... sources) {
  fpusim_env own = *env;
  for (std::size_t at = 0; at < size; ++at) {
    own.flags = 0;
    out[at] = function(element(sources, at)..., &own);
    if (flags != nullptr) flags[at] = own.flags;
  }
}

template <class F>
concept IsDecimal = std::is_base_of_v<decimal::Format, F>;

// A decimal format as a type, so that the macros below serve both radices.
template <int Width>
struct Decimal : decimal::Format {
  constexpr Decimal() : decimal::Format{Width} {}
};

// Apart, so that the fast path needs no stack frame.
template <Arithmetic Op, class F, class T>
[[gnu::noinline]] T arithmetic_out_of_line(T a, T b, T c, fpusim_env* env) {
  if constexpr (IsDecimal<F>) {
    return deliver<T>(decimal::compute<Op>(F{}, raw(a), raw(b), raw(c), environment(env)), env);
  } else {
    return deliver<T>(compute_out_of_line<Op, F>(raw(a), raw(b), raw(c), environment(env)), env);
  }
}

template <Arithmetic Op, IsDecimal F, class T>
T arithmetic(T a, T b, T c, fpusim_env* env) {
  return arithmetic_out_of_line<Op, F>(a, b, c, env);
}

template <Arithmetic Op, class F, class T>
[[gnu::always_inline]] inline T arithmetic(T a, T b, T c, fpusim_env* env) {
  Result<BitsOf<F>> result;
  if (try_inline<Op, F>(raw(a), raw(b), raw(c), environment(env), result)) [[likely]] {
    return deliver<T>(result, env);
  }
  return arithmetic_out_of_line<Op, F>(a, b, c, env);
}

template <Arithmetic Op, class F, class T>
void arithmetic_n(const Arrays<T>& arrays, std::size_t size, const fpusim_env* env) {
  if constexpr (host::is_native<F>) {
    compute_n<Op>(F{}, arrays, size, environment(env));
  } else {
    for_each(arithmetic_out_of_line<Op, F, T>, arrays.out, arrays.flags, size, env, arrays.a, arrays.b, arrays.c);
  }
}

Environment toward_zero(Environment env) {
  env.rounding = Rounding::toward_zero;
  return env;
}

}  // namespace
}  // namespace fpusim::ieee754::c

using namespace fpusim::ieee754;
using namespace fpusim::ieee754::c;

// Types and names cannot stand in parentheses.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define ARRAY_PARAMETERS(R) R out[], uint8_t flags[], size_t n, const fpusim_env *env

#define UNARY(name, R, A, result)                            \
  [[gnu::flatten]] R fpusim_##name(A a, fpusim_env* env) {   \
    return deliver<R>(result, env);                          \
  }                                                          \
  void fpusim_##name##_n(const A a[], ARRAY_PARAMETERS(R)) { \
    for_each(fpusim_##name, out, flags, n, env, a);          \
  }

#define INTEGRAL(name, R, A, result)                                     \
  [[gnu::flatten]] R fpusim_##name(A a, bool exact, fpusim_env* env) {   \
    return deliver<R>(result, env);                                      \
  }                                                                      \
  void fpusim_##name##_n(const A a[], bool exact, ARRAY_PARAMETERS(R)) { \
    for_each(fpusim_##name, out, flags, n, env, a, exact);               \
  }

#define BINARY(name, R, T, result)                                        \
  [[gnu::flatten]] R fpusim_##name(T a, T b, fpusim_env* env) {           \
    return deliver<R>(result, env);                                       \
  }                                                                       \
  void fpusim_##name##_n(const T a[], const T b[], ARRAY_PARAMETERS(R)) { \
    for_each(fpusim_##name, out, flags, n, env, a, b);                    \
  }

#define ARITHMETIC(name, F, T, op)                                        \
  T fpusim_##name(T a, T b, fpusim_env* env) {                            \
    return arithmetic<Arithmetic::op, F>(a, b, T{}, env);                 \
  }                                                                       \
  void fpusim_##name##_n(const T a[], const T b[], ARRAY_PARAMETERS(T)) { \
    arithmetic_n<Arithmetic::op, F, T>({a, b, a, out, flags}, n, env);    \
  }

#define COMPARE(name, F, T, which) \
  BINARY(name, bool, T, compare(F{}, raw(a), raw(b), predicate::which, environment(env)))
#define SELECT(name, F, T, which) BINARY(name, T, T, select(F{}, raw(a), raw(b), selection::which, environment(env)))
#define CONVERT(name, F, T, To, R) UNARY(name, R, T, convert(To{}, F{}, raw(a), environment(env)))

#define INTEGER(f, F, T, i, I)                                                    \
  UNARY(i##_to_##f, T, I, from_integer(F{}, a, environment(env)))                 \
  INTEGRAL(f##_to_##i, I, T, to_integer<I>(F{}, raw(a), exact, environment(env))) \
  INTEGRAL(f##_to_##i##_r_minMag, I, T, to_integer<I>(F{}, raw(a), exact, toward_zero(environment(env))))

#define FORMAT(f, F, T)                                                                    \
  ARITHMETIC(f##_add, F, T, add)                                                           \
  ARITHMETIC(f##_sub, F, T, subtract)                                                      \
  ARITHMETIC(f##_mul, F, T, multiply)                                                      \
  ARITHMETIC(f##_div, F, T, divide)                                                        \
  T fpusim_##f##_sqrt(T a, fpusim_env* env) {                                              \
    return arithmetic<Arithmetic::square_root, F>(a, T{}, T{}, env);                       \
  }                                                                                        \
  void fpusim_##f##_sqrt_n(const T a[], ARRAY_PARAMETERS(T)) {                             \
    arithmetic_n<Arithmetic::square_root, F, T>({a, a, a, out, flags}, n, env);            \
  }                                                                                        \
  T fpusim_##f##_mulAdd(T a, T b, T c, fpusim_env* env) {                                  \
    return arithmetic<Arithmetic::multiply_add, F>(a, b, c, env);                          \
  }                                                                                        \
  void fpusim_##f##_mulAdd_n(const T a[], const T b[], const T c[], ARRAY_PARAMETERS(T)) { \
    arithmetic_n<Arithmetic::multiply_add, F, T>({a, b, c, out, flags}, n, env);           \
  }                                                                                        \
  BINARY(f##_rem, T, T, remainder(F{}, raw(a), raw(b), environment(env)))                  \
  INTEGRAL(f##_roundToInt, T, T, round_to_integral(F{}, raw(a), exact, environment(env)))  \
  COMPARE(f##_eq, F, T, equal)                                                             \
  COMPARE(f##_lt, F, T, less)                                                              \
  COMPARE(f##_le, F, T, less_equal)                                                        \
  COMPARE(f##_eq_signaling, F, T, equal_signaling)                                         \
  COMPARE(f##_lt_quiet, F, T, less_quiet)                                                  \
  COMPARE(f##_le_quiet, F, T, less_equal_quiet)                                            \
  SELECT(f##_minimum, F, T, minimum)                                                       \
  SELECT(f##_maximum, F, T, maximum)                                                       \
  SELECT(f##_minimumNumber, F, T, minimum_number)                                          \
  SELECT(f##_maximumNumber, F, T, maximum_number)                                          \
  CONVERT(f##_to_f16, F, T, Binary16, uint16_t)                                            \
  CONVERT(f##_to_bf16, F, T, Bfloat16, uint16_t)                                           \
  CONVERT(f##_to_f32, F, T, Binary32, uint32_t)                                            \
  CONVERT(f##_to_f64, F, T, Binary64, uint64_t)                                            \
  CONVERT(f##_to_extF80, F, T, Extended80, fpusim_bits128)                                 \
  CONVERT(f##_to_f128, F, T, Binary128, fpusim_bits128)                                    \
  INTEGER(f, F, T, i32, int32_t)                                                           \
  INTEGER(f, F, T, ui32, uint32_t)                                                         \
  INTEGER(f, F, T, i64, int64_t)                                                           \
  INTEGER(f, F, T, ui64, uint64_t)

#define DECIMAL(d, width, T)   \
  FORMAT(d, Decimal<width>, T) \
  BINARY(d##_quantize, T, T, quantize(Decimal<width>{}, raw(a), raw(b), environment(env)))
// NOLINTEND(bugprone-macro-parentheses)

FORMAT(f16, Binary16, uint16_t)
FORMAT(bf16, Bfloat16, uint16_t)
FORMAT(f32, Binary32, uint32_t)
FORMAT(f64, Binary64, uint64_t)
FORMAT(extF80, Extended80, fpusim_bits128)
FORMAT(f128, Binary128, fpusim_bits128)
DECIMAL(d32, 32, uint32_t)
DECIMAL(d64, 64, uint64_t)
DECIMAL(d128, 128, fpusim_bits128)

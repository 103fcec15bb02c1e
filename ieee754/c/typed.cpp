// The C functions that have their format in their name.
#include "ieee754/c/arrays.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/ieee754.hpp"

namespace fpusim::ieee754::c {
namespace {

template <class T>
auto raw(T value) {
  return std::bit_cast<Unsigned<bits_in<T>>>(value);
}

template <class F>
concept IsDecimal = std::is_base_of_v<decimal::Format, F>;

// A decimal format as a type, so that the macros below serve both radices.
template <int Width>
struct Decimal : decimal::Format {
  constexpr Decimal() : decimal::Format{Width} {}
};

template <class F>
constexpr int width_of = F::format.width();
template <int Width>
constexpr int width_of<Decimal<Width>> = Width;
template <class F>
using Raw = Unsigned<width_of<F>>;

// The decimal functions sort their operands for themselves.
template <class F, class T>
bool ordinary(T x) {
  if constexpr (IsDecimal<F>) {
    return true;
  } else {
    return core::is_ordinary(F{}, raw(x));
  }
}

// Rarer cases are calls in tail position, with the arguments where they came, so that the usual one needs no stack
// frame and moves no register.
template <auto Function, class R, class... Arguments>
[[gnu::noinline, gnu::flatten]] R apart(Arguments... arguments, fpusim_env* env) {
  return deliver<R>(Function(arguments..., environment(env)), env);
}

template <auto Function, class R, class... Arguments>
[[gnu::always_inline]] inline R call_apart(fpusim_env* env, Arguments... arguments) {
  return apart<Function, R, Arguments...>(arguments..., env);
}

// `Function` is compiled once more for ordinary operands, where the compiler drops all that handles the others.
template <auto Function, class R, class... Arguments>
[[gnu::always_inline]] inline R split(bool usual, fpusim_env* env, Arguments... arguments) {
  if (!usual) [[unlikely]] {
    return call_apart<Function, R>(env, arguments...);
  }
  return deliver<R>(Function(arguments..., environment(env)), env);
}

template <Arithmetic Op, class F, class T>
[[gnu::always_inline]] inline T arithmetic(T a, T b, T c, fpusim_env* env) {
  if constexpr (IsDecimal<F>) {
    return deliver<T>(decimal::compute<Op>(F{}, raw(a), raw(b), raw(c), environment(env)), env);
  } else if constexpr (host::is_native<F>) {
    Result<T> result;
    if (try_inline<Op, F>(a, b, c, environment(env), result)) [[likely]] {
      return deliver<T>(result, env);
    }
    return call_apart<compute_out_of_line<Op, F>, T>(env, a, b, c);
  } else {
    if (!core::are_ordinary<Op, F>(raw(a), raw(b), raw(c))) [[unlikely]] {
      return call_apart<core::compute_on_any<Op, F>, T>(env, raw(a), raw(b), raw(c));
    }
    return deliver<T>(core::compute_on_ordinary<Op, F>(raw(a), raw(b), raw(c), environment(env)), env);
  }
}

template <class F>
[[gnu::always_inline]] inline auto remainder_of(Raw<F> a, Raw<F> b, const Environment& env) {
  return remainder(F{}, a, b, env);
}

template <class F, Predicate Which>
auto comparison(Raw<F> a, Raw<F> b, const Environment& env) {
  return compare(F{}, a, b, Which, env);
}

template <class F>
auto selected(Raw<F> a, Raw<F> b, Selection which, const Environment& env) {
  return select(F{}, a, b, which, env);
}

template <class F, class To>
[[gnu::always_inline]] inline auto converted(Raw<F> a, const Environment& env) {
  return convert(To{}, F{}, a, env);
}

template <class F>
[[gnu::always_inline]] inline auto integral(Raw<F> a, bool exact, const Environment& env) {
  return round_to_integral(F{}, a, exact, env);
}

template <class F, class Integer>
[[gnu::always_inline]] inline auto of_integer(Integer a, const Environment& env) {
  return from_integer(F{}, a, env);
}

// A double holds any 32-bit integer, so the host converts it alike in all its modes, and sooner than it counts zeros.
template <class F, class T, class Integer>
[[gnu::always_inline]] inline T from_typed_integer(Integer a, fpusim_env* env) {
  if constexpr (std::is_same_v<F, Binary64> && bits_in<Integer> == 32) {
    if (a == 0 || environment(env).paths == Paths::integer) [[unlikely]] {
      return call_apart<of_integer<F, Integer>, T>(env, a);
    }
    return std::bit_cast<T>(static_cast<double>(a));
  } else {
    return deliver<T>(of_integer<F>(a, environment(env)), env);
  }
}

template <class F, class Integer>
[[gnu::always_inline]] inline auto rounded(Raw<F> a, bool exact, const Environment& env) {
  return to_integer<Integer>(F{}, a, exact, env);
}

template <class F, class Integer>
[[gnu::always_inline]] inline auto truncated(Raw<F> a, bool exact, const Environment& env) {
  return to_integer<Integer>(
      F{}, a, exact,
      {.rounding = Rounding::toward_zero, .profile = env.profile, .denormals_are_zero = env.denormals_are_zero});
}

}  // namespace
}  // namespace fpusim::ieee754::c

using namespace fpusim::ieee754;
using namespace fpusim::ieee754::c;
using host::element_of;

// Types and names cannot stand in parentheses.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define ARRAY_PARAMETERS(R) R out[], uint8_t flags[], size_t n, const fpusim_env *env

#define CONVERSION(name, R, To, A, From, ...)                                                 \
  [[gnu::flatten]] R fpusim_##name(A a, fpusim_env* env) {                                    \
    return __VA_ARGS__;                                                                       \
  }                                                                                           \
  void fpusim_##name##_n(const A a[], ARRAY_PARAMETERS(R)) {                                  \
    conversion_n(fpusim_##name, element_of<To>, element_of<From>, {{a}, out, flags, n}, env); \
  }

#define BINARY(name, R, T, ...)                                           \
  [[gnu::flatten]] R fpusim_##name(T a, T b, fpusim_env* env) {           \
    return __VA_ARGS__;                                                   \
  }                                                                       \
  void fpusim_##name##_n(const T a[], const T b[], ARRAY_PARAMETERS(R)) { \
    for_each(fpusim_##name, {{a, b}, out, flags, n}, 0, env);             \
  }

#define INTEGRAL(name, R, F, T, ...)                                   \
  [[gnu::flatten]] R fpusim_##name(T a, bool exact, fpusim_env* env) { \
    return split<__VA_ARGS__, R>(ordinary<F>(a), env, raw(a), exact);  \
  }

#define ROUND_TO_INTEGRAL(name, F, T)                                    \
  INTEGRAL(name, T, F, T, integral<F>)                                   \
  void fpusim_##name##_n(const T a[], bool exact, ARRAY_PARAMETERS(T)) { \
    for_each(fpusim_##name, {{a}, out, flags, n}, 0, env, exact);        \
  }

#define TO_INTEGER(name, I, F, T, scalar, mode)                                         \
  INTEGRAL(name, I, F, T, scalar<F, I>)                                                 \
  void fpusim_##name##_n(const T a[], bool exact, ARRAY_PARAMETERS(I)) {                \
    to_integer_n(fpusim_##name, element_of<F>, {{a}, out, flags, n}, exact, mode, env); \
  }

#define ARITHMETIC(name, F, T, op)                                                            \
  [[gnu::flatten]] T fpusim_##name(T a, T b, fpusim_env* env) {                               \
    return arithmetic<Arithmetic::op, F>(a, b, T{}, env);                                     \
  }                                                                                           \
  void fpusim_##name##_n(const T a[], const T b[], ARRAY_PARAMETERS(T)) {                     \
    arithmetic_n(fpusim_##name, Arithmetic::op, element_of<F>, {{a, b}, out, flags, n}, env); \
  }

#define ON_TWO(name, R, F, T, ...) \
  BINARY(name, R, T, split<__VA_ARGS__, R>(ordinary<F>(a) && ordinary<F>(b), env, raw(a), raw(b)))
#define COMPARE(name, F, T, which) ON_TWO(name, bool, F, T, comparison<F, predicate::which>)
#define SELECT(name, F, T, which) BINARY(name, T, T, call_apart<selected<F>, T>(env, raw(a), raw(b), selection::which))
#define CONVERT(name, F, T, To, R) \
  CONVERSION(name, R, To, T, F, split<converted<F, To>, R>(ordinary<F>(a), env, raw(a)))

#define INTEGER(f, F, T, i, I)                                         \
  CONVERSION(i##_to_##f, T, F, I, I, from_typed_integer<F, T>(a, env)) \
  TO_INTEGER(f##_to_##i, I, F, T, rounded, environment(env).rounding)  \
  TO_INTEGER(f##_to_##i##_r_minMag, I, F, T, truncated, Rounding::toward_zero)

#define FORMAT(f, F, T)                                                                                          \
  ARITHMETIC(f##_add, F, T, add)                                                                                 \
  ARITHMETIC(f##_sub, F, T, subtract)                                                                            \
  ARITHMETIC(f##_mul, F, T, multiply)                                                                            \
  ARITHMETIC(f##_div, F, T, divide)                                                                              \
  [[gnu::flatten]] T fpusim_##f##_sqrt(T a, fpusim_env* env) {                                                   \
    return arithmetic<Arithmetic::square_root, F>(a, T{}, T{}, env);                                             \
  }                                                                                                              \
  void fpusim_##f##_sqrt_n(const T a[], ARRAY_PARAMETERS(T)) {                                                   \
    arithmetic_n(fpusim_##f##_sqrt, Arithmetic::square_root, element_of<F>, {{a}, out, flags, n}, env);          \
  }                                                                                                              \
  [[gnu::flatten]] T fpusim_##f##_mulAdd(T a, T b, T c, fpusim_env* env) {                                       \
    return arithmetic<Arithmetic::multiply_add, F>(a, b, c, env);                                                \
  }                                                                                                              \
  void fpusim_##f##_mulAdd_n(const T a[], const T b[], const T c[], ARRAY_PARAMETERS(T)) {                       \
    arithmetic_n(fpusim_##f##_mulAdd, Arithmetic::multiply_add, element_of<F>, {{a, b, c}, out, flags, n}, env); \
  }                                                                                                              \
  ON_TWO(f##_rem, T, F, T, remainder_of<F>)                                                                      \
  ROUND_TO_INTEGRAL(f##_roundToInt, F, T)                                                                        \
  COMPARE(f##_eq, F, T, equal)                                                                                   \
  COMPARE(f##_lt, F, T, less)                                                                                    \
  COMPARE(f##_le, F, T, less_equal)                                                                              \
  COMPARE(f##_eq_signaling, F, T, equal_signaling)                                                               \
  COMPARE(f##_lt_quiet, F, T, less_quiet)                                                                        \
  COMPARE(f##_le_quiet, F, T, less_equal_quiet)                                                                  \
  SELECT(f##_minimum, F, T, minimum)                                                                             \
  SELECT(f##_maximum, F, T, maximum)                                                                             \
  SELECT(f##_minimumNumber, F, T, minimum_number)                                                                \
  SELECT(f##_maximumNumber, F, T, maximum_number)                                                                \
  CONVERT(f##_to_f16, F, T, Binary16, uint16_t)                                                                  \
  CONVERT(f##_to_bf16, F, T, Bfloat16, uint16_t)                                                                 \
  CONVERT(f##_to_f32, F, T, Binary32, uint32_t)                                                                  \
  CONVERT(f##_to_f64, F, T, Binary64, uint64_t)                                                                  \
  CONVERT(f##_to_extF80, F, T, Extended80, fpusim_bits128)                                                       \
  CONVERT(f##_to_f128, F, T, Binary128, fpusim_bits128)                                                          \
  INTEGER(f, F, T, i32, int32_t)                                                                                 \
  INTEGER(f, F, T, ui32, uint32_t)                                                                               \
  INTEGER(f, F, T, i64, int64_t)                                                                                 \
  INTEGER(f, F, T, ui64, uint64_t)

#define DECIMAL(d, width, T)   \
  FORMAT(d, Decimal<width>, T) \
  BINARY(d##_quantize, T, T, deliver<T>(quantize(Decimal<width>{}, raw(a), raw(b), environment(env)), env))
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

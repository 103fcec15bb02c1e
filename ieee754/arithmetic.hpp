// Arithmetic on encodings. Every function is pure: operands and environment in, value and flags out.
//
//   const auto [bits, flags] = add(binary64, a, b, Environment{.rounding = Rounding::up});
//
// For a format chosen at run time, or operands of different formats, see operation.hpp.
#pragma once

#include "ieee754/core/arithmetic.hpp"
#include "ieee754/host/checked.hpp"
#include "ieee754/host/embedded.hpp"

namespace fpusim::ieee754 {

// The sign operations change one bit, even of a NaN, and raise nothing.
template <class F>
constexpr BitsOf<F> negate(F f, BitsOf<F> a) {
  return static_cast<BitsOf<F>>(a ^ bit<BitsOf<F>>(f.format.width() - 1));
}

template <class F>
constexpr BitsOf<F> abs(F f, BitsOf<F> a) {
  return static_cast<BitsOf<F>>(a & low_bits<BitsOf<F>>(f.format.width() - 1));
}

template <class F>
constexpr BitsOf<F> copy_sign(F f, BitsOf<F> a, BitsOf<F> sign) {
  return static_cast<BitsOf<F>>(abs(f, a) | (sign & negate(f, 0)));
}

// The two halves of compute(): the fast path that is small enough to inline, which may decline, and all the rest.
template <Arithmetic Op, class F>
[[gnu::always_inline]] inline bool try_inline(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, const Environment& env,
                                              Result<BitsOf<F>>& result) {
  if constexpr (host::is_native<F>) {
    return host::may_use_avx512(env) && host::try_embedded<Op, F>(a, b, c, env.rounding, result);
  }
  return false;
}

template <Arithmetic Op, class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> compute_out_of_line(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                                    const Environment& env) {
  if constexpr (host::is_native<F>) {
    if (host::prefers_checked(env)) return host::compute_checked<Op, F>(a, b, c, env);
  }
  return core::compute_in_integers<Op, F>(a, b, c, env);
}

// Operands that the operation does not have are ignored.
template <Arithmetic Op, class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> compute(F, BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                        const Environment& env) {
  Result<BitsOf<F>> result;
  if (try_inline<Op, F>(a, b, c, env, result)) [[likely]] {
    return result;
  }
  return compute_out_of_line<Op, F>(a, b, c, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> add(F f, BitsOf<F> a, BitsOf<F> b, const Environment& env) {
  return compute<Arithmetic::add>(f, a, b, 0, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> subtract(F f, BitsOf<F> a, BitsOf<F> b, const Environment& env) {
  return compute<Arithmetic::subtract>(f, a, b, 0, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> multiply(F f, BitsOf<F> a, BitsOf<F> b, const Environment& env) {
  return compute<Arithmetic::multiply>(f, a, b, 0, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> divide(F f, BitsOf<F> a, BitsOf<F> b, const Environment& env) {
  return compute<Arithmetic::divide>(f, a, b, 0, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> square_root(F f, BitsOf<F> a, const Environment& env) {
  return compute<Arithmetic::square_root>(f, a, 0, 0, env);
}

// a * b + c, rounded once.
template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> multiply_add(F f, BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                             const Environment& env) {
  return compute<Arithmetic::multiply_add>(f, a, b, c, env);
}

template <class F>
[[gnu::always_inline]] inline Result<BitsOf<F>> remainder(F f, BitsOf<F> a, BitsOf<F> b, const Environment& env) {
  if (core::is_ordinary(f, a) && core::is_ordinary(f, b)) [[likely]] {
    // Less than half of b is its own remainder; only the bits above the format need clearing.
    if (core::exponent_field(f, a) < core::exponent_field(f, b) - 1) return {copy_sign(f, a, a)};
    const core::NumberOf<F> left = core::residue(core::unpack_normal(f, a), core::unpack_normal(f, b));
    if (left.is_finite() && left.exponent >= f.format.min_exponent()) [[likely]] {
      return core::encode_exact(f, left);
    }
    return core::pack(f, left, env);
  }
  return core::remainder(f, core::unpack(f, a, env), core::unpack(f, b, env), env);
}

// a * 2^power
template <class F>
constexpr Result<BitsOf<F>> scale_b(F f, BitsOf<F> a, std::int32_t power, const Environment& env) {
  core::NumberOf<F> x = core::unpack(f, a, env);
  x.exponent += std::clamp(power, -beyond_any_range, beyond_any_range);
  return core::pack(f, x, env);
}

// The exponent of a's leading one. A zero is invalid and gives the least integer; an infinity or a NaN, the greatest.
template <class F>
constexpr Result<std::int32_t> log_b(F f, BitsOf<F> a, const Environment& env) {
  const core::NumberOf<F> x = core::unpack(f, a, env);
  if (x.is_finite()) return {x.exponent};
  return {x.is_zero() ? INT32_MIN : INT32_MAX, flag::invalid};
}

// nextUp, or nextDown. Past the largest number of a format with no infinity lies its NaN.
template <class F>
constexpr Result<BitsOf<F>> next(F f, BitsOf<F> a, bool down, const Environment& env) {
  const core::NumberOf<F> x = core::unpack(f, a, env);
  if (x.is_nan()) return core::propagate_nan(f, x, env);
  if (x.is_zero()) return {core::encode(f, down, 1)};
  const WordOf<F> magnitude = core::magnitude_of(f, a);
  if (x.negative != down) return {core::encode(f, x.negative, magnitude - 1)};
  return {core::encode(f, x.negative, x.is_infinite() ? magnitude : magnitude + 1)};
}

}  // namespace fpusim::ieee754

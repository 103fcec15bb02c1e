// Conversions among formats and integers.
//
//   convert(binary32, binary64, a, env)                    binary64 to binary32
//   from_integer(binary64, std::int64_t{-3}, env)
//   to_integer<std::uint32_t>(binary64, a, true, env)
#pragma once

#include "ieee754/core/round.hpp"

namespace fpusim::ieee754 {

template <class To, class From>
[[gnu::always_inline]] constexpr Result<BitsOf<To>> convert(To to, From from, BitsOf<From> a, const Environment& env) {
  const bool always_exact = to.format.precision >= from.format.precision && to.format.bias() >= from.format.bias();
  if (always_exact && core::is_ordinary(from, a)) [[likely]] {
    return core::encode_exact(to, core::resize<WordOf<To>>(core::unpack_normal(from, a)));
  }
  return core::pack(to, core::resize<WordOf<To>>(core::unpack(from, a, env)), env);
}

template <class F, class Integer>
constexpr Result<BitsOf<F>> from_integer(F f, Integer a, const Environment& env) {
  static_assert(std::is_integral_v<Integer>);
  using Magnitude = Unsigned<std::max(bits_in<Integer>, 32)>;
  if (a == 0) [[unlikely]] {
    return core::zero(f, false);
  }
  const bool negative = std::is_signed_v<Integer> && top_bit(static_cast<Magnitude>(a));
  const auto x = core::normalize(negative, bits_in<Magnitude> - 1, negate_if(negative, static_cast<Magnitude>(a)));
  return core::round(f, core::resize<WordOf<F>>(x), env);
}

namespace core {

// The integer part and the rest of a magnitude that is less than 2 to the Width. Whether it is below one is too often a
// coin toss to branch on.
template <int Width, class Word>
[[gnu::always_inline]] constexpr std::array<std::uint64_t, 2> split_at_point(const Number<Word>& x) {
  using Digit = std::uint64_t;
  // Below one half, all that counts is that the rest is not zero.
  const bool tiny = x.exponent < -1;
  const int places = (x.exponent + 1) & ~mask_if<int>(tiny);
  if constexpr (Width <= 62) {
    const Digit top = (resize_sticky<Digit>(x.significand) & ~mask_if<Digit>(tiny)) | Digit{tiny};
    return {top >> 1 >> (63 - places), top << places};
  } else {
    if (x.exponent < 62) [[likely]] {
      return split_at_point<62>(x);
    }
    const auto wide = resize_sticky<WordFor<128>>(x.significand);
    const auto fixed = shift_right_sticky(wide, 63 - x.exponent);
    return {fixed.high, fixed.low};
  }
}

}  // namespace core

// Only with `exact` is inexact raised, as RISC-V, x86 and Arm all do.
template <class Integer, class F>
[[gnu::always_inline]] constexpr Result<Integer> to_integer(F f, BitsOf<F> a, bool exact, const Environment& env) {
  using Word = WordFor<std::max(bits_in<WordOf<F>>, 64)>;
  const core::Number<Word> x = core::resize<Word>(core::unpack(f, a, env));
  if (!x.is_finite() || x.exponent >= bits_in<Integer>) [[unlikely]] {
    return x.is_zero() ? Result<Integer>{} : core::invalid_integer<Integer>(x.is_nan(), x.negative, env);
  }
  const auto [truncated, rest] = core::split_at_point<bits_in<Integer>>(x);
  const std::uint64_t magnitude = truncated + core::rounds_away(env.rounding, x.negative, is_odd(truncated), rest);
  constexpr auto greatest = static_cast<std::uint64_t>(std::numeric_limits<Integer>::max());
  const std::uint64_t limit =
      std::is_signed_v<Integer> ? greatest + x.negative : greatest & mask_if<std::uint64_t>(!x.negative);
  if (magnitude > limit || (f.format.precision > 64 && magnitude < truncated)) [[unlikely]] {
    return core::invalid_integer<Integer>(false, x.negative, env);
  }
  return {static_cast<Integer>(negate_if(x.negative, magnitude)),
          static_cast<Flags>(flag::inexact * (exact & (rest != 0)))};
}

// The low 32 bits of the truncated value, or zero if it has none, with the flags of a conversion to a signed integer:
// RISC-V's fcvtmod.w.d.
template <class F>
constexpr Result<std::int32_t> to_int32_modular(F f, BitsOf<F> a, Environment env) {
  using Word = WordOf<F>;
  env.rounding = Rounding::toward_zero;
  const core::NumberOf<F> x = core::unpack(f, a, env);
  const int shift = x.exponent - (bits_in<Word> - 1);
  std::uint32_t low = 0;
  if (x.is_finite() && x.exponent >= 0 && shift < 32) {
    low = static_cast<std::uint32_t>(shift < 0 ? x.significand >> -shift : x.significand << shift);
  }
  return {static_cast<std::int32_t>(negate_if(x.negative, low)), to_integer<std::int32_t>(f, a, true, env).flags};
}

// Only with `exact` is inexact raised.
template <class F>
[[gnu::always_inline]] constexpr Result<BitsOf<F>> round_to_integral(F f, BitsOf<F> a, bool exact,
                                                                     const Environment& env) {
  using Word = WordOf<F>;
  constexpr int short_width = 62;
  const core::NumberOf<F> x = core::unpack(f, a, env);
  if (!x.is_finite()) [[unlikely]] {
    return core::pack(f, x, env);
  }
  if (x.exponent >= std::min(f.format.fraction_width(), short_width)) [[unlikely]] {
    if (x.exponent >= f.format.fraction_width()) return {core::encode(f, x.negative, core::magnitude_of(f, a))};
    const int cut = f.format.fraction_width() - x.exponent;
    const auto [bits, flags] = core::round(f, x, env, cut);
    if (flags > flag::inexact) return core::overflow(f, x.negative, Rounding::nearest_even);
    return {bits, exact ? flags : flag::none};
  }
  const auto [truncated, rest] = core::split_at_point<short_width>(x);
  const std::uint64_t whole = truncated + core::rounds_away(env.rounding, x.negative, is_odd(truncated), rest);
  // A magnitude below one becomes one, or zero.
  const int exponent = x.exponent & ~mask_if<int>(x.exponent < 0);
  // Only a format whose largest number is not an integer can overflow.
  if (f.format.max_exponent() < f.format.fraction_width() && exponent == f.format.max_exponent() &&
      whole == bit<std::uint64_t>(exponent + 1)) {
    return core::overflow(f, x.negative, Rounding::nearest_even);
  }
  const Word significand =
      resize_sticky<Word>(whole << (short_width - exponent)) >> (bits_in<Word> - 1 - f.format.precision);
  const Word kept = mask_if<Word>(whole != 0) | bit<Word>(f.format.width() - 1);
  return {static_cast<BitsOf<F>>(Word(core::encode(f, x.negative, exponent, significand)) & kept),
          static_cast<Flags>(flag::inexact * (exact & (rest != 0)))};
}

}  // namespace fpusim::ieee754

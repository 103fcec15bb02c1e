// Conversions among formats and integers.
//
//   convert(binary32, binary64, a, env)                    binary64 to binary32
//   from_integer(binary64, std::int64_t{-3}, env)
//   to_integer<std::uint32_t>(binary64, a, true, env)
#pragma once

#include "ieee754/core/round.hpp"

namespace fpusim::ieee754 {

template <class To, class From>
constexpr Result<BitsOf<To>> convert(To to, From from, BitsOf<From> a, const Environment& env) {
  return core::pack(to, core::resize<WordOf<To>>(core::unpack(from, a, env)), env);
}

template <class F, class Integer>
constexpr Result<BitsOf<F>> from_integer(F f, Integer a, const Environment& env) {
  static_assert(std::is_integral_v<Integer>);
  using Magnitude = Unsigned<std::max(bits_in<Integer>, 32)>;
  if (a == 0) return core::zero(f, false);
  const bool negative = std::is_signed_v<Integer> && top_bit(static_cast<Magnitude>(a));
  const auto x = core::normalize(negative, bits_in<Magnitude> - 1, negate_if(negative, static_cast<Magnitude>(a)));
  return core::round(f, core::resize<WordOf<F>>(x), env);
}

// Only with `exact` is inexact raised, as RISC-V, x86 and Arm all do.
template <class Integer, class F>
constexpr Result<Integer> to_integer(F f, BitsOf<F> a, bool exact, const Environment& env) {
  using Word = Unsigned<std::max(bits_in<WordOf<F>>, 64)>;
  const core::Number<Word> x = core::resize<Word>(core::unpack(f, a, env));
  if (!x.is_finite() || x.exponent >= bits_in<Integer>) [[unlikely]] {
    return x.is_zero() ? Result<Integer>{} : core::invalid_integer<Integer>(x.is_nan(), x.negative, env);
  }
  std::uint64_t truncated = 0;
  std::uint64_t rest = 0;
  if (x.exponent >= 0) {
    truncated = static_cast<std::uint64_t>(x.significand >> (bits_in<Word> - 64)) >> (63 - x.exponent);
    rest = resize_sticky<std::uint64_t>(x.significand << 1 << x.exponent);
  } else {
    rest = core::as_rest(x);
  }
  const std::uint64_t magnitude = truncated + core::rounds_away(env.rounding, x.negative, is_odd(truncated), rest);
  constexpr auto greatest = static_cast<std::uint64_t>(std::numeric_limits<Integer>::max());
  const std::uint64_t limit =
      std::is_signed_v<Integer> ? greatest + x.negative : greatest & mask_if<std::uint64_t>(!x.negative);
  if (magnitude > limit || magnitude < truncated) [[unlikely]] {
    return core::invalid_integer<Integer>(false, x.negative, env);
  }
  return {static_cast<Integer>(negate_if(x.negative, magnitude)), exact & (rest != 0) ? flag::inexact : flag::none};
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
constexpr Result<BitsOf<F>> round_to_integral(F f, BitsOf<F> a, bool exact, const Environment& env) {
  using Word = WordOf<F>;
  const core::NumberOf<F> x = core::unpack(f, a, env);
  if (!x.is_finite()) [[unlikely]] {
    return core::pack(f, x, env);
  }
  const Word magnitude = core::magnitude_of(f, a);
  if (x.exponent < 0) {
    const Word one = core::power_magnitude(f, f.format.bias());
    const bool away = core::rounds_away(env.rounding, x.negative, false, core::as_rest(x));
    return {core::encode(f, x.negative, one & mask_if<Word>(away)), exact ? flag::inexact : flag::none};
  }
  const int places = f.format.fraction_width() - x.exponent;
  if (places <= 0) return {core::encode(f, x.negative, magnitude)};
  // The bias is odd, so between one and two the exponent field's lowest bit stands in for the leading one.
  const auto [whole, flags] = core::round_to_bits(magnitude, bits_in<Word> - places, x.negative, env.rounding);
  const Word rounded = whole << places;
  // Only a format whose largest number is not an integer can overflow.
  if (f.format.max_exponent() < f.format.fraction_width() && rounded > core::largest_magnitude(f)) {
    return core::overflow(f, x.negative, Rounding::nearest_even);
  }
  return {core::encode(f, x.negative, rounded), exact ? flags : flag::none};
}

}  // namespace fpusim::ieee754

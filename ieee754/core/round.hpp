// The one rounder: every operation of every format ends here.
#pragma once

#include "ieee754/core/profile.hpp"

namespace fpusim::ieee754::core {

inline constexpr std::uint64_t one_half = bit<std::uint64_t>(63);

// The most that can be cut off a magnitude, as a fraction of its last place, without its going up by one.
constexpr std::uint64_t greatest_rest(Rounding rounding, bool negative, bool odd) {
  constexpr std::uint64_t any = ~std::uint64_t{0};
  switch (rounding) {
    case Rounding::nearest_even: return one_half - odd;
    case Rounding::nearest_away: return one_half - 1;
    case Rounding::down: return negative ? 0 : any;
    case Rounding::up: return negative ? any : 0;
    case Rounding::odd: return odd ? any : 0;
    default: return any;
  }
}

// A table makes every mode equally quick. Three bits of mode index it, so that no value reads outside it.
inline constexpr auto greatest_rests = [] {
  std::array<std::uint64_t, 32> table{};
  for (int at = 0; at < 32; ++at) table[at] = greatest_rest(static_cast<Rounding>(at / 4), is_odd(at / 2), is_odd(at));
  return table;
}();

// Whether a truncated magnitude goes up by one. `rest` is what was cut off, with a sticky bit.
constexpr bool rounds_away(Rounding rounding, bool negative, bool odd, std::uint64_t rest) {
  if (__builtin_constant_p(rounding)) return rest > greatest_rest(rounding, negative, odd);
  return rest > greatest_rests[static_cast<std::size_t>(rounding) % 8 * 4 + std::size_t{negative} * 2 + odd];
}

// The top `count` bits of a word, at least one and not all, rounded.
template <class Word>
[[gnu::always_inline]] constexpr Result<Word> round_to_bits(const Word& x, int count, bool negative,
                                                            Rounding rounding) {
  const Word kept = x >> (bits_in<Word> - count);
  const auto rest = resize_sticky<std::uint64_t>(x << count);
  return {kept + Word(rounds_away(rounding, negative, is_odd(kept), rest)), rest != 0 ? flag::inexact : flag::none};
}

template <class F>
constexpr ResultOf<F> zero(F f, bool negative) {
  return {encode(f, negative, 0)};
}

// A format that cannot deliver an infinity gives its largest number or its NaN, and says that this is not the answer.
template <class F>
constexpr ResultOf<F> infinity(F f, bool negative, Flags flags = flag::none) {
  if (f.format.saturates) return {encode(f, negative, largest_magnitude(f)), flags != 0 ? flags : flag::inexact};
  return {encode(f, negative, largest_magnitude(f) + 1), flags != 0 ? flags : invalid_if(!f.format.has_infinity())};
}

template <class F>
constexpr ResultOf<F> overflow(F f, bool negative, Rounding rounding, int unused_bits = 0) {
  using Word = WordOf<F>;
  const bool away = !f.format.saturates && rounds_away(rounding, negative, true, ~std::uint64_t{0});
  const Word largest = largest_magnitude(f) >> unused_bits;
  return {encode(f, negative, (largest + Word(away)) << unused_bits), flag::overflow | flag::inexact};
}

// Rounds a finite number, leaving `unused_bits` of the format's precision zero.
template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> round(F f, const NumberOf<F>& x, const Environment& env,
                                                   int unused_bits = 0) {
  using Word = WordOf<F>;
  const int precision = f.format.precision - unused_bits;
  const auto rounded = [&](const Word& significand) __attribute__((always_inline)) {
    return round_to_bits(significand, precision, x.negative, env.rounding);
  };
  const int below_minimum = f.format.min_exponent() - x.exponent;
  if (below_minimum > 0) [[unlikely]] {
    const bool tiny =
        below_minimum > 1 || tiny_before_rounding(env) || rounded(x.significand).value != bit<Word>(precision);
    if (tiny && env.flush_to_zero) return {encode(f, x.negative, 0), flush_flags(env)};
    const auto [magnitude, inexact] = rounded(shift_right_sticky(x.significand, below_minimum));
    return {encode(f, x.negative, magnitude << unused_bits),
            static_cast<Flags>(inexact * (tiny ? flag::underflow | flag::inexact : flag::inexact))};
  }
  const auto [significand, flags] = rounded(x.significand);
  if (x.exponent >= f.format.max_exponent()) [[unlikely]] {
    const Word largest = largest_magnitude(f) - power_magnitude(f, f.format.max_exponent() - f.format.min_exponent());
    if (x.exponent > f.format.max_exponent() || significand << unused_bits > largest) {
      return overflow(f, x.negative, env.rounding, unused_bits);
    }
  }
  return {encode(f, x.negative, x.exponent, significand << unused_bits), flags};
}

// Rounds a number of any kind.
template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> pack(F f, const NumberOf<F>& x, const Environment& env) {
  if (x.is_finite()) [[likely]] {
    return round(f, x, env);
  }
  if (x.is_nan()) return propagate_nan(f, x, env);
  return x.is_zero() ? zero(f, x.negative) : infinity(f, x.negative);
}

}  // namespace fpusim::ieee754::core

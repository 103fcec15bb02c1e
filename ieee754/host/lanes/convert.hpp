// The vector form of convert.hpp. Lanes are as wide as the wider of the two types.
#pragma once

#include "ieee754/host/lanes/nan.hpp"
#include "ieee754/host/lanes/tame.hpp"

namespace fpusim::ieee754::host::lanes {

template <class To, class From, class Isa>
[[gnu::always_inline]] inline Encoded<Isa> convert(typename Isa::Words a, const Rules& rules) {
  constexpr Format to = To::format;
  constexpr Format from = From::format;
  constexpr bool stays_normal = to.min_exponent() <= from.min_exponent() - from.fraction_width();
  constexpr Flags rounded = to.precision < from.precision ? flag::inexact : flag::none;
  const Number<Isa> x = unpack<From, Isa>(a, rules);
  // In a wider format of the lanes' own, the number only needs scaling.
  constexpr bool widens = stays_normal && std::is_same_v<To, typename Isa::Native>;
  Unrounded<Isa> result = exactly(x);
  if constexpr (widens) result.truncated = Isa::words(x.value * Isa::power_of_two(x.exponent));
  Nans<Isa>::settle(result, x.value, rules);
  if constexpr (widens) {
    return {result.truncated, result.flags};
  } else {
    return pack < To, stays_normal ? rounded : any_rounding_flag > (result, rules);
  }
}

// `Length` bits of each integer, from bit `Position` up, at their worth. AVX2 cannot convert most integer types, so the
// bits become the fraction of a power of two, which is then taken away.
template <int Position, int Length, bool Signed, class Isa>
[[gnu::always_inline]] inline auto real_of_bits(typename Isa::Words integers) {
  using Word = typename Isa::Word;
  constexpr Word zero = (Isa::bias + Isa::fraction_width + Position) * Isa::binade | Word{Signed} << (Length - 1);
  constexpr Word mask = low_bits<Word>(Length);
  return Isa::reals((integers >> Position & mask) ^ zero) - Isa::reals(Isa::all(zero));
}

// An integer as the lanes' nearest real and its error.
template <class Integer, class Isa>
[[gnu::always_inline]] inline typename ErrorFree<Isa>::Split split_integer(typename Isa::Words a) {
  constexpr int width = bits_in<Integer>;
  if constexpr (width < Isa::width) {
    return {real_of_bits<0, width, std::is_signed_v<Integer>, Isa>(a), typename Isa::Reals{}};
  } else {
    const auto high = real_of_bits<width / 2, width / 2, std::is_signed_v<Integer>, Isa>(a);
    const auto low = real_of_bits<0, width / 2, false, Isa>(a);
    // The high part is zero or the larger, so two steps find the error.
    const auto sum = high + low;
    return {sum, low - (sum - high)};
  }
}

template <class F, class Integer, class Isa>
[[gnu::always_inline]] inline Encoded<Isa> from_integer(typename Isa::Words a, const Rules& rules) {
  using Native = typename Isa::Native;
  const auto parts = split_integer<Integer, Isa>(a);
  if constexpr (std::is_same_v<F, Native>) {
    return redirect<Arithmetic::add, Isa>(parts, rules.rounding);
  } else {
    // Rounding to odd keeps all that a second rounding, to fewer bits, needs.
    const auto odd = redirect<Arithmetic::add, Isa>(parts, Rounding::odd).bits;
    if constexpr (F::format.max_exponent() >= bits_in<Integer>) {
      return convert_normal<F, Native, Isa>(odd, rules);
    } else {
      return pack<F, flag::inexact | flag::overflow>(exactly<Isa>({Isa::reals(odd), typename Isa::Ints{}}), rules);
    }
  }
}

template <class Integer, class F, class Isa>
[[gnu::always_inline]] inline Encoded<Isa> to_integer(typename Isa::Words a, const Rules& rules) {
  using Words = typename Isa::Words;
  constexpr int width = bits_in<Integer>;
  constexpr typename Isa::Word greatest = std::numeric_limits<Integer>::max();
  const Number<Isa> x = unpack<F, Isa>(a, rules);
  const Words bits = Isa::words(x.value);
  const Words significand = bits << (Isa::width - 1 - Isa::fraction_width) | Isa::sign;
  const Words truncated = Isa::shift_right(significand, (Isa::width - 1) - x.exponent);
  // Below one half, all that counts is whether the rest is zero.
  const Words sticky = Isa::words((x.exponent < -1) & (x.value != 0)) & 1;
  const Words rest = Isa::shift_left(significand, x.exponent + 1) | sticky;
  // A number that fills the lane is whole, so this does not wrap.
  const Words magnitude = truncated - Isa::words(rest > ~increment<Isa>(bits, truncated, rules));

  const auto negative = Isa::ints(bits) < 0;
  const Words limit = negative ? Isa::all(std::is_signed_v<Integer> ? greatest + 1 : 0) : Isa::all(greatest);
  constexpr int too_large = std::min(width, F::format.max_exponent() + 1);  // an infinity or a NaN has this at least
  const auto invalid = (x.exponent >= too_large) | (magnitude > limit);
  const Words out_of_range =
      negative ? Isa::top_bits(rules.integer_below_range, width) : Isa::top_bits(rules.integer_above_range, width);
  const Words substitute = Isa::ints(bits & ~Isa::sign) > Isa::ints(Isa::all(Isa::infinity))
                               ? Isa::top_bits(rules.integer_of_nan, width)
                               : out_of_range;
  const Words flags = rest == 0 ? 0 : Isa::all(rules.rounded_integer_flags);
  return {invalid ? substitute : (negative ? -magnitude : magnitude), invalid ? Isa::all(flag::invalid) : flags};
}

}  // namespace fpusim::ieee754::host::lanes

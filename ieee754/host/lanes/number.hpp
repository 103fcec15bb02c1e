// Between encodings and numbers, for a vector of operands of any kind, without a branch on their values.
//
// The exponent is kept apart, as an integer, so the host's FPU sees only reals near one, zeros, infinities and NaNs.
// Nothing overflows there, and no subnormal costs a microcode assist.
#pragma once

#include "ieee754/host/error_free.hpp"
#include "ieee754/host/lanes/vector.hpp"

namespace fpusim::ieee754::host::lanes {

// value * 2^exponent. The value's magnitude is in [1, 2) for a normal number. A subnormal or a zero has a smaller one,
// and the format's least exponent. An infinity or a NaN is its own value, with its payload aligned to the left.
template <class Isa>
struct Number {
  typename Isa::Reals value;
  typename Isa::Ints exponent;
};

// A result before rounding: `truncated` is the bits of a real, which is to be scaled by 2^exponent.
template <class Isa>
struct Unrounded {
  typename Isa::Words truncated;
  typename Isa::Ints exponent;
  typename Isa::Words rest;   // two bits below the last place, of which the lower is sticky
  typename Isa::Words flags;  // of an infinity or a NaN
};

// F is no wider than a lane.
template <class F, class Isa>
[[gnu::always_inline]] inline Number<Isa> unpack(typename Isa::Words bits, const Rules& rules) {
  constexpr int fraction_width = F::format.fraction_width();
  constexpr int top_field = F::format.top_exponent_field();
  constexpr int bias = F::format.bias();
  constexpr int unused = Isa::width - width_of<F>;
  const auto field = Isa::ints(bits >> fraction_width & top_field);
  const auto subnormal = Isa::words(field == 0);
  auto fraction = bits << (Isa::fraction_width - fraction_width) & (Isa::binade - 1);
  if (rules.denormals_are_zero) [[unlikely]] {
    fraction &= ~subnormal;
  }
  // A subnormal is given a leading one like any other number, and then loses it.
  const auto magnitude = Isa::words(Isa::reals(fraction | Isa::one) - Isa::reals(subnormal & Isa::one));
  const auto special = field == top_field ? Isa::all(Isa::infinity) : 0;
  return {Isa::reals((bits << unused & Isa::sign) | special | magnitude),
          Isa::greatest(field, Isa::ints(Isa::all(1))) - bias};
}

template <class Isa>
[[gnu::always_inline]] inline Unrounded<Isa> exactly(const Number<Isa>& x) {
  return {Isa::words(x.value), x.exponent, Isa::all(0), Isa::all(flag::none)};
}

// From the host's nearest result and its error, which is a NaN if the result is not finite. A tie becomes a rest just
// to the side that the host rounded it to. Only rounding to nearest away can tell, and that mode looks for ties.
template <Arithmetic Op, class Isa>
[[gnu::always_inline]] inline Unrounded<Isa> truncate(const typename ErrorFree<Isa>::Split& x,
                                                      typename Isa::Ints exponent, const Rules& rules) {
  const auto outward = ErrorFree<Isa>::times_sign(x.error, x.nearest);
  const auto overshot = Isa::words(outward < 0);
  auto undershot = outward > 0 ? Isa::all(1) : 0;
  if (rules.rounding == Rounding::nearest_away) [[unlikely]] {
    undershot += ErrorFree<Isa>::template is_tie<Op>(x) ? undershot : 0;
  }
  // A mask is -1, so adding it steps toward zero.
  return {Isa::words(x.nearest) + overshot, exponent, (overshot & 3) | undershot, Isa::all(flag::none)};
}

// Chooses by each lane's top bit.
template <class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline Words by_sign(Words signs, Words if_negative, Words if_positive) {
  return Isa::ints(signs) < 0 ? if_negative : if_positive;
}

// What each lane adds to the bits that it cuts off `kept`: see Rules.
template <class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline Words increment(Words signs, Words kept, const Rules& rules) {
  const Words if_even =
      by_sign<Isa>(signs, Isa::top_bits(rules.negative.increment), Isa::top_bits(rules.positive.increment));
  return if_even ^ -(kept & Isa::all(rules.odd_inverts_increment));
}

inline constexpr Flags any_rounding_flag = flag::inexact | flag::underflow | flag::overflow;

// The vector form of core::pack. `Possible` has the flags that rounding may raise; there is no code for the others.
// Underflow stands for any tiny result, and overflow or underflow comes with inexact.
template <class F, Flags Possible, class Isa>
[[gnu::always_inline]] inline Encoded<Isa> pack(const Unrounded<Isa>& x, const Rules& rules) {
  using Words = typename Isa::Words;
  using Ints = typename Isa::Ints;
  using Word = typename Isa::Word;
  constexpr int precision = F::format.precision;
  constexpr int bias = F::format.bias();
  constexpr int top_field = F::format.top_exponent_field();
  constexpr int width = width_of<F>;
  constexpr Word infinity = core::power_magnitude(F{}, top_field);
  constexpr int length = Isa::fraction_width + 3;  // of the significand with its leading one and its rest
  constexpr int spare = length - precision;

  const Words magnitude = x.truncated & ~Isa::sign;
  const Ints own_field = Isa::ints(magnitude >> Isa::fraction_width);
  const Ints field = own_field + x.exponent + (bias - Isa::bias);
  const Words significand = ((magnitude & (Isa::binade - 1)) | Isa::binade) << 2 | x.rest;

  // A subnormal is cut higher up. Once all of it lies under half of the last place, a higher cut changes nothing.
  Ints normal_field = field;
  Words cut = Isa::all(spare);
  if constexpr ((Possible & flag::underflow) != 0) {
    normal_field = Isa::greatest(field, Ints{} + 1);
    cut = Isa::words(Isa::least(Isa::greatest(spare + 1 - field, Ints{} + spare), Ints{} + (length + 1)));
  }
  Words kept = significand >> cut;
  Words exact = Isa::all_ones_if(true);
  if constexpr ((Possible & flag::inexact) != 0) {
    kept = (significand + (increment<Isa>(x.truncated, kept, rules) >> (Isa::width - cut))) >> cut;
    exact = Isa::words(significand << (Isa::width - cut) == 0);
  }
  // The leading one, and a carry out of it, add to the exponent field.
  Words result = (Isa::words(normal_field - 1) << (precision - 1)) + kept;
  Words flags = ~exact & flag::inexact;

  if constexpr ((Possible & flag::underflow) != 0) {
    // Just under the least normal number, a result is not tiny if it would carry with no bound on the exponent.
    const auto greatest_tiny = [&](const Rules::OfSign& side) {
      return Isa::top_bits(side.greatest_tiny_rest, spare) | (((Word{1} << precision) - 1) << spare);
    };
    const Words limit = by_sign<Isa>(x.truncated, greatest_tiny(rules.negative), greatest_tiny(rules.positive));
    // The inner comparison gives -1 where there is such a carry, which lets a field of zero pass.
    const Words normal = Isa::words(field > (Isa::ints(significand) > Isa::ints(limit)));
    flags = ~exact & ((~normal & flag::underflow) | flag::inexact);
    if (rules.flush_to_zero) [[unlikely]] {
      result &= normal;
      flags = (flags & normal) | (~normal & rules.flush_flags);
    }
  }
  if constexpr ((Possible & flag::overflow) != 0) {
    const auto overflowed = Isa::ints(result >> (precision - 1)) >= top_field;
    const auto end = [&](const Rules::OfSign& side) { return Isa::all(infinity - !side.overflows_to_infinity); };
    result = overflowed ? by_sign<Isa>(x.truncated, end(rules.negative), end(rules.positive)) : result;
    flags |= Isa::words(overflowed) & (flag::overflow | flag::inexact);
  }

  // A zero, an infinity or a NaN has a field of all zeros or all ones, and only loses the ends of that and its payload.
  const auto special = ((own_field + 1) & (Isa::top_field - 1)) == 0;
  const Words narrowed = magnitude >> (spare - 2) & magnitude_bits<F, Word>;
  return {(x.truncated & Isa::sign) >> (Isa::width - width) | (special ? narrowed : result), special ? x.flags : flags};
}

}  // namespace fpusim::ieee754::host::lanes

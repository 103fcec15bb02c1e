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
  constexpr int unused = Isa::width - bits_in<BitsOf<F>>;
  const auto field = Isa::ints(bits >> fraction_width & top_field);
  const auto significand = (bits << (Isa::fraction_width - fraction_width) & (Isa::binade - 1)) | Isa::one;
  // A subnormal loses its leading one again, or all that it has if it is read as zero.
  const auto excess = significand & (Isa::all_ones_if(rules.denormals_are_zero) | Isa::one);
  const auto magnitude = Isa::words(Isa::reals(significand) - Isa::reals(field == 0 ? excess : 0));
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
  if (rules.rounding == Rounding::nearest_away) {
    undershot += ErrorFree<Isa>::template is_tie<Op>(x) ? undershot : 0;
  }
  // A mask is -1, so adding it steps toward zero.
  return {Isa::words(x.nearest) + overshot, exponent, (overshot & 3) | undershot, Isa::all(flag::none)};
}

// What each lane adds to the bits that it cuts off: see Rules.
template <class Isa>
class Increments {
  using Words = typename Isa::Words;

 public:
  [[gnu::always_inline]] Increments(Words signs, const Rules& rules)
      : if_even_(Isa::ints(signs) < 0 ? Isa::top_bits(rules.negative_increment)
                                      : Isa::top_bits(rules.positive_increment)),
        inverts_(Isa::all(rules.odd_inverts_increment)) {}

  [[gnu::always_inline]] Words of(Words kept) const { return if_even_ ^ -(kept & inverts_); }
  [[gnu::always_inline]] Words if_odd() const { return if_even_ ^ -inverts_; }

 private:
  Words if_even_;
  Words inverts_;
};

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
  constexpr int width = bits_in<BitsOf<F>>;
  constexpr Word infinity = core::power_magnitude(F{}, top_field);
  constexpr int length = Isa::fraction_width + 3;  // of the significand with its leading one and its rest
  constexpr int spare = length - precision;

  const Words magnitude = x.truncated & ~Isa::sign;
  const Ints own_field = Isa::ints(magnitude >> Isa::fraction_width);
  const Ints field = own_field + x.exponent + (bias - Isa::bias);
  const Words significand = ((magnitude & (Isa::binade - 1)) | Isa::binade) << 2 | x.rest;
  const Increments<Isa> increments(x.truncated, rules);

  // A subnormal is cut higher up. One place above its leading one, all of it is sticky.
  Ints least_field = field;
  Words cut = Isa::all(spare);
  if constexpr ((Possible & flag::underflow) != 0) {
    least_field = Isa::greatest(field, Ints{} + 1);
    cut += Isa::words(Isa::least(least_field - field, Ints{} + (precision + 1)));
  }
  Words kept = significand >> cut;
  Words flags{};
  if constexpr ((Possible & flag::inexact) != 0) {
    kept = (significand + (increments.of(kept) >> (Isa::width - cut))) >> cut;
    flags = significand << (Isa::width - cut) == 0 ? 0 : Isa::all(flag::inexact);
  }
  // The leading one, and a carry out of it, add to the exponent field.
  Words result = (Isa::words(least_field - 1) << (precision - 1)) + kept;

  if constexpr ((Possible & flag::underflow) != 0) {
    // With no bound on the exponent, only a significand of all ones, which is odd, could carry.
    const Words increment = increments.if_odd() & Isa::all_ones_if(rules.tiny_after_rounding);
    const Words carry = (significand + (increment >> (Isa::width - spare))) >> length;
    const auto tiny = field + Isa::ints(carry) < 1;
    static_assert(flag::underflow == 2 * flag::inexact);
    flags |= tiny ? flags + flags : 0;
    if (rules.flush_to_zero) {
      result = tiny ? 0 : result;
      flags = tiny ? Isa::all(rules.flush_flags) : flags;
    }
  }
  if constexpr ((Possible & flag::overflow) != 0) {
    const auto overflowed = Isa::ints(result >> (precision - 1)) >= top_field;
    result = overflowed ? infinity + Isa::words(increments.if_odd() == 0) : result;
    flags |= overflowed ? Isa::all(flag::overflow | flag::inexact) : 0;
  }

  // A zero, an infinity or a NaN only loses the ends of its exponent and its payload.
  const auto special = ((own_field + 1) & (Isa::top_field - 1)) == 0;
  constexpr Word magnitude_bits = low_bits<Word>(width - 1);
  const Words narrowed = magnitude >> (spare - 2) & magnitude_bits;
  return {(x.truncated & Isa::sign) >> (Isa::width - width) | (special ? narrowed : result), special ? x.flags : flags};
}

}  // namespace fpusim::ieee754::host::lanes

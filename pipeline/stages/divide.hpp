// Divide and square root, by radix-2 SRT steps on a carry-save remainder, several steps to a cycle.
//
// A step doubles the remainder w and picks a digit q in {-1, 0, 1} from its four integer bits. Then
//   divide:       w = 2w - q × divisor             from w = dividend / 2, for a quotient in (1/4, 1)
//   square root:  w = 2w - q × (2 × root + q × position)   from w = radicand - 1 and root = 1; a root is in [1/2, 1)
// The result and the result less one position are both kept, so that a digit of -1 needs no borrow.
//
// With div.exact_exit, a cycle that finds the remainder of either of those two to be zero is the last.
#pragma once

#include "pipeline/design/cuts.hpp"
#include "pipeline/stages/denormalize.hpp"

namespace fpusim::pipeline {

// The fraction bits: the digits that whole cycles may find, and one more for the position after the last.
template <class F>
inline constexpr int fraction_width = F::precision + 6;

// Where `position` ends.
template <class F>
constexpr int last_position(const Settings& settings) {
  return fraction_width<F> - 1 - recurrence_cycles(F::precision, settings.bits_per_cycle) * settings.bits_per_cycle;
}

template <class F>
struct Recurrence {
  using Remainder = Bits<4 + fraction_width<F>>;  // two's complement, with fraction_width<F> fraction bits
  using Quotient = Bits<1 + fraction_width<F>>;

  Carried carried;
  RawExponent exponent;
  bool is_root;
  bool is_zero;
  typename F::Significand divisor;
  Remainder remainder_sum;
  Remainder remainder_carry;
  Quotient quotient;
  Quotient quotient_less;
  Bits<fraction_width<F>> position;  // one-hot, of the next digit
  Bits<7> pause;                     // cycles still to idle after the last
  FPUSIM_FIELDS(carried, exponent, is_root, is_zero, divisor, remainder_sum, remainder_carry, quotient, quotient_less,
                position, pause)
  bool may_stop;  // no field of the payload: the RTL has a register for it only with div.exact_exit

  constexpr Remainder scaled_divisor() const { return Remainder{divisor} << (fraction_width<F> - F::precision + 1); }
  // What the remainder would gain if the result were one position less.
  constexpr Remainder correction() const {
    return is_root ? (Remainder{quotient_less} | Remainder{position}) << 1 : scaled_divisor();
  }
};

template <class F>
constexpr Recurrence<F> divide_unpack(const SliceInput<F::width>& in, const Settings& settings) {
  using State = Recurrence<F>;
  const bool is_root = in.is(Operation::square_root);
  const auto a = unpack_number<F>(in.a, in.boxed[0], settings.flush_subnormals);
  const auto b = unpack_number<F>(in.b, in.boxed[1], settings.flush_subnormals);
  const int a_zeros = std::min(a.significand.leading_zeros(), F::precision - 1);
  const int b_zeros = std::min(b.significand.leading_zeros(), F::precision - 1);
  const int exponent = a.exponent.to_int() - a_zeros + F::bias;
  const auto half = Bits<fraction_width<F>>{a.significand << a_zeros} << (fraction_width<F> - F::precision);

  State out{};
  out.carried.tag = in.tag;
  out.carried.rounding = in.rounding;
  out.is_root = is_root;
  out.divisor = b.significand << b_zeros;
  const bool exits_early = in.variant[exits_early_bit];
  out.position = Bits<fraction_width<F>>::one_hot(exits_early ? last_position<F>(settings) : fraction_width<F> - 1);
  out.pause = Bits<7>(exits_early ? settings.early_exit_pause : (is_root ? settings.root_pause : settings.pause));
  if (is_root) {
    out.carried.invalid = a.is_signalling || (a.sign && !a.is_zero && !a.is_nan);
    out.carried.is_nan = out.carried.invalid || a.is_nan;
    out.carried.is_infinite = a.is_infinite;
    out.carried.special_sign = a.sign;
    out.is_zero = a.is_zero;
    out.exponent = RawExponent(exponent >> 1);
    out.remainder_sum = concat(Bits<4>::filled(true), (exponent & 1) != 0 ? half : half >> 1);
    out.quotient = State::Quotient::one_hot(fraction_width<F>);
  } else {
    out.carried.invalid =
        a.is_signalling || b.is_signalling || (a.is_zero && b.is_zero) || (a.is_infinite && b.is_infinite);
    out.carried.is_nan = out.carried.invalid || a.is_nan || b.is_nan;
    out.carried.is_infinite = a.is_infinite || b.is_zero;
    out.carried.special_sign = a.sign != b.sign;
    out.carried.divide_by_zero = b.is_zero && !a.is_infinite;
    out.is_zero = a.is_zero || b.is_infinite;
    out.exponent = RawExponent(exponent - b.exponent.to_int() + b_zeros);
    out.remainder_sum = typename State::Remainder{half};
  }
  out.may_stop = in.variant[may_stop_bit] && !out.is_zero && !out.carried.is_nan && !out.carried.is_infinite;
  return out;
}

template <class F>
constexpr bool divide_done(const Recurrence<F>& state, const Settings& settings) {
  return state.position[last_position<F>(settings)] && !state.pause.any();
}

template <class F>
constexpr Recurrence<F> divide_step(const Recurrence<F>& in, const Settings& settings) {
  using Remainder = typename Recurrence<F>::Remainder;
  using Quotient = typename Recurrence<F>::Quotient;
  Recurrence<F> state = in;
  if (in.position[last_position<F>(settings)]) {
    state.pause = Bits<7>(in.pause.to_int() - 1);
    return state;
  }
  if (in.may_stop) {
    const Remainder remainder = in.remainder_sum + in.remainder_carry;
    if (!remainder.any() || remainder == -in.correction()) {
      state.quotient = remainder.any() ? in.quotient_less : in.quotient;
      state.remainder_sum = state.remainder_carry = Remainder{};
      state.position = Bits<fraction_width<F>>::one_hot(last_position<F>(settings));
      return state;
    }
  }
  for (int step = 0; step < settings.bits_per_cycle; ++step) {
    const Remainder sum = state.remainder_sum << 1;
    const Remainder carry = state.remainder_carry << 1;
    const auto estimate = sum.template slice<4>(fraction_width<F>) + carry.template slice<4>(fraction_width<F>);
    const bool plus = !estimate.top();
    const bool minus = estimate.top() && !estimate.all();

    const Remainder position{state.position};
    const auto above = state.is_root ? Remainder{state.quotient} << 1 | position : state.scaled_divisor();
    const auto below =
        state.is_root ? (Remainder{state.quotient_less} | position) << 1 | position : state.scaled_divisor();
    const CarrySave next{sum, carry, (~above & Remainder::filled(plus)) | (below & Remainder::filled(minus))};
    state.remainder_sum = next.sum;
    state.remainder_carry = next.carry | Remainder{plus};

    const Quotient nonzero_digit = Quotient{state.position} & Quotient::filled(plus || minus);
    const Quotient quotient = (minus ? state.quotient_less : state.quotient) | nonzero_digit;
    state.quotient_less = (plus ? state.quotient : state.quotient_less) | (Quotient{state.position} ^ nonzero_digit);
    state.quotient = quotient;
    state.position = state.position >> 1;
  }
  return state;
}

// A negative remainder means that the result is one position too large.
template <class F>
constexpr Unbounded<fraction_width<F>> divide_finish(const Recurrence<F>& in) {
  using Remainder = typename Recurrence<F>::Remainder;
  const Remainder remainder = in.remainder_sum + in.remainder_carry;
  const bool exact = remainder == (remainder.top() ? -in.correction() : Remainder{});
  const auto quotient = remainder.top() ? in.quotient_less : in.quotient;
  return {.carried = in.carried,
          .sign = in.carried.special_sign,
          .exponent = in.exponent,
          .magnitude = in.is_zero ? Bits<fraction_width<F>>{} : Bits<fraction_width<F>>{quotient},
          .sticky = !in.is_zero && !exact};
}

}  // namespace fpusim::pipeline

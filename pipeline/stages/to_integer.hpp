// Conversions to an integer, and fround. The first stage rounds to an integral value in the operand's own format,
// which is fround's result; the second has only to shift it and check its range.
#pragma once

#include "pipeline/stages/common.hpp"

namespace fpusim::pipeline {

template <class F>
struct Integral {
  Tag tag;
  Bits<operation_width> operation;
  Bits<2> integer_type;  // bit 0: unsigned; bit 1: 64 bits
  bool is_nan;
  bool is_signalling;
  bool inexact;
  bool sign;
  typename F::Exponent exponent;
  typename F::Fraction fraction;
  FPUSIM_FIELDS(tag, operation, integer_type, is_nan, is_signalling, inexact, sign, exponent, fraction)
};

template <class F>
constexpr Integral<F> integral(const SliceInput<F::width>& in, const Settings& settings) {
  using Significand = typename F::Significand;
  using Magnitude = Bits<F::width - 1>;
  const auto a = unpack_number<F>(in.a, in.boxed[0], settings.flush_subnormals);
  const int power = a.exponent.to_int() - F::bias;

  bool inexact = false;
  Magnitude rounded;
  if (power < 0) {
    const bool guard = power == -1;
    const bool sticky = guard ? typename F::Fraction{a.significand}.any() : !a.is_zero;
    inexact = guard || sticky;
    rounded = Magnitude{F::encode(false, rounds_up(in.rounding, a.sign, false, guard, sticky) ? F::bias : 0)};
  } else {
    const Significand dropped = Significand::filled(true) >> (power + 1);
    const bool last = (a.significand & ~dropped & (dropped << 1 | Significand{1})).any();
    const bool guard = (a.significand & dropped & ~(dropped >> 1)).any();
    const bool sticky = (a.significand & dropped >> 1).any();
    const Magnitude magnitude = concat(a.exponent, typename F::Fraction{a.significand});
    inexact = guard || sticky;
    rounded = rounds_up(in.rounding, a.sign, last, guard, sticky) ? (magnitude | Magnitude{dropped}) + Magnitude{1}
                                                                  : magnitude & ~Magnitude{dropped};
  }
  return {.tag = in.tag,
          .operation = in.operation,
          .integer_type = Bits<2>{in.variant},
          .is_nan = a.is_nan,
          .is_signalling = a.is_signalling,
          .inexact = inexact,
          .sign = a.sign,
          .exponent = rounded.template slice<F::exp_width>(F::precision - 1),
          .fraction = typename F::Fraction{rounded}};
}

template <class F>
constexpr MixedResult<F> to_integer(const Integral<F>& in) {
  using Value = decltype(MixedResult<F>::value);
  using Integer = Bits<64>;
  const auto operation = static_cast<Operation>(in.operation.to_int());
  if (operation == Operation::round_to_integral || operation == Operation::round_to_integral_exact) {
    const bool inexact = in.inexact && !in.is_nan && operation == Operation::round_to_integral_exact;
    const auto value = in.is_nan ? F::canonical_nan : concat(bit(in.sign), in.exponent, in.fraction);
    return {in.tag, {.invalid = in.is_signalling, .inexact = inexact}, Value{value}};
  }

  const bool is_unsigned = in.integer_type[0];
  const int bits = in.integer_type[1] ? 64 : 32;
  const int power = in.exponent.to_int() - F::bias;
  const bool is_zero = !in.exponent.any();
  const bool is_finite = !in.exponent.all();
  const bool is_lowest = in.sign && power == bits - 1 && !in.fraction.any();
  const bool fits = is_unsigned ? is_zero || (!in.sign && power < bits) : power < bits - 1 || is_lowest;
  const bool invalid = !is_finite || !fits;

  // The low 64 bits of the integer, however large it is.
  const int distance = F::precision + 62 - power;
  const bool all_zeros = is_zero || !is_finite || distance < 0;
  const auto magnitude = all_zeros ? Integer{} : Integer{concat(bit(true), in.fraction, Bits<63>{}) >> distance};
  Integer value = in.sign ? -magnitude : magnitude;
  if (invalid && operation != Operation::to_integer_modular) {
    const auto highest = Integer::filled(true) >> (is_unsigned ? 0 : 65 - bits);
    value = in.sign && !in.is_nan ? ~highest : highest;
  }
  if (bits == 32) value = concat(Bits<32>::filled(value[31]), Bits<32>{value});
  return {in.tag, {.invalid = invalid, .inexact = in.inexact && !invalid}, Value{value}};
}

}  // namespace fpusim::pipeline

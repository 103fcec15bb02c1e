// Stage 5: rounds. Exponent and fraction are incremented as one number, so a carry needs no second normalization.
#pragma once

#include "pipeline/stages/normalize.hpp"

namespace fpusim::pipeline {

template <class F>
struct Rounded {
  Carried carried;
  bool sign;
  typename F::WideExponent exponent;  // as encoded, 0 for a subnormal number, but with no upper limit
  typename F::Fraction fraction;
  bool inexact;
  bool tiny;  // after rounding
  FPUSIM_FIELDS(carried, sign, exponent, fraction, inexact, tiny)
};

template <class F>
constexpr Rounded<F> round(const Normalized<F>& in) {
  const typename F::Fraction fraction{in.significand};
  const bool normal = in.significand.top();
  const bool inexact = in.guard || in.round || in.sticky;
  const bool zero = !in.significand.any() && !inexact;
  const bool increment = rounds_up(in.carried.rounding, in.sign, fraction[0], in.guard, in.round || in.sticky);
  const auto truncated = concat(normal ? in.exponent : typename F::WideExponent{}, fraction);
  const auto rounded = truncated + decltype(truncated){increment};
  // With no lower limit on the exponent, the guard bit would be the last place.
  const bool reaches_normal =
      fraction.all() && in.guard && rounds_up(in.carried.rounding, in.sign, true, in.round, in.sticky);
  return {.carried = in.carried,
          .sign = zero ? in.carried.special_sign : in.sign,
          .exponent = rounded.template slice<F::wide_exp_width>(F::precision - 1),
          .fraction = typename F::Fraction{rounded},
          .inexact = inexact,
          .tiny = !normal && !zero && !reaches_normal};
}

}  // namespace fpusim::pipeline

// Stage 6: raises the exceptions, and chooses between the rounded number and a special result.
#pragma once

#include "pipeline/stages/round.hpp"

namespace fpusim::pipeline {

template <class F>
constexpr Result<F::width> flag(const Rounded<F>& in, const Settings& settings) {
  const Carried& carried = in.carried;
  if (carried.is_nan) return {carried.tag, {.invalid = carried.invalid}, F::canonical_nan};
  if (carried.is_infinite) {
    const auto infinity = F::encode(carried.special_sign, F::infinite_exponent);
    return {carried.tag, {.divide_by_zero = carried.divide_by_zero}, infinity};
  }
  if (in.exponent.to_int() >= F::infinite_exponent) {
    const auto largest = F::encode(in.sign, F::infinite_exponent - 1, F::Fraction::filled(true));
    const bool to_infinity = rounds_up(carried.rounding, in.sign, true, true, true);
    const auto value = to_infinity ? F::encode(in.sign, F::infinite_exponent) : largest;
    return {carried.tag, {.overflow = true, .inexact = true}, value};
  }
  if (settings.flush_subnormals && in.tiny) {
    return {carried.tag, {.underflow = true, .inexact = true}, F::encode(in.sign, 0)};
  }
  const auto value = F::encode(in.sign, in.exponent.to_int(), in.fraction);
  return {carried.tag, {.underflow = in.tiny && in.inexact, .inexact = in.inexact}, value};
}

}  // namespace fpusim::pipeline

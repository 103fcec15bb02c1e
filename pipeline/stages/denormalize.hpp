// Brings a quotient or a converted number into the exponent range that normalize takes, by shifting right.
#pragma once

#include "pipeline/stages/normalize.hpp"

namespace fpusim::pipeline {

// Signed. Holds any quotient's exponent, and any source's, in formats of up to 15 exponent bits.
using RawExponent = Bits<18>;

template <int Width>
struct Unbounded {
  Carried carried;
  bool sign;
  RawExponent exponent;  // of the magnitude's top bit, with the result's bias
  Bits<Width> magnitude;
  bool sticky;
  FPUSIM_FIELDS(carried, sign, exponent, magnitude, sticky)
};

template <class F, int Width>
constexpr Unrounded<F, Width> denormalize(const Unbounded<Width>& in) {
  constexpr int furthest = F::precision + 2;             // from there on, everything is sticky
  constexpr int highest = 1 << (F::wide_exp_width - 1);  // from there on, everything overflows
  const int exponent = in.exponent.to_signed();
  const auto shifted = concat(in.magnitude, Bits<furthest>{}) >> std::clamp(1 - exponent, 0, furthest);
  return {.carried = in.carried,
          .sign = in.sign,
          .exponent = typename F::WideExponent(std::clamp(exponent, 1, highest)),
          .magnitude = shifted.template slice<Width>(furthest),
          .sticky = in.sticky || Bits<furthest>{shifted}.any()};
}

}  // namespace fpusim::pipeline

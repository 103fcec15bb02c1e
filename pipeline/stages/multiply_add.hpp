// Stage 3: finishes the multiplier tree with the addend as one more row, then adds. A long pipeline has a register
// between the two halves.
#pragma once

#include "pipeline/stages/align.hpp"
#include "pipeline/stages/normalize.hpp"

namespace fpusim::pipeline {

template <class F>
struct Compressed {
  Carried carried;
  bool product_sign;
  bool subtract;
  typename F::WideExponent exponent;
  bool sticky;
  // The frame and a sign bit: product + addend, or product - addend - 1.
  Bits<frame_width<F> + 1> sum;
  Bits<frame_width<F> + 1> carry;
  FPUSIM_FIELDS(carried, product_sign, subtract, exponent, sticky, sum, carry)
};

template <class F>
constexpr Compressed<F> compress(const Aligned<F>& in) {
  using Total = Bits<frame_width<F> + 1>;
  using Low = Bits<row_width<F> - 1>;
  const CarrySave partial{in.product.row0, in.product.row1, in.product.row2};
  const CarrySave product{partial.sum, partial.carry, in.product.row3};
  // The rows' excess 1 shows in a top bit, or is still to come as a carry: then ones above will swallow it.
  const bool carry_to_come = !product.sum.top() && !product.carry.top();
  const auto extension = Total::filled(carry_to_come) << Low::width;
  const CarrySave total{(extension | Total{Low{product.sum}}) << 2, Total{Low{product.carry}} << 2,
                        Total{in.addend} ^ Total::filled(in.subtract)};
  return {in.carried, in.product_sign, in.subtract, in.exponent, in.sticky, total.sum, total.carry};
}

template <class F>
constexpr Unrounded<F, frame_width<F>> add(const Compressed<F>& in) {
  const auto total = in.sum + in.carry;
  const bool negative = total.top();
  // A subtraction gives product - addend - 1. That is right if addend bits fell into sticky, and inverting a negative
  // sum also cancels the -1.
  const bool increment = in.subtract && !in.sticky && !negative;
  const auto magnitude = (total ^ total.filled(negative)) + decltype(total){increment};
  return {.carried = in.carried,
          .sign = in.product_sign != negative,
          .exponent = in.exponent,
          .magnitude = Bits<frame_width<F>>{magnitude},
          .sticky = in.sticky};
}

}  // namespace fpusim::pipeline

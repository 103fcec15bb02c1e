// Stage 2: shifts the addend to its place beside the product, while the multiplier tree starts.
//
// The frame, for precision P:   | addend, unshifted: P | 2 | product: 2P | 2 |  sticky
//
// The product never moves. An addend that belongs further left stays at the top: the two-bit gap keeps the product
// under a quarter of its last place, where only being non-zero matters, even to tininess. The two bits at the bottom
// are the guard bits of a product that a subnormal factor has cut to P bits.
#pragma once

#include "pipeline/stages/multiplier_tree.hpp"
#include "pipeline/stages/unpack.hpp"

namespace fpusim::pipeline {

template <class F>
inline constexpr int frame_width = 3 * F::precision + 4;

template <class F>
struct Aligned {
  Carried carried;
  bool product_sign;
  bool subtract;
  typename F::WideExponent exponent;  // of the frame's top bit, at least 1
  Bits<frame_width<F>> addend;
  bool sticky;
  Rows<F> product;
  FPUSIM_FIELDS(carried, product_sign, subtract, exponent, addend, sticky, product)
};

template <class F>
constexpr Aligned<F> align_beside(const Unpacked<F>& in, const Rows<F>& product) {
  constexpr int frame = frame_width<F>;
  const int distance = in.frame_exponent.to_signed() - in.addend_exponent.to_int();
  const auto shifted = concat(in.c, Bits<frame>{}) >> std::clamp(distance, 0, frame);
  return {.carried = in.carried,
          .product_sign = in.product_sign,
          .subtract = in.subtract,
          .exponent = distance < 0 ? typename F::WideExponent{in.addend_exponent} : in.frame_exponent,
          .addend = shifted.template slice<frame>(F::precision),
          .sticky = typename F::Significand{shifted}.any(),
          .product = product};
}

template <class F>
constexpr Aligned<F> align(const Unpacked<F>& in) {
  return align_beside<F>(in, multiplier_tree<F>(in.a, in.b));
}

}  // namespace fpusim::pipeline

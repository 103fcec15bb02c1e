// Stage 2: shifts the addend to its place beside the product, while the multiplier tree starts.
//
// The frame, for precision P:   | addend, unshifted: P | 2 | product: 2P | 2 |  sticky
//
// The product never moves. An addend that belongs further left stays at the top: the two-bit gap keeps the product
// under a quarter of its last place, where only being non-zero matters, even to tininess. The two bits at the bottom
// are the guard bits of a product that a subnormal factor has cut to P bits.
#pragma once

#include "pipeline/stages/unpack.hpp"

namespace fpusim::pipeline {

template <class F>
inline constexpr int frame_width = 3 * F::precision + 4;

// One row for each radix-4 Booth digit. They add up to the product plus 2^(row_width - 1).
template <class F>
inline constexpr int row_count = F::precision / 2 + 1;
template <class F>
inline constexpr int row_width = F::precision + 2 * row_count<F> + 2;

template <class F>
struct Aligned {
  Carried carried;
  bool product_sign;
  bool subtract;
  typename F::WideExponent exponent;  // of the frame's top bit, at least 1
  Bits<frame_width<F>> addend;
  bool sticky;
  Bits<row_width<F>> row0;
  Bits<row_width<F>> row1;
  Bits<row_width<F>> row2;
  Bits<row_width<F>> row3;
  FPUSIM_FIELDS(carried, product_sign, subtract, exponent, addend, sticky, row0, row1, row2, row3)
};

// The product a × b as four rows.
template <class F>
constexpr auto multiplier_tree(const typename F::Significand& a, const typename F::Significand& b) {
  using Row = Bits<row_width<F>>;
  using Multiple = Bits<F::precision + 1>;
  constexpr int count = row_count<F>;
  static_assert(count >= 4);

  // A queue: each adder takes three rows from the front and puts two at the back, which makes a Wallace tree.
  std::array<Row, 3 * count - 8> rows;
  const auto digits = Bits<2 * count + 1>{b} << 1;
#pragma GCC unroll 32
  for (int i = 0; i < count; ++i) {
    const bool low = digits[2 * i];
    const bool middle = digits[2 * i + 1];
    const bool negative = digits[2 * i + 2];
    const bool once = low != middle;
    const bool twice = !once && middle != negative;
    const auto multiple = (Multiple{a} & Multiple::filled(once)) | (Multiple{a} << 1 & Multiple::filled(twice));
    // Two bits on top stand for the sign extension; the first row has the 1 that completes it. The 1 that completes
    // a negation goes in the next row, whose low bits are free.
    const auto extension = i == 0 ? Bits<3>(4 - negative) : Bits<3>(3 - negative);
    rows[i] = Row{concat(extension, multiple ^ Multiple::filled(negative))} << 2 * i;
    if (i > 0) rows[i] = rows[i] | Row{low} << (2 * i - 2);
  }
#pragma GCC unroll 32
  for (int i = 0; i < count - 4; ++i) {
    const CarrySave pair{rows[3 * i], rows[3 * i + 1], rows[3 * i + 2]};
    rows[count + 2 * i] = pair.sum;
    rows[count + 2 * i + 1] = pair.carry;
  }
  constexpr int first = 3 * (count - 4);
  return std::array{rows[first], rows[first + 1], rows[first + 2], rows[first + 3]};
}

template <class F>
constexpr Aligned<F> align(const Unpacked<F>& in) {
  constexpr int frame = frame_width<F>;
  const int distance = in.frame_exponent.to_signed() - in.addend_exponent.to_int();
  const auto shifted = concat(in.c, Bits<frame>{}) >> std::clamp(distance, 0, frame);
  const auto rows = multiplier_tree<F>(in.a, in.b);
  return {.carried = in.carried,
          .product_sign = in.product_sign,
          .subtract = in.subtract,
          .exponent = distance < 0 ? typename F::WideExponent{in.addend_exponent} : in.frame_exponent,
          .addend = shifted.template slice<frame>(F::precision),
          .sticky = typename F::Significand{shifted}.any(),
          .row0 = rows[0],
          .row1 = rows[1],
          .row2 = rows[2],
          .row3 = rows[3]};
}

}  // namespace fpusim::pipeline

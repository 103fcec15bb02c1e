// The first part of the multiplier: radix-4 Booth rows, and a Wallace tree that brings them down to four.
#pragma once

#include "pipeline/stages/common.hpp"

namespace fpusim::pipeline {

// One row for each radix-4 Booth digit. They add up to the product plus 2^(row_width - 1).
template <class F>
inline constexpr int row_count = F::precision / 2 + 1;
template <class F>
inline constexpr int row_width = F::precision + 2 * row_count<F> + 2;

template <class F>
struct Rows {
  Bits<row_width<F>> row0;
  Bits<row_width<F>> row1;
  Bits<row_width<F>> row2;
  Bits<row_width<F>> row3;
  FPUSIM_FIELDS(row0, row1, row2, row3)
};

// The row for each value of a Booth digit's three bits, which stand for 0, 1, 1, 2, -2, -1, -1 and -0 times a.
// Two bits on top stand for the sign extension. The two at the bottom hold the 1 that completes the row before, if that
// was negated.
template <class F>
constexpr auto booth_rows(const typename F::Significand& a) {
  using Multiple = Bits<F::precision + 1>;
  const Multiple once{a};
  const Multiple twice = once << 1;
  const std::array<Multiple, 8> multiples{Multiple{}, once, once, twice, ~twice, ~once, ~once, ~Multiple{}};
  std::array<Bits<F::precision + 5>, 8> rows;
#pragma GCC unroll 8
  for (int bits = 0; bits < 8; ++bits) {
    rows[bits] = concat(Bits<2>(bits < 4 ? 3 : 2), multiples[bits], Bits<2>(bits & 1));
  }
  return rows;
}

// The product a × b as four rows.
template <class F>
constexpr Rows<F> multiplier_tree(const typename F::Significand& a, const typename F::Significand& b) {
  constexpr int count = row_count<F>;
  static_assert(count >= 4);
  // A queue: each adder takes three rows from the front and puts two at the back, which makes a Wallace tree.
  using Row = Bits<row_width<F>>;
  std::array<Row, 3 * count - 8> rows;
  const auto choices = booth_rows<F>(a);
  const auto choice = [&](int i) { return Row{choices[concat(b, Bits<1>{}).template slice<3>(2 * i).to_int()]}; };
  // The first row has the 1 that completes the sign extensions.
  rows[0] = (choice(0) >> 2) + Row::one_hot(F::precision + 1);
  // Unrolled, the shifts are constants and the queue needs no memory.
#pragma GCC unroll 32
  for (int i = 1; i < count; ++i) rows[i] = choice(i) << (2 * i - 2);
#pragma GCC unroll 32
  for (int i = 0; i < count - 4; ++i) {
    const CarrySave pair{rows[3 * i], rows[3 * i + 1], rows[3 * i + 2]};
    rows[count + 2 * i] = pair.sum;
    rows[count + 2 * i + 1] = pair.carry;
  }
  constexpr int first = 3 * (count - 4);
  return {rows[first], rows[first + 1], rows[first + 2], rows[first + 3]};
}

}  // namespace fpusim::pipeline

// Stimulus for instruction streams, which want a few cases each of many operations, as register values. Every call is
// a function of the generator's state alone.
//
//   Random random(seed);
//   OperandSource binary32({.exponent_width = 8, .precision = 24}, random);
//   const auto [a, b, c] = binary32.for_multiply_add();
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "ieee754/wide.hpp"
#include "support/random.hpp"

namespace fpusim::testbench {

using ieee754::Uint128;

constexpr Uint128 bit(int position) {
  return Uint128{1} << position;
}

constexpr Uint128 ones(int count) {
  return count >= 128 ? ~Uint128{0} : bit(count) - 1;
}

// `width` bits that stress carry chains and leading-zero counters: runs, lone bits, lone holes, or noise.
Uint128 pattern(Random& random, int width);

// Sign, biased exponent and fraction, with a hidden leading bit: 128 bits at most.
struct Layout {
  int exponent_width;
  int precision;

  constexpr int max_exponent() const { return (1 << (exponent_width - 1)) - 1; }
  constexpr Uint128 sign_bit() const { return bit(exponent_width + precision - 1); }
  constexpr Uint128 infinity() const { return ones(exponent_width) << (precision - 1); }
};

class OperandSource {
 public:
  using Pair = std::array<Uint128, 2>;
  using Triple = std::array<Uint128, 3>;

  OperandSource(Layout layout, Random& random) : layout_(layout), random_(random) {}

  const Layout& layout() const { return layout_; }

  Uint128 ordinary();                          // a normal number not far from one
  Uint128 any() { return draw("*_copy")[0]; }  // of any class

  // To subtract, flip the sign of the last operand.
  Pair for_add() { return pair("*_add"); }
  Pair for_multiply() { return pair("*_mul"); }
  Triple for_multiply_add() { return draw("*_mulAdd"); }
  Pair for_divide() { return pair("*_div"); }
  Uint128 for_square_root() { return draw("*_sqrt")[0]; }
  // With a result that is exact before it is rounded, and as likely to have one number of digits as another.
  Pair for_exact_divide();
  Uint128 for_exact_square_root();
  Pair for_compare() { return pair("*_lt"); }
  Uint128 for_conversion_to(Layout destination) { return draw("*_to_*", destination)[0]; }
  Uint128 for_conversion_to_integer(int width);  // signed or not; with the precision as width, for rounding to integral
  std::uint64_t for_conversion_from_integer(int width);  // signed or not, in the low `width` bits

 private:
  // `name` is a literal: that of an operation, with a * for this format and then one for `other`.
  Triple draw(std::string_view name, Layout other = {});
  Pair pair(std::string_view name);
  Uint128 odd_number(int width);
  Uint128 scaled(Uint128 integer, bool by_a_square);

  Layout layout_;
  Random& random_;
};

}  // namespace fpusim::testbench

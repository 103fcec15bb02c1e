// Operands that find datapath faults, for any binary format: each is built backwards from the result it should give.
// No floating-point arithmetic is used, so the stimulus cannot share a blind spot with what it tests.
//
//   Random random(seed);
//   Operands binary32({.exponent_width = 8, .precision = 24}, random);
//   const auto [a, b, c] = binary32.for_multiply_add();
#pragma once

#include <array>
#include <cstdint>

#include "support/random.hpp"
#include "testbench/stimulus/patterns.hpp"

namespace fpusim::testbench {

// Sign, biased exponent and fraction, with a hidden leading bit: 128 bits at most, both figures at least 2, and
// exponent_width at most 24.
struct Layout {
  int exponent_width;
  int precision;

  constexpr int max_exponent() const { return (1 << (exponent_width - 1)) - 1; }
  constexpr int min_exponent() const { return 1 - max_exponent(); }
  constexpr int min_subnormal_exponent() const { return min_exponent() - precision + 1; }
  constexpr Bits sign_bit() const { return bit(exponent_width + precision - 1); }
  constexpr Bits infinity() const { return ones(exponent_width) << (precision - 1); }
};

class Operands {
 public:
  using Pair = std::array<Bits, 2>;
  using Triple = std::array<Bits, 3>;

  Operands(Layout layout, Random& random) : layout_(layout), random_(random) {}

  const Layout& layout() const { return layout_; }

  Bits special();   // a zero, an infinity, a NaN of either kind, one, or an end of the subnormal or normal range
  Bits ordinary();  // a normal number not far from one
  Bits any();       // of any class

  // Each of these now and then has a special operand. To subtract, flip the sign of the last operand.
  Pair for_add();
  Pair for_multiply();
  Triple for_multiply_add();
  Pair for_divide();
  Bits for_square_root();
  Pair for_compare();
  Bits for_conversion_to(Layout destination);
  Bits for_conversion_to_integer(int width);  // signed or not; with the precision as width, for rounding to integral
  std::uint64_t for_conversion_from_integer(int width);  // signed or not, in the low `width` bits

 private:
  // Significands of `precision` bits, and where their product's first and last 1 lie.
  struct Factors {
    Bits a;
    Bits b;
    int first;
    int last;
  };

  Bits encode(Bits digits, int exponent) const;
  Bits with_any_sign(Bits magnitude);
  Bits neighbour(Bits value, int distance_width);
  template <std::size_t count>
  std::array<Bits, count> with_specials(std::array<Bits, count> operands);

  int edge_exponent(Layout layout);
  int result_exponent(int significant_bits);
  int first_exponent(int low, int high);

  Bits short_significand(int significant_bits);
  Factors factors();
  Factors factors_ending_in(Bits tail);
  Factors factors_of(Bits a, Bits b);
  Pair encode_factors(const Factors& product, int exponent);
  Bits addend_for(const Factors& product, int exponent);

  Layout layout_;
  Random& random_;
};

}  // namespace fpusim::testbench

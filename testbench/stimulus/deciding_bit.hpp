// A deciding bit is the only 1 below the round bit of an exact result, where rounding or the inexact flag depends on
// it. A unit that loses one low bit is wrong on such results alone, so they are sought at every shift and depth.
#pragma once

#include <optional>

#include "testbench/stimulus/solver.hpp"

namespace fpusim::testbench::exact {

// Where a deciding bit lies, in each of the ways that a datapath may count.
struct Site {
  // With side -1 the result falls short of a number or a tie by the bit, as when a sum subtracts it. At depth 0 it
  // is the round bit itself.
  Tail tail;
  // Rounding to even, or to odd, depends on the bit: the part kept is even, or with side -1 odd.
  bool parity_counts = false;
  bool in_remainder = false;  // a quotient that does not end: its remainder is one bit, and its tail begins at `depth`
  // How many bits a subnormal result keeps, which stands for its shift. It is -depth if the bit is the whole result,
  // and goes on past the precision with the exponent of a normal result.
  int kept = 0;
  // Leading zeros in the significands: of the factors, the dividend, the smaller addend, or the only operand.
  int zeros = 0;
  bool both_subnormal = false;
  bool subnormal_divisor = false;
  bool carry = false;  // the significands multiply to 2 or more, or divide to less than 1

  // Set if the result is a sum of two terms that are not zero. The fields below describe that sum.
  bool has_terms = false;
  int distance = 0;      // the addend's exponent less the product's; in a plain sum, between the exponent fields
  int cancellation = 0;  // the larger term's exponent less the sum's
  int product_bit = -1;  // if the bit is the product's last 1, its place in the product of two normalised significands
};

// The operands are finite, with a subtraction's second negated. Nothing if the result has no such bit, or overflows.
// A root never has one: if it ends at all, it is too short to be rounded.
std::optional<Site> site_of(const Rounder& rounder, const Values& operands, int side);

}  // namespace fpusim::testbench::exact

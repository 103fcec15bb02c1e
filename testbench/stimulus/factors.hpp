// Two significands whose product has a given length and ends in given bits.
//
// An ending no longer than a significand is solved for with a modular inverse. A longer one leaves few products to
// choose from, and whether one of them splits into two significands is known only by factoring them.
#pragma once

#include <optional>

#include "support/random.hpp"
#include "testbench/stimulus/integer.hpp"

namespace fpusim::testbench::exact {

// A product of two numbers of at most `precision` bits.
struct Shape {
  int precision = 0;
  int length = 0;
  bool carry = false;  // the significands multiply to 2 or more, so the factors' lengths add up to the product's
  int ending_length = 0;
  Integer ending;  // the product modulo 2^ending_length

  int factor_lengths() const { return length + (carry ? 0 : 1); }
  int shortest_factor() const { return std::max(factor_lengths() - precision, carry ? 2 : 1); }

  bool operator==(const Shape&) const = default;
};

using Factors = std::pair<Integer, Integer>;

// Other factors at each call, the first of at most `first_length` bits; nothing if a few tries find none.
std::optional<Factors> draw_factors(const Shape& shape, int first_length, Random& random);

struct Factoring {
  std::optional<Factors> factors;  // the first is the shorter
  bool complete = false;           // no product of the shape has a shorter factor, or if there are none, any
};

// A thorough search, made once for each shape. The ending must be odd.
const Factoring& search_factors(const Shape& shape);

}  // namespace fpusim::testbench::exact

// A fixed-point register that holds any sum of products of a format's numbers exactly.
#pragma once

#include <vector>

#include "ieee754/recommended/any_format.hpp"

namespace fpusim::ieee754::recommended {

class Accumulator {
 public:
  // Adds a * b. Each is finite or zero.
  void add_product(const Number& a, const Number& b);
  void add(const Number& a) { add_product(a, one); }

  // With a sticky bit. A zero has the sign that a chain of additions would give it.
  Number total(Rounding rounding) const;

 private:
  // Cell i is worth 2^(64 * (first_ + i)). Carries wait in its upper half until the total is asked for.
  std::vector<__int128> cells_;
  int first_ = 0;
  bool any_positive_ = false;
  bool any_negative_ = false;
};

}  // namespace fpusim::ieee754::recommended

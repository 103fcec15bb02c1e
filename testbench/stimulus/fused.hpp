// Solving a multiply-add for a deciding bit.
#pragma once

#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {

// At these distances from the product to the addend, the sum may carry or not.
inline constexpr Span close_distances{-2, 0};

class Fused {
 public:
  explicit Fused(const Rounder& rounder) : rounder_(rounder), p_(rounder_.from.precision) {}

  // The result is in a row of bits kept, and the product has whatever length serves.
  std::optional<Values> at_shift(Attempt& attempt, int kept, int depth, bool subnormal) const;
  // The deciding bit is this one of the product.
  std::optional<Values> at_product_bit(Attempt& attempt, int kept, int bit) const;
  // These two give normal results.
  std::optional<Values> aligned(Attempt& attempt, int distance, int depth, bool carry, int cancellation) const;
  std::optional<Values> cancelled(Attempt& attempt, int cancellation, int depth) const;

 private:
  // A product that ends in the deciding bit.
  struct Aim {
    int exponent;  // of the result
    int depth;
    int length;
    bool carry;
    bool subtracted;
    int zeros = 0;
    int cancellation = 0;
  };

  // Whether the range is so wide that the exponent of a normal result makes no difference to what the terms can be.
  bool is_roomy() const { return rounder_.to.highest() >= 4 * p_; }
  // Whether any product has bits as low as this depth, in a result with this exponent.
  bool has_place(int exponent, int depth) const {
    return rounder_.to.unit(exponent) - 1 - depth >= rounder_.results.lowest;
  }
  // One at which either term can hold a bit so deep, if the range has one.
  int roomy_exponent(Random& random, int depth) const;
  std::optional<Values> with_zeros(Attempt& attempt, bool subnormal,
                                   const std::function<std::optional<Values>(int zeros)>& solve) const;

  // The product brings all that lies below the addend's last place.
  std::optional<Values> under_addend(Attempt& attempt, const Aim& aim) const;
  // The product is the larger term. The addend brings the bit if it reaches there, and the product's last bits cancel
  // the rest of it.
  std::optional<Values> over_addend(Attempt& attempt, int exponent, int distance, int depth, bool carry,
                                    int zeros) const;

  const Rounder& rounder_;
  int p_;
};

}  // namespace fpusim::testbench::exact

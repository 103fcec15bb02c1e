// Between numbers and strings of decimal digits: the only arithmetic that needs integers of unbounded size.
#pragma once

#include <string>

#include "ieee754/core/number.hpp"

namespace fpusim::ieee754::text {

// The first digit is not zero, and is worth 10^exponent.
struct Decimal {
  std::string digits;
  int exponent = 0;
};

// Positive, with a sticky bit: good for rounding to any format.
core::Number<AnyBits> to_binary(Decimal decimal);

// The functions below take a finite number that is not zero.

// At least as many digits as the exact value has.
int digit_bound(const core::Number<AnyBits>& x);

Result<Decimal> rounded_digits(const core::Number<AnyBits>& x, int count, Rounding rounding);

Decimal shortest_digits(const Format& format, const core::Number<AnyBits>& x);

}  // namespace fpusim::ieee754::text

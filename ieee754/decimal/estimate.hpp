// A short cut for conversions between radices: a product with a 256-bit power of ten, used only where its error cannot
// change a kept digit or hide an exact result. Each function gives nothing otherwise.
#pragma once

#include "ieee754/decimal/round.hpp"

namespace fpusim::ieee754::decimal {

inline constexpr int max_estimated_precision = 128;

// The magnitude of a finite x that is not zero, good for rounding to max_estimated_precision bits or fewer.
std::optional<core::Number<AnyBits>> estimate_binary(const Number& x);

// With more than `digits` digits, which is at most 34. The exponent of x must be within 2^15 of zero.
std::optional<Unrounded<Uint128>> estimate_decimal(const core::Number<AnyBits>& x, int digits);

}  // namespace fpusim::ieee754::decimal

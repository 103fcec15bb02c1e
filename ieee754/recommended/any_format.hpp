// The core's arithmetic in the widest word, compiled once for all that is recommended.
#pragma once

#include "ieee754/core/profile.hpp"

namespace fpusim::ieee754::recommended {

using Number = core::Number<AnyBits>;

Number unpack(const Format& format, const AnyBits& bits, const Environment& env);
Result<AnyBits> pack(const Format& format, const Number& x, const Environment& env);
Result<AnyBits> compute(Arithmetic operation, const Format& format, const std::array<Number, 3>& operands,
                        const Environment& env);

// The second operand need not be a NaN.
Result<AnyBits> propagate_nan(const Format& format, const Number& a, const Number& b, const Environment& env);
Result<AnyBits> invalid_operation(const Format& format, const Environment& env);

inline constexpr Number one{bit<AnyBits>(bits_in<AnyBits> - 1)};

constexpr Number zero(bool negative) {
  return {0, 0, negative, core::Kind::zero};
}

constexpr Number infinity(bool negative) {
  return {0, 0, negative, core::Kind::infinite};
}

constexpr Number negated(Number x) {
  if (!x.is_nan()) x.negative = !x.negative;
  return x;
}

}  // namespace fpusim::ieee754::recommended

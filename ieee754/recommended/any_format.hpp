// The core's arithmetic in the widest word, compiled once for all that is recommended.
#pragma once

#include "ieee754/core/profile.hpp"

namespace fpusim::ieee754::recommended {

using Number = core::Number<Bits>;

Number unpack(const Format& format, const Bits& bits, const Environment& env);
Result<Bits> pack(const Format& format, const Number& x, const Environment& env);
Result<Bits> compute(Arithmetic operation, const Format& format, const std::array<Number, 3>& operands,
                     const Environment& env);

// The second operand need not be a NaN.
Result<Bits> propagate_nan(const Format& format, const Number& a, const Number& b, const Environment& env);
Result<Bits> invalid_operation(const Format& format, const Environment& env);

inline constexpr Number one{bit<Bits>(bits_in<Bits> - 1)};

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

// How a register holds a value narrower than itself: in its low bits, with ones above, so that it is a NaN if read
// wider.
#pragma once

#include "isa/architecture.hpp"

namespace fpusim::isa {

// `count` is from 0 to 128.
constexpr Value low_ones(int count) {
  return count >= 128 ? ~Value{0} : (Value{1} << count) - 1;
}

constexpr Value low_bits(Value value, int count) {
  return value & low_ones(count);
}

constexpr Value canonical_nan(FpFormat format) {
  return low_ones(info(format).exponent_width + 1) << (info(format).precision - 2);
}

// The register that holds `value`, whose bits beyond its format are ignored.
constexpr Value box(Value value, FpFormat format, int flen) {
  return low_bits(value | ~low_ones(info(format).width()), flen);
}

// The operand that a register gives: the canonical NaN unless it is rightly boxed.
constexpr Value unbox(Value image, FpFormat format, int flen) {
  return box(image, format, flen) == low_bits(image, flen) ? low_bits(image, info(format).width())
                                                           : canonical_nan(format);
}

}  // namespace fpusim::isa

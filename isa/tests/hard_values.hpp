// Register values at which an instruction is most likely to be computed wrongly.
#pragma once

#include <algorithm>

#include "isa/boxing.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {

// Mostly beside a power of two, of either sign.
inline std::uint64_t hard_integer(Random& random) {
  if (random.one_in(4)) return random.next() >> random.pick({0, 0, 11, 32, 39, 57});
  const int power = random.one_in(3) ? random.between(0, 63) : random.pick({0, 0, 5, 24, 31, 32, 53, 63});
  const std::uint64_t magnitude = (std::uint64_t{1} << power) + random.between(-2, 2);
  return random.one_in(2) ? magnitude : -magnitude;
}

// Zeros, subnormals, infinities and NaNs; the ends of each integer's range and of binary32's; and ties.
inline Value hard_number(FpFormat format, Random& random) {
  const int width = info(format).precision - 1;
  const int top = (1 << info(format).exponent_width) - 1;
  const int bias = top / 2;
  int exponent = random.between(0, top);
  switch (random.below(6)) {
    case 0: exponent = random.pick({0, 0, 1, top - 1, top, top}); break;
    case 1: exponent = bias + random.pick({30, 31, 32, 62, 63, 64}); break;
    case 2: exponent = bias + random.pick({width - 1, width, 127, -126, -127, -149, -150, bias / 2, -bias / 2}); break;
    case 3:
    case 4: exponent = bias + random.between(-2, 1); break;
    default: break;
  }
  const int place = random.one_in(2) ? random.between(0, width - 1) : std::max(width - random.pick({1, 24, 31, 32}), 0);
  const Value bit = Value{1} << place;
  const Value any = random.bits(width);
  const auto fraction = random.pick<Value>({0, 0, 1, ~Value{0}, bit, -bit, bit - 1, 1 - bit, any, any, any & -bit});
  const Value sign_and_exponent = random.below(2) * (top + 1) + std::clamp(exponent, 0, top);
  return sign_and_exponent << width | low_bits(fraction, width);
}

// A whole FP register, whose box is now and then broken.
inline Value hard_fp_register(FpFormat format, int flen, Random& random) {
  Value image = box(hard_number(format, random), format, flen);
  if (random.one_in(16)) image ^= Value{1} << random.below(flen);
  return image;
}

}  // namespace fpusim::isa::test

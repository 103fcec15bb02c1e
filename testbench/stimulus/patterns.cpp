#include "testbench/stimulus/patterns.hpp"

#include <algorithm>

namespace fpusim::testbench::exact {
namespace {

Integer plain_pattern(Random& random, int width) {
  const int i = random.between(0, width - 1);
  const int j = random.between(0, width);
  switch (random.below(12)) {
    case 0: return 0;
    case 1: return random.below(4);
    case 2: return power(i);
    case 3: return power(i) | power(j);
    case 4: return ones(i);
    case 5: return ones(i) ^ ones(j);
    case 6: return noise(random, i);
    case 7: return noise(random, width - i) << i;
    case 8: {
      const Integer first = noise(random, width);
      return first & (first >> 1) & noise(random, width);
    }
    default: return noise(random, width);
  }
}

}  // namespace

Integer noise(Random& random, int width) {
  if (width > 0 && width <= 64) return random.next() >> (64 - width);
  Integer bits;
  for (; width > 0; width -= 64) {
    const int count = std::min(width, 64);
    bits = (bits << count) + (random.next() >> (64 - count));
  }
  return bits;
}

Integer pattern(Random& random, int width) {
  if (width <= 0) return 0;
  const Integer bits = plain_pattern(random, width);
  return (random.one_in(2) ? bits : -1 - bits).low(width);
}

Integer significand(Random& random, int width) {
  return width <= 0 ? 0 : power(width - 1) + pattern(random, width - 1);
}

Integer candidate(Random& random, int width, int tries) {
  return tries < 2 ? significand(random, width) : power(width - 1) + noise(random, width - 1);
}

int favouring_ends(Random& random, int low, int high) {
  if (low >= high) return high;
  const int inward = std::min(random.pick({0, 0, 1, 2}), high - low);
  switch (random.below(8)) {
    case 0: return low + inward;
    case 1: return high - inward;
    case 2: return std::clamp(random.between(-4, 4), low, high);
    default: return random.between(low, high);
  }
}

Value any_magnitude(Random& random, const Grid& grid) {
  const int normal = std::min(grid.min_normal(), grid.highest());
  const bool subnormal = random.one_in(grid.lowest == 0 ? 2 : 5);
  const int exponent =
      subnormal ? favouring_ends(random, grid.lowest, normal - 1) : favouring_ends(random, normal, grid.highest());
  const int unit = grid.unit(exponent);
  return grid.truncated({significand(random, exponent - unit + 1), unit});
}

}  // namespace fpusim::testbench::exact

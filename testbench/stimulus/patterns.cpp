#include "testbench/stimulus/patterns.hpp"

#include <algorithm>
#include <bit>

namespace fpusim::testbench {
namespace {

std::uint64_t low_half(Bits value) {
  return static_cast<std::uint64_t>(value);
}

std::uint64_t high_half(Bits value) {
  return static_cast<std::uint64_t>(value >> 64);
}

}  // namespace

int bit_length(Bits value) {
  return high_half(value) != 0 ? 128 - std::countl_zero(high_half(value)) : 64 - std::countl_zero(low_half(value));
}

int trailing_zeros(Bits value) {
  return bit_length(value & -value) - 1;
}

Bits product_from(Bits a, Bits b, int shift) {
  const Bits middle = Bits{high_half(a)} * low_half(b) + Bits{low_half(a)} * high_half(b) +
                      high_half(Bits{low_half(a)} * low_half(b));  // cannot overflow, with factors of 126 bits
  const Bits high = Bits{high_half(a)} * high_half(b) + high_half(middle);
  if (shift == 0) return a * b;
  return shift >= 128 ? high >> (shift - 128) : high << (128 - shift) | (a * b) >> shift;
}

Bits scaled_quotient(Bits a, Bits b, int shift) {
  const int spare = 128 - bit_length(b);
  Bits quotient = a / b;
  for (Bits remainder = a % b; shift > 0; shift -= spare) {
    const int step = std::min(shift, spare);
    quotient = quotient << step | (remainder << step) / b;
    remainder = (remainder << step) % b;
  }
  return quotient;
}

Bits inverse(Bits odd) {
  Bits x = odd;  // right to 3 bits, and each step of Newton's method doubles that
  for (int right = 3; right < 128; right *= 2) x *= 2 - odd * x;
  return x;
}

Bits modular_root(Bits square, int width) {
  Bits root = 1;
  for (int position = 3; position < width; ++position) root |= ((root * root ^ square) & bit(position)) >> 1;
  return root;
}

Bits pattern(Random& random, int width) {
  if (width <= 0) return 0;
  const int i = random.between(0, width - 1);
  const int j = random.between(0, width);
  const Bits noise = random.bits(width);
  const Bits sparse = noise & random.bits(width) & (noise >> 1);
  const Bits chosen = random.pick<Bits>({0, 0, noise & 3, bit(i), bit(i) | bit(j), ones(i), ones(i) ^ ones(j),
                                         noise & ones(i), noise & ~ones(i), sparse, noise, noise, noise});
  return (random.one_in(2) ? chosen : ~chosen) & ones(width);
}

Bits significand(Random& random, int width) {
  return bit(width - 1) | pattern(random, width - 1);
}

Bits rounding_tail(Random& random, int width) {
  if (width <= 0) return 0;
  const int position = random.between(0, width - 1);
  const Bits short_number = random.bits(position);
  const Bits offset = random.pick<Bits>({0, 0, 1, bit(position), bit(position), short_number});
  const Bits centre = random.one_in(2) ? bit(width - 1) : 0;
  return (random.one_in(3) ? centre - offset : centre + offset) & ones(width);
}

Bits significand_rounding_at(Random& random, int width, int kept) {
  if (kept >= width) return significand(random, width);
  if (kept <= 0) return bit(width - 1) | rounding_tail(random, width - 1);
  const Bits head = random.one_in(4) ? ones(kept) : significand(random, kept);
  return head << (width - kept) | rounding_tail(random, width - kept);
}

}  // namespace fpusim::testbench

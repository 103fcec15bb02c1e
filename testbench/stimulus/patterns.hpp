// Bit patterns and significands that uniform random numbers would never hit. Widths go up to 126 bits.
#pragma once

#include <cstdint>

#include "support/random.hpp"

namespace fpusim::testbench {

using Bits = unsigned __int128;

constexpr Bits bit(int position) {
  return Bits{1} << position;
}

constexpr Bits ones(int count) {
  return count >= 128 ? ~Bits{0} : bit(count) - 1;
}

int bit_length(Bits value);
int trailing_zeros(Bits value);  // of a value that is not zero

// The bits of a * b from bit `shift` up, as many as fit.
Bits product_from(Bits a, Bits b, int shift);

// a * 2^shift / b, rounded down.
Bits scaled_quotient(Bits a, Bits b, int shift);

// The x with odd * x = 1 modulo 2^128. With it, one factor can be solved for so that a product ends in chosen bits.
Bits inverse(Bits odd);

// An x with x * x = square modulo 2^width. There is one if square is 1 modulo 8.
Bits modular_root(Bits square, int width);

// `width` bits that stress carry chains and leading-zero counters: runs, lone bits, lone holes, or noise.
Bits pattern(Random& random, int width);

// A pattern of `width` bits whose first is 1.
Bits significand(Random& random, int width);

// `width` bits for rounding to drop: none set, a tie, or as little as can be to either side of those.
Bits rounding_tail(Random& random, int width);

// A significand of `width` bits that is hard to round to its first `kept` bits.
Bits significand_rounding_at(Random& random, int width, int kept);

}  // namespace fpusim::testbench

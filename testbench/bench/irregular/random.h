// Seeded random numbers, so that every run of a program executes the same instructions.
#pragma once

#include <stdint.h>

// Marsaglia's xorshift.
static inline uint64_t random_bits(void) {
  static uint64_t state = 0x2545f4914f6cdd1d;
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return state;
}

static inline double random_between(double low, double high) {
  return low + (high - low) * (double)(random_bits() >> 11) * 0x1p-53;
}

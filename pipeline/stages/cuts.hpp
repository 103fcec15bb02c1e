// Where the pipeline registers go. Each stage has the least latency at which a register follows it; the operand
// register at the head of a slice is always there. Cycles beyond the longest in a table delay the result.
#pragma once

#include <algorithm>

namespace fpusim::pipeline {

// The number of registers after a stage.
struct RounderCuts {
  int count;  // inside normalize
  int normalize;
  int round;
  int flag;
};

struct MultiplyAddCuts {
  int unpack;
  int align;
  int compress;  // inside multiply_add
  int multiply_add;
  RounderCuts rounder;

  constexpr explicit MultiplyAddCuts(int latency)
      : unpack(latency >= 5),
        align(latency >= 3),
        compress(latency >= 7),
        multiply_add(latency >= 2),
        rounder{
            .count = latency >= 8, .normalize = latency >= 4, .round = latency >= 6, .flag = std::max(0, latency - 8)} {
  }
};

struct ToFloatCuts {
  int convert_unpack;
  int denormalize;
  RounderCuts rounder;

  constexpr explicit ToFloatCuts(int latency)
      : convert_unpack(latency >= 4),
        denormalize(latency >= 2),
        rounder{.count = 0, .normalize = latency >= 3, .round = latency >= 5, .flag = std::max(0, latency - 5)} {}
};

struct ToIntegerCuts {
  int integral;
  int to_integer;

  constexpr explicit ToIntegerCuts(int latency) : integral(latency >= 2), to_integer(std::max(0, latency - 2)) {}
};

// A quotient may start with a zero, and rounding needs a guard bit.
constexpr int recurrence_cycles(int precision, int bits_per_cycle) {
  return (precision + 2 + bits_per_cycle - 1) / bits_per_cycle;
}

// Beside the recurrence, a divide has a cycle to unpack, one to finish and denormalize, one to round and one to flag.
inline constexpr int divide_overhead = 4;
inline constexpr RounderCuts divide_cuts{.count = 0, .normalize = 0, .round = 1, .flag = 0};

constexpr int least_divide_latency(int precision, int bits_per_cycle) {
  return recurrence_cycles(precision, bits_per_cycle) + divide_overhead;
}

}  // namespace fpusim::pipeline

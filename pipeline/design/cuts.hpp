// Where the pipeline registers go. Each stage has the least latency at which a register follows it; the operand
// register at the head of a slice is always there. Cycles beyond the longest in a table delay the result.
#pragma once

#include <algorithm>

#include "isa/instruction.hpp"
#include "pipeline/design/design.hpp"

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

// Unit::none for the host's instructions, loads and stores.
constexpr Unit unit_for(const Design& design, isa::Kind kind) {
  using enum isa::Kind;
  switch (kind) {
    case fp_add: return design.add.count > 0 ? Unit::add : Unit::fma;
    case fp_multiply: return design.mul.count > 0 ? Unit::mul : Unit::fma;
    case fp_multiply_add: return Unit::fma;
    case fp_divide:
    case fp_square_root: return Unit::div;
    case fp_convert: return Unit::convert;
    case fp_misc:
    case fp_csr: return Unit::misc;
    default: return Unit::none;
  }
}

// For operands that do not exit early.
constexpr int divide_latency(const Divider& divider, isa::FpFormat format) {
  return std::max(divider.latency[format], least_divide_latency(isa::info(format).precision, divider.bits_per_cycle));
}

}  // namespace fpusim::pipeline

// The hints with which a program marks the parts of its run that are to be timed: see system/include/fpusim/region.h.
#pragma once

#include "isa/instruction.hpp"

namespace fpusim::isa {

// 1 for the marker that begins a region, -1 for the one that ends it, and 0 for any other instruction.
// Both are `slti x0, x0, N`, which the specification leaves for custom hints.
constexpr int marker_of(const Instruction& instruction) {
  return int{instruction.word == 0x7b00'2013} - int{instruction.word == 0x7b10'2013};
}

}  // namespace fpusim::isa

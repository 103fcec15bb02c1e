// Counts quickly how often an FP instruction was inexact, from the operands that a walk noted of it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "isa/instruction.hpp"

namespace fpusim::isa {

// Of the first executions, as long as they are ordinary: no operand or result is subnormal or a NaN, and no exception
// is raised but inexact. A survey may stop at an ordinary execution too.
struct Survey {
  std::size_t ordinary = 0;
  std::size_t inexact = 0;
};

// The operands of each execution begin `stride` words after those of the last. The host's FPU must have its default
// modes: see ieee754::host::DefaultModes.
using Surveyor = Survey (*)(const std::uint64_t* operands, std::size_t stride, std::size_t count);

// Null if the instruction has none. It holds while the instruction rounds to nearest even.
Surveyor surveyor_for(const Instruction& instruction, const Architecture& architecture);

}  // namespace fpusim::isa

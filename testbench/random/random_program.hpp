// Seeded instruction streams that look for faults in an FPU's control, in its datapath and in its host.
#pragma once

#include <cstdint>
#include <memory>

#include "isa/program.hpp"

namespace fpusim::testbench {

// A stream for a host has loops, calls and patterns of addresses too, which its predictors and caches can learn.
enum class Aim : std::uint8_t { fpu, fpu_and_host };

// Exactly `instructions` records, which start with those of any shorter stream from the same other arguments.
// Only the FPU's part is exact: an integer instruction gives whatever value makes a good operand.
std::unique_ptr<isa::Program> random_program(const isa::Architecture& architecture, std::uint64_t instructions,
                                             std::uint64_t seed, Aim aim = Aim::fpu);

}  // namespace fpusim::testbench

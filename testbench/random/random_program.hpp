// Seeded instruction streams that look for faults in an FPU's control and in its datapath.
#pragma once

#include <cstdint>
#include <memory>

#include "isa/program.hpp"

namespace fpusim::testbench {

// Exactly `instructions` records, which start with those of any shorter stream from the same seed and architecture.
// Only the FPU's part is exact: an integer instruction gives whatever value makes a good operand.
std::unique_ptr<isa::Program> random_program(const isa::Architecture& architecture, std::uint64_t instructions,
                                             std::uint64_t seed);

}  // namespace fpusim::testbench

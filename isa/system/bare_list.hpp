// The registers and the memory that a bare list of instructions starts with.
#pragma once

#include <cstdint>

#include "isa/hart/blocks.hpp"
#include "isa/hart/core.hpp"
#include "support/random.hpp"

namespace fpusim::isa {

// Makes every address beyond the first page scratch memory, and points the integer registers into it.
// Comes before loading, which replaces part of it.
void prepare_scratch(Core& core, Random& random);

// Gives each FP register a normal value in the format in which the loaded list first reads it.
FpState seed_fp_registers(Core& core, AddressRange list, Random& random);

}  // namespace fpusim::isa

// Words for a trap that ends a program.
#pragma once

#include <cstdint>
#include <string>

#include "isa/hart/core.hpp"
#include "isa/symbols.hpp"

namespace fpusim::isa {

// " at pc 0x10634 (main+0x1c)"
std::string describe_place(std::uint64_t pc, const Symbols& symbols);

// The core is as the trap found it.
std::string describe_trap(const Trap& trap, const Core& core, const Symbols& symbols);

}  // namespace fpusim::isa

// What an ELF says of the machine that it was built for, and the RAM that the user adds to that.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "isa/program.hpp"
#include "isa/system/elf.hpp"

namespace fpusim::isa {

bool uses_semihosting(const Image& image);

// Whether it starts in machine mode, with no operating system.
bool is_bare_metal(const Image& image, const Symbols& symbols);

// The heap and the stack, which a microcontroller's linker script leaves between its data and a symbol such as __stack.
std::optional<Ram> ram_below_stack(const Image& image, const Symbols& symbols);

// What lies above the program's segments in this RAM, less the last page, whose end RV32 cannot name.
AddressRange free_part_of(AddressRange ram, const Image& image);

// Adds the ranges in a list such as "0x20000000:256K,0x60000000:0x800000". Throws InputError.
void add_ram(std::string_view text, std::vector<Ram>& ranges);

}  // namespace fpusim::isa

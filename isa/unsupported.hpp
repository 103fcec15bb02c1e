// The extensions that give another meaning to encodings of F, D or C. An instruction of any other extension that is
// missing here traps, but these would be taken for instructions that fpusim has, and so must be refused.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace fpusim::isa {

// Each function gives the extension's name as the specification writes it, such as "Zfinx".
using Unsupported = std::optional<std::string_view>;

// From an ISA string, such as "rv32i2p1_m2p0_zfinx1p0".
Unsupported unsupported_in_isa(std::string_view isa);

// From one instruction as an assembler or a disassembler writes it: "cm.push {ra}, -16", "fadd.s a0, a1, a2".
Unsupported unsupported_in_assembly(std::string_view instruction);

// The one of Zfinx's family that has an FP instruction with this mnemonic.
std::string_view in_integer_registers(std::string_view mnemonic);

// "Zfinx, which keeps FP values in the integer registers, is not supported"
std::string refusal_of(std::string_view extension);

}  // namespace fpusim::isa

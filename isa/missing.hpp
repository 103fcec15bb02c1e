// Why an architecture does not have an instruction: the extension that it belongs to, and the setting that adds it.
#pragma once

#include <cstdint>
#include <string>

#include "isa/architecture.hpp"

namespace fpusim::isa {

// For a word that is an instruction of some design, but not of this one. Empty for any other word.
//   "'fadd.q ft0, ft1, ft2' needs Q, which this design lacks; --set fpu.extensions=+q adds it"
std::string why_design_lacks(std::uint32_t word, std::uint64_t pc, const Architecture& architecture);

// For a word, or an access to a CSR, of an extension that no design has. Empty for any other word.
//   "it belongs to V, the vector extension, which fpusim does not have: no setting adds it"
std::string why_fpusim_lacks(std::uint32_t word, const Architecture& architecture);

}  // namespace fpusim::isa

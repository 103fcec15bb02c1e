// The ISA that a source is built for: what the tools are told, and what their refusals mean.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "isa/program.hpp"

namespace fpusim::isa {

// The design's, with Zcmp if the sources have it. Throws InputError if the flags have a -march that the design would
// misread, since a compiler that is too old for the extension would not say what is wrong.
Architecture architecture_for(const std::filesystem::path& source, Architecture design, const ProgramOptions& options);

// The user's, but with a compiler that can use Zfinx if the design has that. GCC before 13 takes the name in -march,
// and yet calls its routines for machines with no FPU.
ProgramOptions options_for(const std::filesystem::path& source, const Architecture& design, ProgramOptions options);

std::string march_with_zfinx(const Architecture& architecture);
// GNU's assembler takes all that it knows, so that an instruction which the design lacks is refused by the design.
std::string assembler_march(const Architecture& architecture);

// Why a source did not compile, if an extension is the cause, which the tools seldom name. Empty, or a line with a
// line break before it.
std::string note_on_extensions(const std::filesystem::path& source, std::string_view errors,
                               const Architecture& architecture);

}  // namespace fpusim::isa

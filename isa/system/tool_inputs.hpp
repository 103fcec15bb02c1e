// Learns which files a compiler, its assembler and its linker read, so that no output replaces one of them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "isa/program.hpp"

namespace fpusim::isa {

// Flags that make the tools list in `folder` what they include while they compile a source.
std::vector<std::string> flags_to_list_inputs(bool is_preprocessed, const std::string& compiler,
                                              const std::filesystem::path& folder);

// Notes the files in those lists, and those that the user's flags name, such as a linker script. Throws InputError.
void note_tool_inputs(const std::filesystem::path& folder, const ProgramOptions& options);

}  // namespace fpusim::isa

// Text on its way to a compiler, and back from it to the user.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace fpusim::isa {

// Whether the tools would misread a source as it is saved.
bool needs_recoding(const std::filesystem::path& path);
// A first line for a copy of a source, which keeps the original's name in their messages.
std::string line_marker(const std::filesystem::path& path);

// A tool's output, cut short and made safe to show.
std::string abridged(std::string_view output);
// A linker's output, less the warnings that no author of Fortran can act on.
std::string without_fortran_noise(std::string_view output);

}  // namespace fpusim::isa

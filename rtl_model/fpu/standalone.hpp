// One design's RTL as a folder that stands alone: for other tools, or to be edited and then co-simulated.
#pragma once

#include <filesystem>
#include <optional>

#include "rtl_model/fpu/sources.hpp"

namespace fpusim::rtl {

// The sources, with the design as the top module's default parameters; a list of them; design.toml; and `more`.
// Throws InputError rather than replace a file that differs, which may hold someone's edits.
void write_standalone(const pipeline::Design& design, const std::filesystem::path& folder, Top top = Top::coprocessor,
                      const std::vector<SourceFile>& more = {});

// The design.toml of such a folder. Nothing for a plain copy of the sources.
std::optional<std::filesystem::path> design_file_in(const std::filesystem::path& folder);

}  // namespace fpusim::rtl

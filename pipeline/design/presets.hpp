// The presets, and those among them that have been corrected since version 0.1 was released.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/design/config.hpp"

namespace fpusim::pipeline {

// The TOML of one of preset_names(), or of a released_name().
std::optional<std::string_view> preset_text(std::string_view name);

// "rocket@0.1": the name by which a corrected preset can still be had as it was released.
std::string released_name(std::string_view preset);

// What version 0.1 made of a design, if that is built on a corrected preset. Nothing for any other design, and for one
// that has a newer key. Throws ImpossibleDesign if the design cannot be built on the released preset.
std::optional<Configuration> load_as_released(const std::string& name_or_file, const std::vector<Setting>& settings);

}  // namespace fpusim::pipeline

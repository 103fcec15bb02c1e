#include "pipeline/design/presets.hpp"

#include <filesystem>

namespace fpusim::pipeline {
namespace {

struct Preset {
  std::string_view file;
  std::string_view text;

  std::string name() const { return std::filesystem::path(file).stem(); }
};

constexpr Preset presets[] = {
#include "presets.inc"
};

constexpr Preset released_presets[] = {
#include "released_presets.inc"
};

}  // namespace

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const Preset& preset : presets) names.push_back(preset.name());
  return names;
}

std::optional<std::string_view> preset_text(std::string_view name) {
  for (const Preset& preset : presets) {
    if (preset.name() == name) return preset.text;
  }
  for (const Preset& preset : released_presets) {
    if (released_name(preset.name()) == name) return preset.text;
  }
  return std::nullopt;
}

std::string released_name(std::string_view preset) {
  return std::string{preset} + "@0.1";
}

}  // namespace fpusim::pipeline

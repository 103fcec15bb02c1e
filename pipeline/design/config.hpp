// Designs as users write them: presets, TOML files and --set.
//
//   const Design design = load_configuration("quad", {"fma.latency.f64=4", "fpu.bypass=false"}).design;
#pragma once

#include <string>
#include <vector>

#include "pipeline/design/design.hpp"
#include "support/error.hpp"

namespace fpusim::pipeline {

struct Configuration {
  std::string description;
  Design design;
  std::vector<std::string> warnings;  // of values and files that have no effect
  bool sets_xlen = false;
  Design base{};                   // as the preset or the file has it, before the settings
  std::string corrected_preset{};  // the one that the design is built on, if it has changed since version 0.1
  bool is_as_released = false;     // the design is built on that preset as version 0.1 had it
};

// Each value is allowed, but together they cannot be built.
struct ImpossibleDesign : InputError {
  ImpossibleDesign(const std::string& place, const std::string& why) : InputError(place + ": " + why), reason(why) {}

  std::string reason;
};

std::vector<std::string> preset_names();

// A preset or a file, then each KEY=VALUE in turn. Throws InputError or ImpossibleDesign. A design that version 0.1
// could load, but that conflicts with a preset corrected since, is built on that version's preset, with a warning.
Configuration load_configuration(const std::string& name_or_file, const std::vector<std::string>& settings = {});

// load_with_places is load_configuration for settings that did not come from --set, and so say where they are from.
struct Setting {
  std::string text;
  std::string place;  // starts any message about it
};
Configuration load_with_places(const std::string& name_or_file, const std::vector<Setting>& settings);

// Every key with its explanation, as a file that loads to the same design.
std::string to_toml(Design design);

// The settings that turn the default design, or `base`, into this one.
std::vector<std::string> to_settings(Design design);
std::vector<std::string> to_settings(Design design, Design base);

}  // namespace fpusim::pipeline

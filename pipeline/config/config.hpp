// Designs as users write them: presets, TOML files and --set.
//
//   const Design design = load_configuration("quad", {"fma.latency.f64=4", "fpu.bypass=false"}).design;
#pragma once

#include <string>
#include <vector>

#include "pipeline/design.hpp"

namespace fpusim::pipeline {

struct Configuration {
  std::string description;
  Design design;
  std::vector<std::string> warnings;  // of values and files that have no effect
};

std::vector<std::string> preset_names();

// A preset or a file, then each KEY=VALUE in turn. Throws InputError, also for a design that cannot be built.
Configuration load_configuration(const std::string& name_or_file, const std::vector<std::string>& settings = {});

// Every key with its explanation, as a file that loads to the same design.
std::string to_toml(Design design);

// The settings that turn the default design into this one.
std::vector<std::string> to_settings(Design design);

}  // namespace fpusim::pipeline

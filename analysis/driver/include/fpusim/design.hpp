// Which FPU and host to simulate, named as on the command line.
//
//   const fpusim::DesignSpec design{"u74", {"fma.latency=4"}};
#pragma once

#include <string>
#include <vector>

#include "support/error.hpp"  // InputError

namespace fpusim {

struct DesignSpec {
  std::string config{};                 // --config: a preset or a TOML file; the default design if empty
  std::vector<std::string> settings{};  // --set: each is KEY=VALUE, and they apply in order
};

struct DesignInfo {
  std::string description;
  std::string toml;                   // every key with its explanation: a file that loads to the same design
  std::vector<std::string> warnings;  // about values that have no effect
};

// Loads and checks a design without running anything. Throws InputError if it is wrong or cannot be built.
DesignInfo inspect_design(const DesignSpec& design);

// The names that DesignSpec::config takes besides files.
std::vector<std::string> design_presets();

}  // namespace fpusim

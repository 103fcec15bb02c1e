// The designs that are one step better than a given one: a cycle less of a latency, one more of a unit or a port, a
// table of twice the size. They follow from the table of keys, by the name of each key within its section.
#pragma once

#include <string>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

struct Step {
  std::string key;                    // that was changed; empty for an ideal
  std::string change;                 // for people: "fma.latency 6 to 5", "ideal branches"
  std::vector<std::string> settings;  // for --set; more than one where the key needs others to follow it
  Design design;
  bool is_of_fpu = false;
};

// Ideal branches and ideal memory, and then the steps in the order of the keys. Each design can be built, is unlike
// the others, and computes what this one does.
std::vector<Step> steps_from(const Design& design);

}  // namespace fpusim::pipeline

// What a design allows at best: the fewest cycles for a pass of a loop, and the most FLOP a cycle.
#pragma once

#include <optional>
#include <vector>

#include "analysis/profile/loops.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::analysis {

// A chain of instructions through registers, each of which waits for the one before, and the first for the last.
struct Recurrence {
  double cycles = 0;  // a pass
  int passes = 0;     // that the chain takes to come round
  std::vector<std::size_t> instructions;
};

// All are cycles a pass.
struct Bounds {
  std::optional<Recurrence> recurrence;  // the slowest on the loop's usual path
  pipeline::Unit busiest_unit = pipeline::Unit::none;
  double unit = 0;
  double issue = 0;
};

Bounds bounds_of(const Loop& loop, const Profile& profile, const pipeline::Design& design,
                 const pipeline::Rules& rules);

// Of the pipelined units, in the format in which the profile has the most FLOP.
double peak_flop_per_cycle(const Profile& profile, const pipeline::Design& design);

}  // namespace fpusim::analysis

#pragma once

#include <span>

#include "analysis/sweep/plan.hpp"
#include "support/json.hpp"

namespace fpusim::analysis::sweep {

// Times designs of one architecture on one execution of a program, unless that reads the cycle count. Gives each its
// counts as `run` does, and an "error" if the program failed. Gives nothing if its region.stop was set meanwhile.
std::vector<Json> time_together(const Workload& program, std::span<const pipeline::Design> designs);

}  // namespace fpusim::analysis::sweep

#pragma once

#include <string>
#include <vector>

#include "pipeline/design/design.hpp"
#include "traces/replay/replay.hpp"

namespace fpusim::analysis {

// What had to be assumed to time the log on this design, a sentence each.
std::vector<std::string> log_assumptions(const traces::Replay& replay, const pipeline::Design& design);

}  // namespace fpusim::analysis

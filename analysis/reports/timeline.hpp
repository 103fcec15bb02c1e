// A pipeline diagram in text: a line for each instruction, a column for each cycle.
#pragma once

#include <string>

#include "analysis/reports/windows.hpp"

namespace fpusim::analysis {

std::string timeline_text(const pipeline::Design& design, const Window& window);

}  // namespace fpusim::analysis

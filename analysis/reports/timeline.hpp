// A pipeline diagram in text: a line for each instruction, a column for each cycle.
#pragma once

#include <string>

#include "analysis/reports/windows.hpp"

namespace fpusim::analysis {

// A letter for each cycle after the issue: the first step of that cycle, in lower case if others share it.
std::string stage_letters(const pipeline::Design& design, const Issued& issued);

// "fp_dependency 5 on #12, write_port 1 on #11"
std::string describe(std::span<const Wait> waits);

std::string timeline_text(const pipeline::Design& design, const Window& window);

}  // namespace fpusim::analysis

// Tells what happened when a script was played.
#pragma once

#include "testbench/verify/bench.hpp"
#include "testbench/verify/results.hpp"

namespace fpusim::testbench::verify {

// A line for each step, and under it a wrong result beside the right one. In full, right results are shown too, and
// no step is left out of a long script.
std::vector<std::string> transcript(const Bench& bench, const Script& script, const Run& run, bool in_full);

// All but the replay command and the waveform.
Example example_of(const Bench& bench, const Script& script, const Run& run);

}  // namespace fpusim::testbench::verify

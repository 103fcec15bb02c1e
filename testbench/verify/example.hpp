// Tells what happened when a script was played.
#pragma once

#include "testbench/verify/bench.hpp"
#include "testbench/verify/results.hpp"

namespace fpusim::testbench::verify {

// A line for each step, and under it a wrong result beside the right one. In full, right results are shown too, and
// no step is left out of a long script.
std::vector<std::string> transcript(const Bench& bench, const Script& script, const Run& run, bool in_full);

// Plays the script again into a waveform. Returns whether that shows what `run` did. It may not after a random
// power-on, since a model that traces has more variables to fill from the same seed.
bool trace(Bench& bench, const Script& script, const Run& run, const std::filesystem::path& waveform);

// A finding's example. Its waveform, and its steps if they are many, go to files that start with `stem`, if any.
Example publish(Bench& bench, Script script, const std::filesystem::path& stem);

}  // namespace fpusim::testbench::verify

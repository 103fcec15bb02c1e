// Which exact results an operation cannot have, and why.
#pragma once

#include "testbench/coverage/bins.hpp"
#include "testbench/stimulus/rounder.hpp"

namespace fpusim::testbench {

// For a bin that holds the results of this sign in this region.
Verdict judge_region(const exact::Rounder& rounder, bool negative, const exact::Region& region);

// For a bin that holds many like it, with other leading bits: `example` is the one that needs the fewest.
Verdict judge_example(const exact::Rounder& rounder, bool negative, const exact::Region& example);

inline constexpr Verdict out_of_range = "the operands' exponents do not reach so far";

}  // namespace fpusim::testbench

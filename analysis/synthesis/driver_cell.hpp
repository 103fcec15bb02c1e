// Chooses the cell that drives a block's inputs.
#pragma once

#include <span>

#include "analysis/synthesis/liberty.hpp"

namespace fpusim::analysis {

// The buffer with the least area × delay, each into the same modest load. That passes over delay cells, which are small
// but weak, and over the large buffers. An inverter if there is no buffer; null if there is neither.
const LibertyStatement* best_driver(std::span<const LibertyStatement* const> cells,
                                    std::span<const LibertyStatement* const> templates);

}  // namespace fpusim::analysis

#pragma once

#include "analysis/sweep/sweep.hpp"

namespace fpusim::analysis::sweep {

// Run time against area as SVG, from one program's points, the quickest first. Those on the front are joined, and
// numbered by their place in the list.
std::string pareto_plot(const Plan& plan, const std::vector<const Point*>& ranking);

}  // namespace fpusim::analysis::sweep

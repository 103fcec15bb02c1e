// The report of every run: cycles by cause, the instruction mix, the use of the units and the host's counters.
#pragma once

#include <string>
#include <vector>

#include "analysis/reports/totals.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

std::string summary_text(const Totals& totals, const pipeline::Design& design);
Json summary_json(const Totals& totals, const pipeline::Design& design);
// The part of that which names the host.
Json host_json(const pipeline::Design& design);

// The causes that lost any cycles, worst first.
std::vector<host::Cause> worst_causes(const Cycles& cycles);

// Every cause with its cycles, so that a script need not test for a key.
Json stalls_json(const Cycles& cycles);

}  // namespace fpusim::analysis

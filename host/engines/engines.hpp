// The two ways to time a source on a design. Each runs the source to its end and returns the cycles taken.
#pragma once

#include <cstdint>

#include "host/events/events.hpp"
#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

// One pass over the records, with no simulation kernel. It alone can time walks, if they have Lookups::notes_for().
std::uint64_t run_fast(const Design& design, isa::Source& source, Observers observers);

// Cycle by cycle on the SystemC FPU, which computes every result. Throws Mismatch if one differs from its record.
std::uint64_t run_systemc(const Design& design, isa::Source& source, Observers observers);

}  // namespace fpusim::host

// The rows of the page's pipeline diagram.
#pragma once

#include "analysis/reports/windows.hpp"
#include "isa/symbols.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// All that `windows` has; and for each instruction in the lists of `result`, the run's JSON, the neighbourhood of an
// execution that shows what the list says of it. `firsts` may be null.
Json diagram_json(const Json& result, const pipeline::Design& design, const isa::Symbols& symbols,
                  const Windows& windows, const Firsts* firsts);

}  // namespace fpusim::analysis

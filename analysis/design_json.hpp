#pragma once

#include "analysis/json.hpp"
#include "pipeline/design.hpp"

namespace fpusim::analysis {

// Each key's full name and its value; one that may be a table by format always is.
Json to_json(pipeline::Design design);

}  // namespace fpusim::analysis

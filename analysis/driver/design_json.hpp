#pragma once

#include "pipeline/design/design.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// Each key's full name and its value; one that may be a table by format always is.
Json to_json(pipeline::Design design);

}  // namespace fpusim::analysis

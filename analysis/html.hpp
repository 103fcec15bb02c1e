// The HTML report: one page that needs no other file. Its layout and scripts are in analysis/page/.
#pragma once

#include <string>

#include "analysis/activity.hpp"
#include "analysis/json.hpp"
#include "analysis/windows.hpp"
#include "isa/symbols.hpp"

namespace fpusim::analysis {

// `result` is the run's JSON, with its hot spots and numerical profile.
std::string html_page(Json result, const pipeline::Design& design, const isa::Symbols& symbols,
                      const Activity& activity, const Windows& windows);

}  // namespace fpusim::analysis

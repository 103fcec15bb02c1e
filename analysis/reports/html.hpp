// The HTML report: one page that needs no other file. Its layout and scripts are in analysis/reports/page/.
#pragma once

#include <map>
#include <string>

#include "analysis/reports/activity.hpp"
#include "analysis/reports/windows.hpp"
#include "isa/symbols.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// A file of that folder, or of analysis/sweep/page/.
std::string_view page_file(std::string_view name);
// One of their pages, with the files and the `markup` that it names put in, and the data for its script.
std::string filled_page(std::string_view layout, const Json& data, std::map<std::string_view, std::string> markup = {});

// `result` is the run's JSON, with its hot spots and numerical profile. `firsts` may be null.
std::string html_page(Json result, const pipeline::Design& design, const isa::Symbols& symbols,
                      const Activity& activity, const Windows& windows, const Firsts* firsts);

}  // namespace fpusim::analysis

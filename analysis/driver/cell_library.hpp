// From the cells that a user names to the RTL or the gates that a command simulates. All throw InputError.
#pragma once

#include <fpusim/options.hpp>

#include "analysis/synthesis/flow.hpp"
#include "rtl_model/fpu/fpu_build.hpp"
#include "support/console.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// Refuses a library that was given in vain, without the option `needed`.
void refuse_library_without(const LibrarySpec& library, std::string_view needed);

Cells load_cells(const LibrarySpec& library, const Console& console);

// For a Flow: tells of each block that is being synthesized.
Flow::Notify synthesis_news(const Console& console);

// The RTL's sources, or else the netlist that they map to with these cells.
rtl::RtlChoice choose_rtl(bool netlist, const LibrarySpec& library, const Console& console);

Json to_json(const Library& library);

}  // namespace fpusim::analysis

// A first DUT file, guessed from the names and widths of a module's ports.
#pragma once

#include <span>
#include <string>

#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// The paths in `sources` are written as they are.
std::string draft_description(const Sources& sources, std::span<const Port> ports);

}  // namespace fpusim::testbench::verify

// Reads the keys by which a DUT file declares how a unit differs from the usual.
#pragma once

#include "support/toml.hpp"
#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// Both change only what the section names.
void read_departures(Section& section, Departures& departures, std::vector<Rounding>& modes);
void read_liberties(Section& section, Liberties& liberties);

}  // namespace fpusim::testbench::verify

// Reads the top module's ports from the C++ that Verilator makes of it.
#pragma once

#include <string_view>

#include "testbench/verify/dut.hpp"

namespace fpusim::testbench::verify {

// `code` has the model's header, where the widths are worked out whatever structs and parameters they come from; its
// code for tracing, which quotes the names in the order of the source; and its table of public symbols.
// An array of one dimension gives a port for each element. Larger arrays, inouts and reals are left out.
std::vector<Port> ports_in(std::string_view code);

// The array ports in that header whose direction is only in the table of symbols. These must be made public, and no
// other signal: Verilator 5.006 fails on a public genvar of a nested loop.
std::vector<std::string> undirected_ports_in(std::string_view header);

}  // namespace fpusim::testbench::verify

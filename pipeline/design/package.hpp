// The two SystemVerilog files that are generated from the tables in this folder.
#pragma once

#include <string>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

// Enums, widths, the tables of operations, units and cuts, and a function for each key. It is the same for any design.
inline constexpr const char* package_file_name = "fpu_pkg.sv";
std::string package_text();

// The parameter list of the top modules, with the design as its defaults.
inline constexpr const char* parameters_file_name = "fpu_parameters.svh";
std::string parameters_text(const Design& design);

}  // namespace fpusim::pipeline

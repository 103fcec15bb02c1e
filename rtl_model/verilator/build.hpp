#pragma once

#include "rtl_model/verilator/verilated.hpp"
#include "rtl_model/verilator/version.hpp"

namespace fpusim::rtl {

// The job's shared library in the cache, built now if it is not there.
std::filesystem::path build_library(const VerilatorJob& job);

// A configuration file for Verilator that puts these pins of the top module in a model's table of symbols.
std::string public_pins(std::string_view top, const std::vector<std::string>& pins);

// A file of rtl_model/verilator/model/, from inside the program.
SourceFile verilator_file(std::string_view name);

}  // namespace fpusim::rtl

// Reads the options that describe a program's surroundings. These throw InputError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim::isa {

// Adds NAME=VALUE, in place of any earlier value of that name.
void set_variable(std::vector<std::string>& environment, const std::string& variable);

// In hertz, from "1.5GHz", "800 MHz" or "1e9".
std::uint64_t parse_frequency(std::string_view text);

}  // namespace fpusim::isa

// How a DUT file writes pins, constants and Verilog definitions. A null table is an empty one.
#pragma once

#include "support/error.hpp"
#include "support/toml.hpp"
#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// Looks a name up, and blames the value for a wrong one.
template <class Thing>
Thing named(Thing (*look_up)(std::string_view), std::string_view name, const Entry& value) {
  try {
    return look_up(name);
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

PinName pin_from(const Entry& value);
std::vector<PinName> pins_from(const std::vector<Entry>& values);
std::vector<Constant> constants_from(const Entry* table);
// As Verilog would have them. Text is passed on as it is, so that it can be "8'hff".
std::vector<std::pair<std::string, std::string>> definitions_from(const Entry* table);

}  // namespace fpusim::testbench::verify

// Someone's RTL as a Unit.
#pragma once

#include <functional>
#include <memory>

#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// What Verilator says of the sources before anything is compiled.
struct Survey {
  std::string top;
  std::vector<Port> ports;  // with no data; in the order of their declarations
  std::vector<std::string> arguments;
  std::string digest;  // of all that Verilator read
};

// With no top named, the sources must have just one. Throws InputError, with Verilator's own errors.
Survey survey(const Sources& sources);

// The RTL is compiled at the first restart, and again with tracing if a waveform is ever wanted, since that slows a
// model down. `notify` gets a line for each slow step.
std::unique_ptr<Unit> verilated_unit(const Survey& survey, std::function<void(std::string_view)> notify = {});

}  // namespace fpusim::testbench::verify

// Someone's RTL as a Dut.
#pragma once

#include <functional>
#include <memory>

#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

// A message of Verilator's that did not stop it.
struct RtlWarning {
  std::string kind;      // "WIDTH"
  std::string headline;  // "unit.sv:3:5: Operator ASSIGN expects 8 bits..."
  std::string text;      // as Verilator printed it, with the lines that belong to it
};

// What Verilator says of the sources before anything is compiled.
struct Survey {
  std::string top;
  std::vector<Port> ports;  // with no data; in the order of their declarations
  std::vector<std::string> arguments;
  std::string digest{};                               // a digest of every file that Verilator read
  std::vector<std::filesystem::path> data_folders{};  // where a file that the RTL opens is looked for, in order
  std::vector<RtlWarning> warnings{};
};

// With no top named, the sources must have just one. Throws InputError, with Verilator's own errors.
Survey survey(const Sources& sources);

// A line for each kind of warning: the first, and how many more there are.
std::vector<std::string> summary_of(const std::vector<RtlWarning>& warnings);

// The RTL is compiled at the first restart, and again with tracing if a waveform is ever wanted, since that slows a
// model down. `notify` gets a line for each slow step.
std::unique_ptr<Dut> verilated_dut(const Survey& survey, std::function<void(std::string_view)> notify = {});

}  // namespace fpusim::testbench::verify

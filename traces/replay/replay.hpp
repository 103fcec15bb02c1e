// A Spike log as a program to time. Each FP result and flag in it is checked against the golden model on the way.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "support/line_reader.hpp"
#include "traces/check/findings.hpp"

namespace fpusim::traces {

// Its outcome is an exit with code 0 at the end of the log, whatever the findings.
class Replay : public isa::Program {
 public:
  // Counts of instructions of which the log leaves out what some hosts need.
  struct Unknowns {
    std::uint64_t addresses = 0;   // memory accesses
    std::uint64_t multiplies = 0;  // integer ones with an unknown operand
    std::uint64_t divides = 0;
  };

  virtual const Findings& findings() const = 0;
  // The listener is given each of findings().first_mismatches as soon as its line is read.
  virtual void on_mismatch(MismatchListener listener) = 0;
  virtual bool has_values() const = 0;  // and addresses
  virtual Unknowns unknowns() const = 0;
  // What had to be assumed because the log does not say, a sentence each, for the report.
  virtual std::vector<std::string> assumptions() const = 0;
};

// Reads up to the first instruction, and throws InputError if there is none. Where the log leaves XLEN in doubt, the
// architecture's holds if it was chosen, as 32 always was.
std::unique_ptr<Replay> open_log(LineReader lines, const isa::Architecture& architecture, bool xlen_is_chosen = false);

// Null if the program is executed, not replayed.
inline Replay* as_replay(isa::Program& program) {
  return dynamic_cast<Replay*>(&program);
}

inline const Replay* as_replay(const isa::Program& program) {
  return dynamic_cast<const Replay*>(&program);
}

}  // namespace fpusim::traces

// Ends a run at the first instruction that raises one of the chosen exception flags.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// Reads lists such as "invalid,overflow" or "all", as fflags bits. Throws InputError.
std::uint8_t parse_exceptions(const std::vector<std::string>& lists);

class ExceptionTrap final : public isa::Source {
 public:
  ExceptionTrap(isa::Source& source, std::uint8_t enabled) : source_(source), enabled_(enabled) {}

  // The trapped instruction is the last that it passes on.
  isa::Batch next(std::uint64_t cycle) override;

  bool taken() const { return culprit_.has_value(); }
  // These three describe a trap that was taken. The message: "overflow in fmul.d fa5, fa5, fa4 at pc 0x10634
  // (main+0x1c)".
  std::string message(const isa::Program& program) const;
  std::string values(const isa::Program& program) const;
  Json json(const isa::Program& program) const;

  // How many instructions had flags that are not known, as in a log without values.
  std::uint64_t unwatched() const { return unwatched_; }

 private:
  isa::Source& source_;
  std::uint8_t enabled_;
  std::optional<isa::Record> culprit_;
  std::uint64_t unwatched_ = 0;
};

}  // namespace fpusim::analysis

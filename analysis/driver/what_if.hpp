// --what-if: times the designs that are one step from a run's, and ranks them by the cycles that they save.
//
// The run itself comes first, since its counts show which steps cannot matter. The others then share an execution on
// each thread. If the run cannot be made again, because it came through a pipe or may change files, every step rides
// on the run itself.
#pragma once

#include <optional>

#include "analysis/driver/shared_timing.hpp"
#include "analysis/driver/simulate.hpp"
#include "analysis/profile/executed.hpp"
#include "pipeline/design/steps.hpp"
#include "support/descriptor.hpp"

namespace fpusim::analysis {

class WhatIf {
 public:
  explicit WhatIf(const RunSetup& setup);

  // The run must open its program with these, which keep a copy of what it reads.
  isa::ProgramOptions program_options() const;
  // Before the run, with the program's own architecture in the design. Gives what the run's walks must have.
  isa::Notes prepare(const pipeline::Design& design);
  void watch(const isa::Batch& batch);
  // After the run. The best change is also found for `line`.
  // Gives a warning in place of the figures if they cannot be had, and else nothing.
  std::string finish(const Totals& totals, const traces::Region& region, HotLine line);

  std::string text() const;
  Json json() const;

 private:
  struct Row {
    pipeline::Step step;
    std::uint64_t cycles = 0;
    std::uint64_t line_cycles = 0;
    std::string failure{};
  };

  std::vector<Timed> time_again(std::span<const pipeline::Design> designs, bool shares) const;
  std::string verdict(std::string_view subject, std::uint64_t before, std::uint64_t Row::*after) const;

  const RunSetup& setup_;
  bool is_piped_ = false;
  Descriptor input_copy_;

  pipeline::Design design_;
  std::vector<pipeline::Step> steps_;
  std::optional<SharedTiming> riders_;

  std::uint64_t cycles_ = 0;
  HotLine line_;
  std::vector<Row> rows_;  // the best first
};

}  // namespace fpusim::analysis

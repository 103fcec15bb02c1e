// The fast engine. Every hazard is settled at issue, oldest first, so an instruction's cycle follows from those before
// it, and one pass gives the cycles that the SystemC FPU and the RTL take.
#pragma once

#include <vector>

#include "pipeline/timing/host_timing.hpp"
#include "pipeline/timing/scoreboard.hpp"

namespace fpusim::pipeline {

class FastEngine {
 public:
  explicit FastEngine(const Design& design);

  // The events last until the next call. The empty batch that ends a run gives the last stall.
  Events time(const isa::Batch& batch);

  std::uint64_t cycle_count() const { return host_.cycle_count(); }
  std::uint64_t cycles() const { return host_.finished(); }

 private:
  template <bool DualIssue>
  void time_records(std::span<const isa::Record> records);

  template <bool DualIssue, Route Known>
  Issue time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index);

  template <Route Known, class Wait>
  std::uint64_t pass_fpu(const isa::Instruction& instruction, const Rule& rule, bool held, std::uint64_t cycle,
                         const Wait& wait) const;
  template <Route Known>
  bool joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const;

  Design design_;
  Rules rules_;
  HostTiming host_;
  Scoreboard scoreboard_;
  int read_delay_;
  std::array<std::uint64_t, isa::register_count> loaded_{};  // the cycle from which a load's data can be read
  std::uint64_t next_cycle_ = 0;

  // With dual issue: the instruction that is alone in the last cycle, if one is.
  bool lane_free_ = false;
  isa::Instruction last_;
  bool last_redirects_ = false;

  std::vector<Issue> issues_;
  StallLog log_;
};

}  // namespace fpusim::pipeline

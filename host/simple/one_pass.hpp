// Every hazard is settled at issue, oldest first, so an instruction's cycle follows from those before it, and one pass
// gives the cycles that the SystemC FPU and the RTL take.
#pragma once

#include <optional>
#include <string>

#include "host/simple/host_timing.hpp"
#include "pipeline/timing/scoreboard.hpp"

namespace fpusim::pipeline {

class OnePass {
 public:
  explicit OnePass(const Design& design);

  // Times records[first] up to records[last - 1], into the same places of `issues`.
  void time(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues);
  // Waits for everything, before the first record of a batch.
  void drain();

  StallLog& log() { return log_; }
  // What its timing depends on beside its own fields, as a few bits; nothing if there is no such thing.
  std::optional<std::uint8_t> circumstances(const isa::Record& record) const;

  // All that the timing of later instructions depends on, but for a data cache, counted from the last issue.
  std::string save();
  void restore(std::string_view saved, std::uint64_t next_cycle);

  std::uint64_t next_cycle() const { return next_cycle_; }
  std::uint64_t cycle_count() const { return host_.cycle_count(); }
  std::uint64_t cycles() const { return host_.finished(); }

 private:
  template <bool DualIssue>
  void time_records(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues);

  template <bool DualIssue, Route Known>
  Issue time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index);

  template <Route Known, class Wait>
  std::uint64_t pass_fpu(const isa::Instruction& instruction, const Rule& rule, bool held, std::uint64_t cycle,
                         const Wait& wait) const;
  template <Route Known>
  bool joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const;

  void transfer(auto& snapshot);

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

  StallLog log_;
};

}  // namespace fpusim::pipeline

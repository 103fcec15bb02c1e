// Every hazard is settled at issue, oldest first, so an instruction's cycle follows from those before it, and one pass
// gives the cycles that the SystemC FPU and the RTL take.
#pragma once

#include <optional>

#include "host/engines/timer.hpp"
#include "host/parts/lookups.hpp"
#include "host/simple/fpu_timing.hpp"
#include "host/simple/stage_timer.hpp"

namespace fpusim::host {

class OnePass final : public Timer, private Resumable {
 public:
  OnePass(const Design& design, Details details);

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override { return host_.cycle_count(); }
  std::uint64_t cycles() const override { return host_.finished(); }
  // No report draws this host's stage times, so their state is never saved.
  Resumable* resumable() override { return stage_timer_ ? nullptr : this; }

 private:
  void transfer(Snapshot& snapshot) override;
  Lookups& lookups() override { return lookups_; }
  std::uint64_t next_cycle() const override { return next_cycle_; }
  Counters& own_counters() override { return own_counters_; }

  // `holders` is holders_, or a NoHolders if no producer is wanted.
  template <bool DualIssue>
  void time_records(std::span<const isa::Record> records, auto& holders);

  template <bool DualIssue, Route Known>
  Issue time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index,
                    auto& holders);

  template <Route Known>
  bool joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const;

  bool dual_issue_;
  Rules rules_;
  Counters counters_;  // all are counted in the lookups
  Counters own_counters_;
  Lookups lookups_;
  HostTiming host_;
  FpuTiming fpu_;
  Holders holders_;
  std::uint64_t next_cycle_ = 0;

  // With dual issue: whether the last instruction has its cycle to itself so far, and which instruction that is.
  bool slot_free_ = false;
  isa::Instruction last_;
  bool last_redirects_ = false;

  StallLog log_;
  std::vector<Issue> issues_;  // never shrinks
  std::optional<StageTimer> stage_timer_;
};

}  // namespace fpusim::host

// Every hazard is settled at issue, oldest first, so an instruction's cycle follows from those before it, and one pass
// gives the cycles that the SystemC FPU and the RTL take.
#pragma once

#include <optional>
#include <string>

#include "host/simple/fpu_timing.hpp"

namespace fpusim::host {

class OnePass {
 public:
  OnePass(const Design& design, bool names_producers);

  // Times records[first] up to records[last - 1], into the same places of `issues`.
  void time(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues);
  // Waits until every instruction has finished. The stall is charged to the first record of the next batch.
  void drain();

  StallLog& log() { return log_; }
  // What a record's timing depends on besides its kind, format and registers, as a few bits: the effect of its
  // operands' values, or whether its CSR holds the flags. Empty if the timing depends on nothing more.
  std::optional<std::uint8_t> circumstances(const isa::Record& record) const;

  // The state that later instructions' events depend on, except the data cache. Cycles count from the last issue.
  std::string save();
  void restore(std::string_view saved, std::uint64_t next_cycle);

  std::uint64_t next_cycle() const { return next_cycle_; }
  std::uint64_t cycle_count() const { return host_.cycle_count(); }
  std::uint64_t cycles() const { return host_.finished(); }
  const Counters& counters() const { return host_.counters(); }

 private:
  // `holders` is holders_, or a NoHolders if no producer is wanted.
  template <bool DualIssue>
  void time_records(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues, auto& holders);

  template <bool DualIssue, Route Known>
  Issue time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index,
                    auto& holders);

  template <Route Known>
  bool joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const;

  void transfer(auto& snapshot);

  bool dual_issue_;
  Rules rules_;
  HostTiming host_;
  FpuTiming fpu_;
  Holders holders_;
  std::uint64_t next_cycle_ = 0;

  // With dual issue: whether the last instruction has its cycle to itself so far, and which instruction that is.
  bool slot_free_ = false;
  isa::Instruction last_;
  bool last_redirects_ = false;

  StallLog log_;
};

}  // namespace fpusim::host

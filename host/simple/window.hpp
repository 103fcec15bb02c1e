// The host's view of a source: the next few records, and the events of those that have issued.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "host/events/stall_log.hpp"
#include "host/simple/stage_timer.hpp"

namespace fpusim::host {

class Window {
 public:
  Window(isa::Source& source, Observers observers, const Counters& counters)
      : source_(source), observers_(observers), counters_(counters) {
    if (needs_of(observers).times) stage_timer_.emplace();
  }

  // Reads on until `count` records wait, or the source ends, or a new state or a read of the cycle count comes first.
  void fill(std::size_t count, std::uint64_t cycle_count) {
    while (records_.size() - head() < count && may_read()) read(cycle_count);
  }

  // The record `ahead` places behind the oldest. Null if it has not been read, or if a new state must come first.
  const isa::Record* peek(std::size_t ahead) const {
    const std::size_t index = head() + ahead;
    return index < records_.size() && (!state_ || index < state_at_) ? &records_[index] : nullptr;
  }

  // Call it when peek(0) is null. Gives the state that the FPU must hold before the run goes on, or none at the end.
  std::optional<isa::FpState> take_state() {
    return head() < records_.size() ? std::exchange(state_, std::nullopt) : std::nullopt;
  }

  void issue(const Issue& issue) { issues_.push_back(issue); }

  // The oldest waiting record's index in log(), and its number in the run.
  std::size_t head() const { return issues_.size(); }
  std::uint64_t number() const { return flushed_ + head(); }
  StallLog& log() { return log_; }
  void count_frozen_cycle() { ++frozen_; }

  // Hands the observers what has happened since the last time.
  void flush();
  // As flush(), for a run that failed: leaves out the stalls of the instruction that never issued.
  void flush_cut_short();

 private:
  bool may_read() const { return !ended_ && (head() == records_.size() || (!state_ && !cycle_read_follows_)); }
  void read(std::uint64_t cycle_count);

  isa::Source& source_;
  Observers observers_;
  const Counters& counters_;
  std::vector<isa::Record> records_;
  std::vector<Issue> issues_;
  StallLog log_;
  std::optional<StageTimer> stage_timer_;
  std::uint64_t flushed_ = 0;
  std::uint64_t frozen_ = 0;
  std::optional<isa::FpState> state_{std::in_place};  // the registers have no reset, so the first is all zeros
  std::size_t state_at_ = 0;
  bool cycle_read_follows_ = false;
  bool ended_ = false;
  bool flushing_ = false;  // stays set if an observer threw
};

}  // namespace fpusim::host

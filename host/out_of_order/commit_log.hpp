// The events of the instructions that commit, and the reason for each cycle in which none does.
#pragma once

#include "host/out_of_order/in_flight.hpp"

namespace fpusim::host {

class CommitLog {
 public:
  explicit CommitLog(Details details) : details_(details) {}

  void begin_batch();
  Events events(std::span<const isa::Record> committed, const Counters& counters);

  // Before an entry of the reorder buffer commits: accounts for the cycles since the last commit, by what its slowest
  // instruction waited for. `older` instructions of the entry come before that one.
  void explain_wait(const InFlight& slowest, std::size_t older, std::uint64_t cycle) {
    if (cycle > first_idle_) add_stalls(slowest, issues_.size() + older, cycle);
  }
  void add(const InFlight& op, std::uint64_t cycle);

  // Until every committed instruction has finished, and the one that is last to.
  const Hold& finished() const { return finished_; }
  // The first cycle with no commit and no unfinished instruction.
  std::uint64_t emptied() const { return std::max(first_idle_, finished_.until); }
  // Accounts for the cycles until then. `next` is the number of the next instruction.
  void drain(std::uint64_t next);

 private:
  void add_stalls(const InFlight& op, std::size_t index, std::uint64_t cycle);

  Details details_;
  std::uint64_t first_idle_ = 0;  // the cycle after the last commit or drain
  int slot_ = 0;
  Hold finished_;
  StallLog log_;
  std::vector<Issue> issues_;
  std::vector<StageTimes> times_;
};

inline void CommitLog::add(const InFlight& op, std::uint64_t cycle) {
  slot_ = cycle >= first_idle_ ? 0 : slot_ + 1;
  first_idle_ = cycle + 1;
  if (op.finishes >= finished_.until) finished_ = {op.finishes, Cause::drain, op.number};
  Issue& issue = issues_.emplace_back(op.issue);
  issue.slot = static_cast<std::uint8_t>(slot_);
  issue.marks |= op.fetch_marks;
  if (details_.times) times_.push_back({op.fetch, op.dispatched.until, std::max(cycle, finished_.until)});
}

}  // namespace fpusim::host

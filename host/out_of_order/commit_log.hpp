// The events of the instructions that commit, and the reason for each cycle in which none does.
#pragma once

#include "host/out_of_order/in_flight.hpp"

namespace fpusim::host {

class CommitLog {
 public:
  explicit CommitLog(Details details) : details_(details) {}

  // For the events of so many instructions at most.
  void begin_batch(std::size_t most);
  Events events(std::span<const isa::Record> committed, const Counters& counters);

  // Before the first entry of the reorder buffer commits in a cycle: accounts for the cycles since the last commit, by
  // what its slowest instruction waited for. `older` instructions of the entry come before that one.
  void begin_cycle(const InFlight& slowest, std::size_t older, std::uint64_t cycle) {
    if (cycle > first_idle_) add_stalls(slowest, count() + older, cycle);
    first_idle_ = cycle + 1;
  }
  // `slot` instructions have committed before it in the cycle.
  void add(const InFlight& op, int slot, std::uint64_t cycle);

  // Until every committed instruction has finished, and the one that is last to.
  const Hold& finished() const { return finished_; }
  // The first cycle with no commit and no unfinished instruction.
  std::uint64_t emptied() const { return std::max(first_idle_, finished_.until); }
  // Accounts for the cycles until then. `next` is the number of the next instruction.
  void drain(std::uint64_t next);

 private:
  std::size_t count() const { return next_issue_ - issues_.data(); }
  [[gnu::noinline]] void add_stalls(const InFlight& op, std::size_t index, std::uint64_t cycle);

  Details details_;
  std::uint64_t first_idle_ = 0;  // the cycle after the last commit or drain
  Hold finished_{.cause = Cause::drain};
  StallLog log_;
  std::vector<Issue> issues_;  // long enough for the batch
  Issue* next_issue_ = nullptr;
  std::vector<StageTimes> times_;
};

inline void CommitLog::add(const InFlight& op, int slot, std::uint64_t cycle) {
  if (op.finishes >= finished_.until) {
    finished_.until = op.finishes;
    finished_.producer = op.number;
  }
  Issue& issue = *next_issue_++ = op.issue;
  issue.slot = static_cast<std::uint8_t>(slot);
  if (details_.times) [[unlikely]] {
    times_.push_back({op.fetch, op.dispatched, std::max(cycle, finished_.until)});
  }
}

}  // namespace fpusim::host

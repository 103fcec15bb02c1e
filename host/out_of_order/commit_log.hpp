// The events of the instructions that commit, and the reason for each cycle in which none does.
#pragma once

#include <optional>

#include "host/out_of_order/backlog.hpp"
#include "host/out_of_order/in_flight.hpp"

namespace fpusim::host {

class CommitLog {
 public:
  explicit CommitLog(Details details) : details_(details) {}

  // The batch has so many instructions, and the next to commit is `oldest`.
  void begin_batch(std::size_t count, std::uint64_t oldest);
  Events events(std::span<const isa::Record> committed, const Counters& other_counters, bool ends_run);

  // An issue is logged at once, and not kept until the commit, so that it is no part of the core's state.
  void add_issue(InFlight& op, std::uint64_t cycle, int latency, int interval, Unit unit = Unit::none,
                 Marks marks = 0) {
    op.issued = cycle;
    op.access_marks = marks;
    issues_[op.number] = {cycle, static_cast<std::uint16_t>(latency),       static_cast<std::uint16_t>(interval), unit,
                          0,     static_cast<Marks>(op.fetch_marks | marks)};
  }

  // Before the first entry of the reorder buffer commits in a cycle: accounts for the cycles since the last commit, by
  // what its slowest instruction waited for.
  void begin_cycle(const InFlight& slowest, std::uint64_t cycle) {
    if (cycle > first_idle_) add_stalls(slowest, cycle);
    first_idle_ = cycle + 1;
  }
  // `slot` instructions have committed before it in the cycle.
  void add_commit(const InFlight& op, int slot, std::uint64_t cycle);
  // What the core counts itself.
  Counters& counters() { return counters_; }

  // The cycle after the last commit or drain.
  std::uint64_t first_idle() const { return first_idle_; }
  // Whatever the instruction waited for, an issue by this cycle would not put its commit off.
  std::uint64_t last_harmless_issue(const InFlight& op) const { return first_idle_ - to_commit(op); }
  // Until every committed instruction has finished, and the one that is last to.
  const Hold& finished() const { return finished_; }
  // The first cycle with no commit and no unfinished instruction.
  std::uint64_t emptied() const { return std::max(first_idle_, finished_.until); }
  // Accounts for the cycles until then. `next` is the number of the next instruction.
  void drain(std::uint64_t next);

  // What was logged in a stretch of cycles. Cycles and instructions are counted from the position at its start.
  struct Excerpt {
    std::vector<Issue> issues;
    std::vector<std::uint16_t> issued;  // whose those are
    std::vector<std::uint8_t> slots;    // of the commits, up to the last whose issue is not among those
    std::uint64_t committed = 0;
    std::vector<Stall> stalls;
    std::vector<StageTimes> times;
    std::vector<std::pair<Counter, std::uint32_t>> counts;

    std::size_t bytes() const;
  };
  struct Bookmark {
    Position start;
    std::size_t stalls;
    Counters counters;
  };

  Bookmark bookmark(Position present) const { return {present, log_.stalls().size(), counters_}; }
  // Since a bookmark in this batch. By now so many of the run's instructions have committed, and have been fetched.
  Excerpt excerpt(const Bookmark& since, std::uint64_t committed, std::uint64_t fetched) const;
  // Logs the same again from another position. The state that transfer() lists stays as it is.
  void repeat(const Excerpt& excerpt, Position start);

  // Unless the last instruction to finish may have done so already, it does not matter which was last so far.
  void transfer(Snapshot& snapshot, bool may_have_finished) {
    snapshot.any_cycle(first_idle_);
    if (transfer_finish(snapshot, finished_.until, may_have_finished)) snapshot.producer(finished_.producer);
  }
  static bool transfer_finish(Snapshot& snapshot, std::uint64_t& cycle, bool may_have_finished) {
    if (may_have_finished) snapshot.any_cycle(cycle);
    return may_have_finished || snapshot.cycle(cycle);
  }

 private:
  // The least cycles from an issue to the commit.
  static int to_commit(const InFlight& op) { return 1 + op.plan.least_latency; }
  [[gnu::noinline]] void add_stalls(const InFlight& op, std::uint64_t cycle);

  Details details_;
  std::uint64_t first_idle_ = 0;
  Hold finished_{.cause = Cause::drain};

  std::uint64_t first_ = 0;  // the number of the first instruction of the batch's events
  Backlog<Issue> issues_;
  StallLog log_;
  std::optional<Stall> postponed_;  // a drain, until the batch in which the instruction that waited for it commits
  std::vector<StageTimes> times_;
  Counters counters_;
  Counters all_counters_;
};

inline void CommitLog::add_commit(const InFlight& op, int slot, std::uint64_t cycle) {
  if (op.finishes >= finished_.until) {
    finished_.until = op.finishes;
    finished_.producer = op.number;
  }
  issues_[op.number].slot = static_cast<std::uint8_t>(slot);
  if (details_.times) [[unlikely]] {
    times_.push_back({op.fetch, op.dispatched, std::max(cycle, finished_.until)});
  }
}

}  // namespace fpusim::host

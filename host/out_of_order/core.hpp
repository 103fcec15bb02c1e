// The out-of-order core: it renames registers, issues the oldest ready instructions first, and commits in order.
//
// It is stepped a cycle at a time, and skips the cycles in which nothing can change. Instructions on a wrong path are
// not executed: dispatch waits for as long as they would have taken.
//
// What it does follows from its state and from the answers that it gets in a Dialogue, and from nothing else. Any
// member that outlasts a cycle must be in transfer().
#pragma once

#include "host/out_of_order/commit_log.hpp"
#include "host/out_of_order/execution_units.hpp"
#include "host/out_of_order/fetcher.hpp"
#include "host/out_of_order/renamer.hpp"

namespace fpusim::host {

class OutOfOrderCore {
 public:
  // The design's sizes must be filled in.
  OutOfOrderCore(const Design& design, Details details, const Backlog<isa::Record>& records, ClusterPort& cluster,
                 Dialogue& dialogue, CommitLog& log);

  // Counts of the run's instructions.
  struct Goal {
    std::uint64_t received;  // no more may be dispatched
    std::uint64_t dispatched = 0;
    std::uint64_t committed = 0;
  };

  // Runs whole cycles until it has reached the goal.
  void run(Goal goal);
  // With an empty window.
  void pass_to(std::uint64_t cycle);

  Position position() const { return {window_.oldest(), cycle_}; }
  std::uint64_t dispatched() const { return window_.next(); }
  std::uint64_t fetched() const { return window_.fetched(); }
  // Whether the last group that was dispatched has an instruction that may go back to an earlier one.
  bool may_have_looped() const { return may_have_looped_; }

  bool can_save() const { return cluster_.can_transfer() && log_.first_idle() > Snapshot::first_base; }
  std::string save();
  void restore(const char* saved, Position position);

 private:
  // The instructions that are dispatched in one cycle, and what they take.
  struct Group {
    int count = 0;
    Room room{};
    QueueCounts queue_entries{};
  };

  void free_what_is_due(std::uint64_t cycle);
  std::uint64_t next_change();

  // The phases of a cycle. Each returns whether it changed anything.
  bool commit();
  bool issue();
  bool dispatch();

  void commit_one(const InFlight& op, int slot);
  void squash_after(const InFlight& op);
  void refetch_after(const InFlight& op, Cause cause);

  void finish_step(InFlight& op);
  void deliver(InFlight& reader, SourceKind source, const Result& value);

  Group admit_group();
  Group cut_short(const Group& group);
  void fetch(InFlight& op);
  bool waits_for(const Wait& wait);
  bool may_run_alone(const InFlight& op);
  void dispatch_one(InFlight& op, bool follows_move);
  void read_sources(InFlight& op, bool follows_move);
  Cause cause_of_running_alone(const InFlight& op) const;
  void run_alone(InFlight& op);

  void transfer(Snapshot& snapshot, std::uint64_t oldest);
  void transfer_fetch(Snapshot& snapshot, InFlight& op);
  void transfer_dispatch(Snapshot& snapshot, InFlight& op, bool all_have_issued);
  void transfer_waits(Snapshot& snapshot, InFlight& op) const;

  Design design_;
  pipeline::OutOfOrder core_;
  Details details_;
  int group_size_;  // the most instructions that leave the front end together
  const Backlog<isa::Record>& records_;
  ClusterPort& cluster_;
  Dialogue& dialogue_;
  CommitLog& log_;

  Fetcher fetcher_;
  Plans plans_;
  ReorderBuffer window_;
  Calendar calendar_;
  Renamer renamer_;
  IssueQueues queues_;
  ExecutionUnits units_;

  std::uint64_t cycle_ = 0;
  Room free_;
  Room awaited_room_;                    // with less than this free, the next group is known not to go
  Wait resumes_;                         // dispatch, after a misprediction or a flush
  Wait dispatch_wait_{0, Cause::fetch};  // what the next instruction to dispatch last waited for

  std::uint64_t received_ = 0;
  bool may_have_looped_ = false;
};

}  // namespace fpusim::host

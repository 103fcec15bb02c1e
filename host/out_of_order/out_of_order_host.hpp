// The out-of-order host: it renames registers, issues the oldest ready instructions first, and commits in order.
//
// It is stepped a cycle at a time, and skips the cycles in which nothing can change. Instructions on a wrong path are
// not executed: dispatch waits for as long as they would have taken.
#pragma once

#include "host/engines/timer.hpp"
#include "host/out_of_order/commit_log.hpp"
#include "host/out_of_order/execution_units.hpp"
#include "host/out_of_order/load_store_unit.hpp"
#include "host/out_of_order/renamer.hpp"
#include "host/parts/fp_forwarding.hpp"
#include "host/parts/front_end.hpp"

namespace fpusim::host {

class OutOfOrderHost final : public Timer {
 public:
  OutOfOrderHost(const Design& design, Details details, ClusterPort& cluster);

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override { return log_.emptied(); }
  std::uint64_t cycles() const override { return log_.emptied(); }

 private:
  // The instructions that are dispatched in one cycle, and what they take.
  struct Group {
    int count = 0;
    Room room{};
    QueueCounts queue_entries{};
  };

  void run_until(std::uint64_t dispatched, std::uint64_t committed);
  void pass_to(std::uint64_t cycle);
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
  static void deliver(InFlight& reader, Source source, const Result& value);

  Group admit_group();
  Group cut_short(const Group& group);
  void fetch(InFlight& op);
  bool waits_for(const Wait& wait);
  bool may_run_alone(const InFlight& op);
  void dispatch_one(InFlight& op, bool follows_move);
  void read_sources(InFlight& op, bool follows_move);
  void run_alone(InFlight& op);

  Design design_;
  pipeline::OutOfOrder core_;
  int group_size_;  // the most instructions that leave the front end together
  ClusterPort& cluster_;

  Counters counters_;
  Lookups lookups_;
  FrontEnd front_end_;
  Plans plans_;
  ReorderBuffer window_;
  Calendar calendar_;
  Renamer renamer_;
  FpForwarding forwarding_;
  IssueQueues queues_;
  ExecutionUnits units_;
  LoadStoreUnit accesses_;
  CommitLog log_;

  std::uint64_t cycle_ = 0;
  std::uint64_t end_ = 0;    // the number of the first instruction that may not be dispatched for now
  std::uint64_t taken_ = 0;  // instructions that have left the front end; flushed ones do not pass it again
  Room free_;
  Room awaited_room_;                    // with less than this free, the next group is known not to go
  Wait resumes_;                         // dispatch, after a misprediction or a flush
  Wait dispatch_wait_{0, Cause::fetch};  // what the next instruction to dispatch last waited for
};

}  // namespace fpusim::host

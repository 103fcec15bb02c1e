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
  void run_until_committed(std::uint64_t end);
  void step();
  std::uint64_t next_change();

  // The phases of a cycle. Each returns whether it moved an instruction.
  bool commit();
  bool issue();
  bool dispatch();

  void commit_one(const InFlight& op);
  void refetch_after(const InFlight& op, Cause cause);

  Attempt issue_one(InFlight& op);
  void publish(InFlight& op);
  void deliver(InFlight& reader, int source, const Result& value) const;

  int admit_group();
  bool may_run_alone(const InFlight& op);
  void dispatch_one(InFlight& op);
  InFlight& fetch_next();
  bool waits_for(const Hold& hold);
  void read_sources(InFlight& op);
  void run_alone(InFlight& op);

  Design design_;
  pipeline::OutOfOrder core_;
  int group_size_;  // the most instructions that leave the front end together
  ClusterPort& cluster_;

  Counters counters_;
  Memory memory_;
  FrontEnd front_end_;
  ReorderBuffer window_;
  Renamer renamer_;
  FpForwarding forwarding_;
  IssueQueues queues_;
  ExecutionUnits units_;
  LoadStoreUnit accesses_;
  CommitLog log_;
  Progress no_progress_;  // copying one is faster than the block fill that builds one

  std::uint64_t cycle_ = 0;
  std::uint64_t end_ = 0;    // the number of the first instruction that may not be dispatched for now
  std::uint64_t taken_ = 0;  // instructions that have left the front end; flushed ones do not pass it again
  Hold resumes_;             // dispatch, after a misprediction or a flush
  Hold dispatch_wait_{.cause = Cause::fetch};  // what the next instruction to dispatch last waited for
};

}  // namespace fpusim::host

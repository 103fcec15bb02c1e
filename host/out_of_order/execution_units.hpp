// What a micro-op does in its pipe: integer arithmetic, an offer to the FPU, or an access to memory.
#pragma once

#include "host/out_of_order/commit_log.hpp"
#include "host/out_of_order/dialogue.hpp"
#include "host/out_of_order/issue_queues.hpp"

namespace fpusim::host {

class ExecutionUnits {
 public:
  ExecutionUnits(const Design& design, Details details, const Backlog<isa::Record>& records, ReorderBuffer& window,
                 ClusterPort& cluster, Dialogue& dialogue, CommitLog& log);

  // For each instruction in program order. Entries of the load queue are given in that order.
  void note_dispatch(InFlight& op) {
    if (op.plan.works[0] != Work::load) return;
    op.older_loads = dispatched_loads_++;
    op.parked_on = nobody;
  }
  void commit_load() { ++committed_loads_; }
  void squash() { dispatched_loads_ = committed_loads_; }

  // If the instruction's present step issues, this fills in that step's result and completion.
  Attempt issue(InFlight& op, std::uint64_t cycle) {
    if (op.work != Work::alu && op.work != Work::branch) return issue_longer(op, cycle);
    run_integer(op, cycle, 1, 1);
    op.completes = cycle + op.plan.least_latency;
    return {};
  }

  // A restore must go on with note_dispatch().
  void transfer(Snapshot& snapshot);

 private:
  Attempt issue_longer(InFlight& op, std::uint64_t cycle);
  Attempt issue_load(InFlight& load, std::uint64_t cycle);
  Attempt issue_store(InFlight& store, std::uint64_t cycle);
  bool still_waits(const InFlight& load) const;
  [[gnu::noinline]] Attempt multiply_or_divide(InFlight& op, std::uint64_t cycle);
  Attempt offer(InFlight& op, std::uint64_t cycle);
  void run_fp(InFlight& op, std::uint64_t cycle, int latency) const;

  void run_integer(InFlight& op, std::uint64_t cycle, int latency, int interval) const {
    log_.add_issue(op, cycle, latency, interval);
    op.set_result(cycle + latency, Cause::integer_dependency);
    op.finishes = cycle + latency;
    op.completes = design_.out_of_order.early_commit ? cycle + 1 : op.finishes;
  }

  Design design_;
  bool names_holders_;
  const Backlog<isa::Record>& records_;
  ReorderBuffer& window_;
  ClusterPort& cluster_;
  Dialogue& dialogue_;
  CommitLog& log_;
  int access_depth_;
  int move_in_latency_;  // of the moves of a split conversion, which are timed as fmv is
  int move_out_latency_;

  Wait multiplier_;
  Wait integer_divider_;
  std::vector<Wait> fp_dividers_;  // known to the host, so that waiting divides need not ask in every cycle
  std::uint64_t dispatched_loads_ = 0;
  std::uint64_t committed_loads_ = 0;
};

}  // namespace fpusim::host

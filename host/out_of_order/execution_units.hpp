// What a micro-op does in its pipe, unless it is a load or a store: integer arithmetic, or an offer to the FPU.
#pragma once

#include "host/engines/cluster_port.hpp"
#include "host/out_of_order/issue_queues.hpp"
#include "host/parts/integer_units.hpp"

namespace fpusim::host {

class ExecutionUnits {
 public:
  ExecutionUnits(const Design& design, Details details, ClusterPort& cluster);

  // If the instruction's present step issues, this fills in that step's result and completion.
  Attempt issue(InFlight& op, std::uint64_t cycle) {
    if (op.work != Work::alu && op.work != Work::branch) return issue_longer(op, cycle);
    run_integer(op, cycle, 1, 1);
    op.completes = cycle + op.plan.least_latency;
    return {};
  }

 private:
  Attempt issue_longer(InFlight& op, std::uint64_t cycle);
  [[gnu::noinline]] Attempt multiply_or_divide(InFlight& op, std::uint64_t cycle);
  Attempt offer(InFlight& op, std::uint64_t cycle);
  void run_fp(InFlight& op, std::uint64_t cycle, int latency) const;

  void run_integer(InFlight& op, std::uint64_t cycle, int latency, int interval) const {
    op.set_issue(cycle, latency, interval);
    op.set_result(cycle + latency, Cause::integer_dependency);
    op.finishes = cycle + latency;
    op.completes = design_.out_of_order.early_commit ? cycle + 1 : op.finishes;
  }

  Design design_;
  bool names_holders_;
  ClusterPort& cluster_;
  MultiplyDivide multiply_divide_;
  int move_in_latency_;  // of the moves of a split conversion, which are timed as fmv is
  int move_out_latency_;
  Wait multiplier_;
  Wait integer_divider_;
  std::vector<Wait> fp_dividers_;  // known to the host, so that waiting divides need not ask in every cycle
};

}  // namespace fpusim::host

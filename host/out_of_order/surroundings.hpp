// All that the out-of-order core takes from tables, addresses and operands: the caches, the predictors, the queues of
// loads and stores, and the units whose time depends on their operands.
#pragma once

#include "host/engines/cluster_port.hpp"
#include "host/out_of_order/load_store_unit.hpp"
#include "host/out_of_order/runs.hpp"
#include "host/parts/branch_unit.hpp"
#include "host/parts/fp_forwarding.hpp"
#include "host/parts/integer_units.hpp"

namespace fpusim::host {

// What a question is about.
struct Occasion {
  std::uint64_t number;  // of an instruction in the run
  std::uint64_t cycle;
  int detail = 0;  // small
};

class Surroundings {
 public:
  Surroundings(const Design& design, ClusterPort& cluster, const Backlog<isa::Record>& records);

  // The core reads these two from the records. They are asked only so that the answers are known to be the same.
  RunAnswer name_run(Occasion first) { return runs_.name(&records_[first.number]); }
  std::uint32_t time_operands(Occasion op);

  // The cycles that a fetch loses. The detail is its address less the instruction's.
  int fetch(Occasion op) { return memory_.fetch(records_[op.number].pc + op.detail, fetch_bytes_); }
  // The detail is how many blocks have been fetched since the last such question.
  Steering steer(Occasion op);
  // A conditional branch has issued.
  void resolve(Occasion branch) { branches_.resolve(older_branches_[branch.number], branch.cycle); }
  // With Zfinx, for every instruction once: whether its addend may be late.
  bool pass_registers(Occasion op);

  void predict_dependence(Occasion load) { accesses_.predict_dependence(load.number); }
  void dispatch_store(Occasion store) { accesses_.dispatch_store(store.number); }
  // The cycle is that in which the store's data is there.
  void supply_data(Occasion store) { accesses_.supply_data(store.number, store.cycle); }
  // The detail is the count of its bytes.
  AccessAnswer issue_load(Occasion load) { return accesses_.issue_load(load.number, load.detail, load.cycle); }
  AccessAnswer issue_store(Occasion store) { return accesses_.issue_store(store.number, store.cycle); }
  void commit_store(Occasion store);
  // The instructions from this one on will be dispatched again. The detail is their count.
  void squash(Occasion first) { accesses_.squash(first.number, first.number + first.detail); }

  IntegerAnswer time_integer(Occasion op);
  void start_divide(Occasion divide) { multiply_divide_.start(records_[divide.number]); }

  // How long the stores that have committed keep an instruction from running alone.
  std::uint32_t time_to_restart(Occasion op);
  AtomicAnswer run_atomic(Occasion atomic);

  // For the host, and not for the core.
  const Counters& counters() const { return counters_; }
  Runs& runs() { return runs_; }

 private:
  Design design_;
  int fetch_bytes_;
  ClusterPort& cluster_;
  const Backlog<isa::Record>& records_;

  Counters counters_;
  Runs runs_;
  Memory memory_;
  BranchUnit branches_;
  pipeline::Rules rules_;
  FpForwarding forwarding_;
  MultiplyDivide multiply_divide_;
  LoadStoreUnit accesses_;
  Ring<std::uint64_t> older_branches_;  // by number
  std::uint64_t fetched_blocks_ = 0;
};

}  // namespace fpusim::host

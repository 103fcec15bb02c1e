// The in-order host: it owns every register, and drives a bare cluster.
//
// Each hazard is settled oldest first, so one pass over the records gives every cycle. An instruction waits for the
// front end, the window and its integer operands, and then for what its own kind needs.
#pragma once

#include "host/engines/cluster_port.hpp"
#include "host/engines/timer.hpp"
#include "host/in_order/commit_window.hpp"
#include "host/in_order/fp_queue.hpp"
#include "host/in_order/registers.hpp"
#include "host/in_order/write_ports.hpp"
#include "host/parts/front_end.hpp"
#include "host/parts/store_queue.hpp"

namespace fpusim::host {

class InOrderHost final : public Timer {
 public:
  InOrderHost(const Design& design, Details details, ClusterPort& cluster);

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override { return std::max(window_.emptied().until, first_idle_); }
  std::uint64_t cycles() const override { return cycle_count(); }

 private:
  // Where and when an instruction ran.
  struct Execution {
    std::uint64_t start;
    int latency = 1;
    int interval = 1;
    Unit unit = Unit::none;
    Marks marks = 0;
    std::uint64_t done = start + latency;  // its result has reached its register
  };

  Clock next_clock(std::size_t index);
  void drain();
  void time_record(const isa::Record& record, std::size_t index);
  Execution execute(const isa::Record& record, Clock& clock);

  Execution execute_alu(const isa::Record& record, Clock& clock);
  Execution multiply_or_divide(const isa::Record& record, Clock& clock);
  Execution access_fcsr(const isa::Record& record, Clock& clock);
  Execution compute(const isa::Record& record, Clock& clock);
  Execution start_in_cluster(const isa::Record& record, Clock& clock);
  Execution load(const isa::Record& record, Clock& clock);
  Execution store(const isa::Record& record, Clock& clock);
  void wait_for_fpu(Clock& clock, pipeline::Blocked reason) const;
  Memory::Access access_cache(const isa::Record& record, Clock& clock);

  Design design_;
  Details details_;
  pipeline::Rules rules_;
  ClusterPort& cluster_;

  Counters counters_;
  Memory memory_;
  FrontEnd front_end_;
  StoreQueue stores_;
  RegisterTimes registers_;
  CommitWindow window_;
  FpQueue fp_queue_;
  WritePorts fp_ports_;
  WritePorts integer_ports_;  // the one that the ALU and the multiplier may share

  std::uint64_t number_ = 0;      // of the present instruction in the run
  std::uint64_t first_idle_ = 0;  // the cycle after the last issue
  int free_slots_ = 0;            // in the cycle of the last issue
  Hold branch_unit_;
  Hold memory_unit_;
  Hold multiplier_;
  Hold divider_;
  Hold alu_;
  Hold fp_divide_;                           // until the last FP divide or square root has ended
  Hold fp_results_;                          // until every FPU result has come
  std::optional<std::uint64_t> store_line_;  // of a store that is about to commit: when its line is in the cache

  StallLog log_;
  std::vector<Issue> issues_;
  std::vector<StageTimes> times_;
};

}  // namespace fpusim::host

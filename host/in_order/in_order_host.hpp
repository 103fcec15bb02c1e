// The in-order host: it owns every register, and drives a bare cluster.
//
// Each hazard is settled oldest first, so one pass over the records gives every cycle. An instruction waits for the
// front end and the window, and then for what its own kind needs: see integer_work.cpp, fp_work.cpp and
// memory_work.cpp.
#pragma once

#include "host/engines/cluster_port.hpp"
#include "host/engines/timer.hpp"
#include "host/in_order/commit_window.hpp"
#include "host/in_order/fp_queue.hpp"
#include "host/in_order/registers.hpp"
#include "host/in_order/spare_writes.hpp"
#include "host/in_order/write_ports.hpp"
#include "host/parts/fp_forwarding.hpp"
#include "host/parts/front_end.hpp"
#include "host/parts/store_queue.hpp"

namespace fpusim::host {

class InOrderHost final : public Timer, private Resumable {
 public:
  InOrderHost(const Design& design, Details details, ClusterPort& cluster);

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override { return std::max(window_.emptied().until, first_idle_); }
  std::uint64_t cycles() const override { return cycle_count(); }
  Resumable* resumable() override { return this; }

 private:
  void transfer(Snapshot& snapshot) override;
  Lookups& lookups() override { return lookups_; }
  std::uint64_t next_cycle() const override { return first_idle_; }
  Counters& own_counters() override { return counters_; }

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
  // Each of these takes the clock to the cycle of issue.
  Execution execute(const isa::Record& record, Clock& clock);

  Execution execute_in_alu(const isa::Instruction& instruction, Clock& clock);
  Execution branch(const isa::Instruction& instruction, Clock& clock);
  Execution multiply_or_divide(const isa::Record& record, Clock& clock);
  void take_alu_port(std::uint64_t issued);

  Execution access_fcsr(const isa::Instruction& instruction, Clock& clock);
  Execution compute(const isa::Record& record, Clock& clock);
  void wait_for_shared_sources(const isa::Instruction& instruction, Clock& clock) const;
  Execution start_in_cluster(const isa::Record& record, Clock& clock);
  void wait_for_fp_port(int latency, Clock& clock) const;
  ClusterPort::Reply offer_until_taken(const isa::Record& record, bool needs_port, Clock& clock);
  void wait_for_fp_divide(pipeline::Blocked work, Clock& clock) const {
    if (keys_.divide_blocks >= work) clock.retry(fp_divide_, replay_period_);
  }

  Execution load(const isa::Record& record, Clock& clock);
  Execution store(const isa::Record& record, Clock& clock);
  Memory::Access wait_for_cache(const Memory::Access& access, Clock& clock);

  Design design_;
  const pipeline::InOrder& keys_ = design_.in_order;
  Details details_;
  pipeline::Rules rules_;
  ClusterPort& cluster_;

  Counters counters_;
  Counters looked_up_;
  Counters all_counters_;
  Lookups lookups_;
  FrontEnd front_end_;
  StoreQueue stores_;
  RegisterTimes registers_;
  FpForwarding forwarding_;
  CommitWindow window_;
  FpQueue fp_queue_;
  SpareWrites spare_writes_;
  WritePorts fp_ports_;
  WritePorts alu_ports_;  // booked only if the multiplier shares them

  std::uint64_t number_ = 0;      // of the present instruction in the run
  std::uint64_t first_idle_ = 0;  // the cycle after the last issue
  int free_slots_ = 0;            // in the cycle of the last issue
  Hold pipeline_;                 // holds every instruction
  Hold alu_;
  Hold branch_unit_;
  Hold memory_unit_;
  Hold divider_;
  Hold fp_divide_;                            // until the last FP divide or square root lets another begin
  Hold fp_pipelines_;                         // until the other units' results have come
  Hold fp_results_;                           // until every result has come
  std::uint64_t last_multiply_ = UINT64_MAX;  // the cycle of its issue
  isa::UpperHalves halves_;                   // of the present instruction, with Zfinx
  bool addend_may_be_late_ = true;            // likewise
  int replay_period_ = 0;                     // of the present instruction
  std::optional<std::uint64_t> store_line_;   // of a store that is about to commit: when its line is in the cache

  StallLog log_;
  std::vector<Issue> issues_;
  std::vector<StageTimes> times_;
};

}  // namespace fpusim::host

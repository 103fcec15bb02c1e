// The cluster as its pins show it: the SystemC module computes every result, from its own earlier ones.
//
// The simulation lags the host, and is stepped up to the cycle of each call. Any call throws Mismatch if a result is
// wrong, early, late or one too many, or if the host uses an operand that has not come.
#pragma once

#include "host/engines/cluster_hooks.hpp"
#include "host/engines/cluster_port.hpp"
#include "host/engines/dataflow.hpp"

namespace fpusim::host {

class PinnedCluster final : public ClusterPort {
 public:
  // The disturber may be null.
  explicit PinnedCluster(const Design& design, ClusterDisturber* disturber = nullptr);

  // Times the source on the design's host, and gives the cycles taken. Those that the disturber adds are stalls of the
  // cause back_pressure.
  std::uint64_t run(isa::Source& source, Observers observers);

  void enter(const isa::Record& record, std::uint64_t number) override { dataflow_.enter(record, number); }
  void read(std::uint64_t number, std::uint64_t cycle) override { dataflow_.read(number, cycle); }
  void squash(std::uint64_t first) override;
  void pass_to(std::uint64_t cycle, std::uint64_t oldest) override;
  void settle(std::uint64_t cycle) override;
  void load_state(const isa::FpState& state) override { dataflow_.load_state(state); }

  ClusterSimulation& simulation() { return simulation_; }
  const ResultCounts& counts() const { return dataflow_.counts(); }

  // The instructions that a mismatch found in the present cycle may be blamed on. Each may be null.
  const NumberedRecord* started_at(pipeline::Origin origin) const;
  const NumberedRecord* offered_at(int port) const { return offered_[port] ? &*offered_[port] : nullptr; }
  const NumberedRecord* result_at(int port) const;

 private:
  Reply decide(const isa::Record& record, std::uint64_t number, std::uint64_t cycle, int port) override;
  void take_operands(pipeline::ClusterRequest& request, std::uint64_t number) const;
  std::uint8_t free_tag(std::uint64_t due) const;
  const Flight* flight_where(const auto& matches) const;

  void step_to(std::uint64_t cycle);
  void begin_cycle();
  void take_result(int port);
  void end_cycle();
  [[noreturn]] void fail(const char* field, std::string due, std::string model, const Flight* flight) const;

  Design design_;
  pipeline::Rules rules_;
  ClusterDisturber* disturber_;
  ClusterSimulation simulation_;
  Dataflow dataflow_;
  ClusterWork work_;
  bool has_begun_ = false;
  std::uint8_t last_tag_ = 0;

  // In the present cycle.
  std::array<std::optional<NumberedRecord>, pipeline::max_issue_ports> offered_;
  std::array<std::optional<NumberedRecord>, pipeline::max_write_ports> finished_;
  std::vector<std::pair<pipeline::Origin, int>> finished_origins_;  // each with its result port
};

}  // namespace fpusim::host

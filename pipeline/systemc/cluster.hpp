// The execution cluster on its own, behind the pins of the RTL's fpu_cluster: for a core that keeps its own registers.
//
//   ClusterWires wires{design};
//   Cluster cluster{"cluster", design};
//   cluster.clock(clock);
//   cluster.pins.bind(wires);
#pragma once

#include <optional>

#include "pipeline/systemc/cluster_core.hpp"
#include "pipeline/systemc/cluster_pins.hpp"

namespace fpusim::pipeline {

class Cluster : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  ClusterPins pins;

  SC_HAS_PROCESS(Cluster);
  Cluster(const sc_core::sc_module_name& name, const Design& design, const Replacements& replacements = {});

  const Datapath& datapath() const { return core_.datapath(); }

 private:
  struct Taken {
    ClusterCore::Work work;
    ClusterCore::Verdict verdict;
  };

  void settle();
  ClusterResult result_at(int port) const;
  std::optional<ClusterCore::Work> work_of(const ClusterRequest& request) const;
  void clock_edge();

  Design design_;
  ClusterCore core_;

  // Combinational values, from the state and the pins.
  bool advances_ = false;
  bool has_unknown_work_ = false;
  std::array<std::optional<Taken>, max_issue_ports> taken_;
};

}  // namespace fpusim::pipeline

// What a testbench may attach to a host that drives the SystemC cluster.
#pragma once

#include <vector>

#include "host/engines/cluster_simulation.hpp"

namespace fpusim::host {

// An operation that the cluster has taken, and whose result the host has not. Cycles are the host's.
struct Flight {
  pipeline::ClusterRequest request;  // once a late addend has come, it stands here as an ordinary one
  std::uint64_t number;              // of the instruction, in the run
  std::uint64_t issued;
  std::uint64_t due;
  pipeline::Origin origin;   // its issue, as the datapath counts cycles, and its port
  bool was_held;             // for the subnormal penalty
  bool is_squashed = false;  // the host will check its result, but not use it
};

// All that the cluster remembers at the start of the host's cycle `now`.
struct ClusterWork {
  std::uint64_t now = 0;
  std::vector<Flight> flights;    // oldest first
  int served = 0;                 // the cycles of the subnormal penalty that port 0 has counted
  pipeline::ClusterRequest held;  // the last operation that served one
};

// Changes what the host drives, within the cluster's protocol, so that the host notices nothing.
class ClusterDisturber {
 public:
  virtual ~ClusterDisturber() = default;

  // Before each of the host's cycles: may run cycles of its own, after which the cluster must again hold `work`.
  virtual void interpose(ClusterSimulation& simulation, ClusterWork& work) = 0;
  // At the end of each: may change the inputs that mean nothing. The host's requests are those that are valid.
  virtual void disturb(ClusterSimulation& simulation) = 0;
};

}  // namespace fpusim::host

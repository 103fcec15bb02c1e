// The SystemC cluster in a context of its own, stepped from outside the kernel. Only one may exist at a time.
//
//   simulation.inputs.issue[0] = request;
//   simulation.settle();     // wires.reply[0] now answers it
//   simulation.end_cycle();  // wires.result now holds the next cycle's results
#pragma once

#include <functional>

#include "pipeline/systemc/cluster.hpp"
#include "pipeline/systemc/kernel_context.hpp"

namespace fpusim::host {

// What a host drives in one cycle.
struct ClusterInputs {
  std::array<pipeline::ClusterRequest, pipeline::max_issue_ports> issue{};
  bool enable = true;
  bool flush = false;
  bool result_ready = true;
};

class ClusterSimulation {
 public:
  explicit ClusterSimulation(const pipeline::Design& design);

  // Runs one cycle of reset, which is not counted. It must come first.
  void reset();
  // Puts the inputs on the wires, and lets the outputs follow.
  void settle();
  // Settles, calls `watch`, and gives the clock's edge. The inputs are then idle again.
  void end_cycle();

  std::uint64_t cycles() const { return cycles_; }
  bool has_result() const { return cluster_.datapath().has_result(); }
  const pipeline::ClusterWires& wires() const { return wires_; }
  const pipeline::Datapath& datapath() const { return cluster_.datapath(); }

  ClusterInputs inputs;
  std::function<void()> watch;  // may be empty

 private:
  // A clock that is only its rising edge: see EdgeClock.
  struct Edge : sc_core::sc_signal<bool> {
    sc_core::sc_event rising;
    const sc_core::sc_event& posedge_event() const override { return rising; }
  };

  void run_kernel();

  pipeline::KernelContext context_;
  sc_core::sc_time step_{1, sc_core::SC_NS};
  Edge clock_;
  pipeline::ClusterWires wires_;
  pipeline::Cluster cluster_;
  std::uint64_t cycles_ = 0;
};

}  // namespace fpusim::host

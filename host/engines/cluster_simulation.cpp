#include "host/engines/cluster_simulation.hpp"

namespace fpusim::host {

ClusterSimulation::ClusterSimulation(const pipeline::Design& design) : wires_(design), cluster_("cluster", design) {
  cluster_.clock(clock_);
  cluster_.pins.bind(wires_);
}

void ClusterSimulation::reset() {
  run_kernel();
  end_cycle();
  wires_.reset_n.write(true);
  run_kernel();
  cycles_ = 0;
}

void ClusterSimulation::settle() {
  bool has_changed = false;
  const auto drive = [&](auto& wire, const auto& value) {
    if (wire.read() == value) return;
    wire.write(value);
    has_changed = true;
  };
  for (std::size_t port = 0; port < wires_.issue.size(); ++port) drive(wires_.issue[port], inputs.issue[port]);
  drive(wires_.enable, inputs.enable);
  drive(wires_.flush, inputs.flush);
  drive(wires_.result_ready, inputs.result_ready);
  if (has_changed) run_kernel();
}

void ClusterSimulation::end_cycle() {
  settle();
  if (watch) watch();
  clock_.rising.notify(sc_core::SC_ZERO_TIME);
  run_kernel();
  inputs = {};
  ++cycles_;
}

// The kernel's time means nothing here: a step is just long enough for every delta cycle to pass.
void ClusterSimulation::run_kernel() {
  sc_core::sc_start(step_);
}

}  // namespace fpusim::host

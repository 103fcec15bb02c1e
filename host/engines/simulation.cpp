#include "host/engines/simulation.hpp"

#include "host/engines/engines.hpp"
#include "host/engines/pinned_cluster.hpp"

namespace fpusim::host {

EdgeClock::EdgeClock(const sc_core::sc_module_name& name) : sc_module(name) {
  SC_METHOD(schedule);
  sensitive << edges.rising;
  dont_initialize();
  edges.rising.notify(period_);
}

void EdgeClock::schedule() {
  edges.rising.notify(period_);
  if (edges.falling_is_used) edges.falling.notify(half_period_);
}

Simulation::Simulation(const Design& design, isa::Source& source, Observers observers, Disturber* disturber)
    : wires(design), fpu("fpu", design), ledger(design), core("host", design, source, observers, &ledger, disturber) {
  fpu.clock(clock.edges);
  fpu.pins.bind(wires);
  core.clock(clock.edges);
  core.pins.bind(wires);
}

std::uint64_t Simulation::run() {
  sc_core::sc_start();
  try {
    core.conclude();
  } catch (Mismatch& mismatch) {
    if (mismatch.cycle == 0) mismatch.cycle = core.cycles();
    throw;
  }
  return core.cycles();
}

std::uint64_t run_systemc(const Design& design, isa::Source& source, Observers observers) {
  if (design.host.kind != pipeline::HostKind::simple) {
    return std::make_unique<PinnedCluster>(design)->run(source, observers);
  }
  return std::make_unique<Simulation>(design, source, observers)->run();
}

}  // namespace fpusim::host

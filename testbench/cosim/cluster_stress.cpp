#include "testbench/cosim/cluster_stress.hpp"

#include "host/events/mismatch.hpp"
#include "pipeline/design/widths.hpp"

namespace fpusim::testbench {
namespace {

using host::ClusterSimulation;
using host::Flight;
using pipeline::ClusterRequest;

void expect_after_flush(const char* pin, bool due, bool model) {
  if (model != due) throw host::Mismatch{"flush", pin, {"due", due ? "1" : "0"}, {"model", model ? "1" : "0"}};
}

}  // namespace

ClusterStressor::ClusterStressor(const pipeline::Design& design, std::uint64_t seed)
    : ports_(design.issue_ports()),
      subnormal_penalty_(design.fpu.subnormal_penalty),
      random_(seed),
      junk_(design, random_) {}

void ClusterStressor::interpose(ClusterSimulation& simulation, host::ClusterWork& work) {
  if (random_.one_in(500)) {
    freeze_percent_ = random_.pick({0, 0, 5, 30, 70});
    flushes_in_thousand_ = random_.pick({0, 2, 10, 50});
  }
  // An idle cluster has little to show, and may stay idle for the length of many cache misses.
  if (work.flights.empty() && work.served == 0 && !random_.one_in(8)) return;
  if (random_.between(0, 999) < flushes_in_thousand_) {
    if (random_.one_in(2)) take_wrong_path(simulation, work);
    flush(simulation);
    flushed_ += work.flights.size();
    replay(simulation, work);
  }
  while (random_.percent(freeze_percent_)) freeze(simulation);
}

// Ports above the host's get operations that are cancelled, by their own pin or by a lower port's.
void ClusterStressor::disturb(ClusterSimulation& simulation) {
  host::ClusterInputs& inputs = simulation.inputs;
  // Any operation at port 0 would keep the count of the subnormal penalty alive.
  int first_free = subnormal_penalty_ > 0 ? 1 : 0;
  for (int port = 0; port < ports_; ++port) {
    if (inputs.issue[port].valid) {
      junk_.fill_unused(inputs.issue[port]);
      first_free = port + 1;
    } else {
      inputs.issue[port] = junk_.idle();
    }
  }
  bool is_cancelled = false;
  for (int port = first_free; port < ports_; ++port) {
    if (!random_.one_in(3)) continue;
    inputs.issue[port] = junk_.operation();
    inputs.issue[port].cancel = !is_cancelled || random_.one_in(2);
    simulation.settle();
    is_cancelled = is_cancelled || simulation.wires().reply[port].read().ready;
  }
  inputs.result_ready = simulation.has_result() || random_.one_in(2);
}

void ClusterStressor::offer_junk(host::ClusterInputs& inputs) {
  for (int port = 0; port < ports_; ++port) inputs.issue[port] = random_.one_in(3) ? junk_.idle() : junk_.operation();
}

void ClusterStressor::freeze(ClusterSimulation& simulation) {
  host::ClusterInputs& inputs = simulation.inputs;
  offer_junk(inputs);
  inputs.enable = simulation.has_result() && !random_.one_in(3);
  inputs.result_ready = !inputs.enable && random_.one_in(2);
  simulation.end_cycle();
}

// Results that come in these cycles are compared with the RTL's, but the host does not see them.
void ClusterStressor::take_wrong_path(ClusterSimulation& simulation, const host::ClusterWork& work) {
  const auto is_awaited = [&](std::uint8_t tag) {
    return std::ranges::any_of(work.flights, [&](const Flight& flight) {
      return flight.request.addend_wait != 0 && flight.request.addend_tag == tag;
    });
  };
  for (int cycles = random_.between(1, random_.pick({2, 8, 24})); cycles > 0; --cycles) {
    offer_junk(simulation.inputs);
    for (ClusterRequest& request : simulation.inputs.issue) {
      request.valid = request.valid && !is_awaited(request.tag);
      request.cancel = random_.one_in(8);
    }
    simulation.end_cycle();
  }
}

// A flush must work whether or not the cluster is frozen.
void ClusterStressor::flush(ClusterSimulation& simulation) {
  offer_junk(simulation.inputs);
  simulation.inputs.flush = true;
  simulation.inputs.enable = !random_.one_in(4);
  simulation.inputs.result_ready = !random_.one_in(4);
  simulation.end_cycle();
  ++flushes_;
  for (int cycles = random_.pick({0, 0, 1, 3, 30}); cycles > 0; --cycles) {
    expect_after_flush("result_valid", false, simulation.has_result());
    expect_after_flush("busy", false, simulation.wires().busy.read());
    disturb(simulation);
    simulation.end_cycle();
  }
}

void ClusterStressor::replay(ClusterSimulation& simulation, host::ClusterWork& work) {
  std::uint64_t first = work.now - work.served;
  for (const Flight& flight : work.flights) {
    first = std::min(first, flight.issued - (flight.was_held ? subnormal_penalty_ : 0));
  }
  for (std::uint64_t cycle = first; cycle < work.now; ++cycle) replay_cycle(simulation, work, cycle);
}

// These operations are some of those that the cluster took together, so each must be taken again. One that was held
// serves its penalty at port 0 in the cycles just before, in which no other can have started there.
void ClusterStressor::replay_cycle(ClusterSimulation& simulation, host::ClusterWork& work, std::uint64_t cycle) {
  expect_after_flush("result_valid", false, simulation.has_result());
  auto& issue = simulation.inputs.issue;
  if (cycle + work.served >= work.now) issue[0] = work.held;
  for (Flight& flight : work.flights) {
    const bool is_serving = flight.was_held && cycle < flight.issued && cycle + subnormal_penalty_ >= flight.issued;
    if (is_serving || flight.issued == cycle) issue[flight.origin.slot] = flight.request;
  }
  disturb(simulation);
  simulation.settle();
  for (Flight& flight : work.flights) {
    if (flight.issued != cycle) continue;
    expect_after_flush("issue_ready", true, simulation.wires().reply[flight.origin.slot].read().ready);
    flight.origin.cycle = simulation.datapath().now();
  }
  simulation.end_cycle();
}

}  // namespace fpusim::testbench

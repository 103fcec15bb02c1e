// A host core, an FPU, a clock and the check of results, in a SystemC context of their own.
// Only one Simulation may exist at a time.
#pragma once

#include "host/engines/ledger.hpp"
#include "host/simple/core.hpp"
#include "pipeline/systemc/fpu.hpp"
#include "pipeline/systemc/kernel_context.hpp"

namespace fpusim::host {

// A clock that is only its edges. sc_clock also keeps a level, which takes two signal updates and four delta cycles in
// every period, and costs more time than the FPU's control logic.
class EdgeClock : public sc_core::sc_module {
 public:
  struct Edges : sc_core::sc_signal<bool> {
    sc_core::sc_event rising;
    sc_core::sc_event falling;

    const sc_core::sc_event& posedge_event() const override { return rising; }
    const sc_core::sc_event& negedge_event() const override {
      falling_is_used = true;
      return falling;
    }
    mutable bool falling_is_used = false;
  } edges;

  SC_HAS_PROCESS(EdgeClock);
  explicit EdgeClock(const sc_core::sc_module_name& name);

 private:
  void schedule();

  sc_core::sc_time period_{10, sc_core::SC_NS};
  sc_core::sc_time half_period_ = period_ / 2;
};

struct Simulation {
  Simulation(const Design& design, isa::Source& source, Observers observers, Disturber* disturber = nullptr);

  // Gives the cycles taken, or throws what stopped the run. Other modules may be added before the call.
  std::uint64_t run();

  pipeline::KernelContext context;
  EdgeClock clock{"clock"};
  pipeline::Wires wires;
  pipeline::Fpu fpu;
  Ledger ledger;
  HostCore core;
};

}  // namespace fpusim::host

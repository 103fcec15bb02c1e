// The driver's work on the pins that act on the whole unit: reset, flush and enable.
#include <fmt/core.h>

#include "testbench/verify/driver.hpp"

namespace fpusim::testbench::verify {

void Driver::power_on() {
  inputs_.rest();
  if (!wiring_.reset) return;
  const auto forgiving = [&] {
    try {
      dut_.eval();
    } catch (const DutStopped&) {
      if (!forgives_early_stops_) throw;
    }
  };
  // An asynchronous reset behind a gated clock acts only on its own edge.
  forgiving();
  wiring_.reset.set(true);
  for (int edge = 0; edge < 2 * timing_.reset_cycles; ++edge) {
    wiring_.clock.set(edge % 2 == 1);
    forgiving();
  }
  leave_reset();
}

void Driver::reset_in_flight() {
  wiring_.reset.set(true);
  if (wiring_.out_ready) wiring_.out_ready.set(stall_ == 0);
  for (int i = 0; i < timing_.shortest_reset; ++i) bare_cycle();
  abandon_flights();
  stall_ = 0;
  was_valid_ = false;
  cycle_ += timing_.shortest_reset;
  leave_reset();
  cycle_ += timing_.reset_cycles;
}

// A pause, in which whatever the reset has missed may come out.
void Driver::leave_reset() {
  wiring_.reset.set(false);
  if (wiring_.out_ready) wiring_.out_ready.set(true);
  for (int i = 0; i < timing_.reset_cycles; ++i) {
    wiring_.clock.set(false);
    dut_.eval();
    if (wiring_.out_valid && !timing_.sticky_valid && wiring_.out_valid.is_set()) {
      breach(Breach::Kind::extra,
             fmt::format("in cycle {} after the reset a result came, and no operation was in flight", i + 1));
    }
    wiring_.clock.set(true);
    dut_.eval();
  }
}

// Whatever is in flight is given up, even a result that is offered in this very cycle.
void Driver::flush() {
  wiring_.flush.set(true);
  if (wiring_.out_ready) wiring_.out_ready.set(stall_ == 0);
  bare_cycle();
  wiring_.flush.set(false);
  abandon_flights();
  ++cycle_;
}

void Driver::abandon_flights() {
  flights_.clear();
  handshake_.forget();
  awaiting_since_ = never;
}

void Driver::freeze(int cycles) {
  wiring_.enable.set(false);
  for (int i = 0; i < cycles; ++i) bare_cycle();
  wiring_.enable.set(true);
}

}  // namespace fpusim::testbench::verify

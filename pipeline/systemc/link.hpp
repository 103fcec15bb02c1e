// The channel between two stages: a wire, or one or more registers.
//
// A clocked process for each register would cost more than the arithmetic does. So a link wakes the next stage only
// when a payload arrives, and a payload is valid only in the cycle it was sent for: bubbles and idle stages cost
// nothing.
#pragma once

#include <systemc>
#include <vector>

#include "pipeline/stages/slices.hpp"

namespace fpusim::pipeline {

// Which instruction a payload belongs to, for reports. It is no part of the hardware.
struct Origin {
  std::uint64_t cycle;  // of its issue, on the Timebase
  int lane;
};

// Counts the cycles in which the FPU is not frozen.
class Timebase {
 public:
  static constexpr int reach = 2 * max_latency;

  std::uint64_t now() const { return now_; }
  void wake_in(int cycles, sc_core::sc_event& event) { due_[(now_ + cycles) % reach].push_back(&event); }

  void advance() {
    auto& events = due_[++now_ % reach];
    for (sc_core::sc_event* event : events) event->notify();
    events.clear();
  }

  // Whatever was on its way never arrives.
  void reset() {
    for (auto& events : due_) events.clear();
    now_ += reach;
  }

 private:
  std::uint64_t now_ = 0;
  std::array<std::vector<sc_core::sc_event*>, reach> due_;
};

class Link {
 public:
  Link(const StageDescription& driver, Timebase& time)
      : time_(time), mask_(std::bit_ceil(driver.registers + 1U) - 1), slots_(mask_ + 1), driver_(driver) {}

  // The stage that drives it.
  const StageDescription& driver() const { return driver_; }
  const sc_core::sc_event& arrival() const { return arrival_; }

  bool valid() const { return present().cycle == time_.now(); }
  const PayloadStorage& read() const { return present().payload; }
  Origin origin() const { return present().origin; }
  PackedPayload packed() const { return driver_.output.pack(read()); }

  // Gives the place in which to put the payload.
  PayloadStorage& send(Origin origin) {
    const std::uint64_t cycle = time_.now() + driver_.registers;
    Slot& slot = slots_[cycle & mask_];
    slot.cycle = cycle;
    slot.origin = origin;
    if (driver_.registers == 0) {
      arrival_.notify();
    } else {
      time_.wake_in(driver_.registers, arrival_);
    }
    return slot.payload;
  }

 private:
  struct Slot {
    std::uint64_t cycle = UINT64_MAX;
    Origin origin{};
    PayloadStorage payload{};
  };

  const Slot& present() const { return slots_[time_.now() & mask_]; }

  Timebase& time_;
  unsigned mask_;
  std::vector<Slot> slots_;
  const StageDescription& driver_;
  sc_core::sc_event arrival_;
};

}  // namespace fpusim::pipeline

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
  int slot;
};

class Link;

// Counts the cycles in which the FPU is not frozen.
class Timebase {
 public:
  static constexpr int reach = 2 * max_latency;

  std::uint64_t now() const { return now_; }
  // The links that hold a payload in the present cycle.
  const std::vector<Link*>& active() const { return due_[now_ % reach]; }
  void arrive_in(int cycles, Link& link) { due_[(now_ + cycles) % reach].push_back(&link); }
  void advance();
  int add_link() { return links_++; }

  // Whatever was on its way never arrives.
  void reset() {
    for (auto& links : due_) links.clear();
    now_ += reach;
  }

 private:
  int links_ = 0;
  std::uint64_t now_ = 0;
  std::array<std::vector<Link*>, reach> due_;
};

class Link {
 public:
  Link(const StageDescription& driver, Timebase& time)
      : time_(time),
        number_(time.add_link()),
        mask_(std::bit_ceil(driver.registers + 1U) - 1),
        slots_(mask_ + 1),
        driver_(driver) {}

  // Among all links, in the order they were made.
  int number() const { return number_; }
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
    time_.arrive_in(driver_.registers, *this);
    if (driver_.registers == 0) arrival_.notify();
    return slot.payload;
  }

  // What was sent in that cycle, and has not yet arrived.
  PayloadStorage& in_flight(std::uint64_t sent) { return slots_[(sent + driver_.registers) & mask_].payload; }

 private:
  friend Timebase;

  struct Slot {
    std::uint64_t cycle = UINT64_MAX;
    Origin origin{};
    PayloadStorage payload{};
  };

  const Slot& present() const { return slots_[time_.now() & mask_]; }

  Timebase& time_;
  int number_;
  unsigned mask_;
  std::vector<Slot> slots_;
  const StageDescription& driver_;
  sc_core::sc_event arrival_;
};

inline void Timebase::advance() {
  due_[now_++ % reach].clear();
  for (Link* link : active()) link->arrival_.notify();
}

}  // namespace fpusim::pipeline

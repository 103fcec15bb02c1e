// The cluster's bookings of units and result ports, kept as cycle numbers.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "pipeline/timing/rules.hpp"

namespace fpusim::pipeline {

class UnitBookings {
 public:
  explicit UnitBookings(const Design& design) : ports_(design.shared_ports()) {
    for (int unit = 0; unit < unit_count; ++unit) {
      std::fill(free_[unit].begin() + design.count(static_cast<Unit>(unit)), free_[unit].end(), never);
    }
  }

  // The first cycle after every result.
  std::uint64_t flags_settled() const { return flags_settled_; }

  std::uint64_t unit_free(Unit unit) const {
    const auto& copies = free_[static_cast<std::size_t>(unit)];
    return copies[1] == never ? copies[0] : std::ranges::min(copies);
  }

  // The first copy of a unit that is free in the cycle. There must be one.
  int free_instance(Unit unit, std::uint64_t cycle) const {
    int copy = 0;
    while (free_[static_cast<std::size_t>(unit)][copy] > cycle) ++copy;
    return copy;
  }

  // Whether an operation that issues in `cycle` finds a port for its result, and which. Its unit must be free.
  bool has_port(const Rule& rule, std::uint64_t cycle) const {
    return ports_booked(cycle + rule.latency) < ports_ || rule.may_stop;
  }
  int port_for(const Rule& rule, std::uint64_t cycle) const {
    return rule.may_stop ? ports_ + free_instance(rule.unit, cycle) : ports_booked(cycle + rule.latency);
  }

  void book(const Rule& rule, std::uint64_t cycle) {
    const std::uint64_t written = cycle + rule.latency;
    free_[static_cast<std::size_t>(rule.unit)][free_instance(rule.unit, cycle)] = cycle + rule.interval;
    if (!rule.may_stop) port_bookings_[written % horizon] = written * cycle_scale + ports_booked(written) + 1;
    flags_settled_ = std::max(flags_settled_, written + 1);
  }

  // Saves or restores the bookings, for the fast engine's snapshots.
  void transfer(auto& snapshot) {
    for (auto& copies : free_) {
      for (std::uint64_t& cycle : copies) {
        if (cycle != never) snapshot.cycle(cycle);
      }
    }
    snapshot.cycle(flags_settled_);
    // Behind an FP queue the results may be far ahead of the base. No operation can want a port a horizon before them.
    for (std::uint64_t cycle = std::max(snapshot.base + 1, flags_settled_ - horizon); cycle < flags_settled_; ++cycle) {
      int booked = ports_booked(cycle);
      snapshot.value(booked);
      port_bookings_[cycle % horizon] = cycle * cycle_scale + booked;
    }
  }

 private:
  static constexpr std::uint64_t never = UINT64_MAX;
  static constexpr std::uint64_t cycle_scale = 8;
  static_assert(max_write_ports < cycle_scale);

  int ports_booked(std::uint64_t cycle) const {
    const std::uint64_t entry = port_bookings_[cycle % horizon];
    return entry / cycle_scale == cycle ? static_cast<int>(entry % cycle_scale) : 0;
  }

  int ports_;  // those that the units share
  std::uint64_t flags_settled_ = 0;
  std::array<std::array<std::uint64_t, max_unit_count>, unit_count> free_{};
  std::array<std::uint64_t, horizon> port_bookings_{};  // a cycle × cycle_scale + the ports booked in it
};

}  // namespace fpusim::pipeline

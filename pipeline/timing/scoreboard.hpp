// The FPU's bookings of registers, units and write ports, kept as cycle numbers. Each query gives the first cycle in
// which one hazard is gone: the SystemC FPU compares that with the present, and the fast engine jumps to it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "pipeline/timing/rules.hpp"

namespace fpusim::pipeline {

class Scoreboard {
 public:
  explicit Scoreboard(const Design& design)
      : ports_(design.fpu.write_ports), read_delay_(design.fpu.bypass ? 0 : 1), addend_delay_(design.addend_delay) {
    for (int unit = 0; unit < unit_count; ++unit) {
      std::fill(free_[unit].begin() + design.count(static_cast<Unit>(unit)), free_[unit].end(), never);
    }
  }

  std::uint64_t readable(isa::Register reg) const { return readable_[reg]; }

  std::uint64_t operands_ready(const isa::Instruction& instruction) const {
    const std::uint64_t factors = std::max(readable_[instruction.rs1], readable_[instruction.rs2]);
    return std::max(factors + addend_delay_, readable_[instruction.rs3]) - addend_delay_;
  }

  // The source register that operands_ready() waits for; the first, if several come together.
  isa::Register last_operand(const isa::Instruction& instruction) const {
    const std::uint64_t ready = operands_ready(instruction);
    if (readable_[instruction.rs1] == ready) return instruction.rs1;
    return readable_[instruction.rs2] == ready ? instruction.rs2 : instruction.rs3;
  }

  // A write must come after the last one booked to its register.
  std::uint64_t write_in_order(isa::Register rd, int latency) const {
    const std::uint64_t lead = read_delay_ + latency - 1;
    return std::max(readable_[rd], lead) - lead;
  }

  std::uint64_t flags_settled() const { return flags_settled_; }

  std::uint64_t unit_free(Unit unit) const {
    const auto& instances = free_[static_cast<std::size_t>(unit)];
    return std::min(instances[0], instances[1]);
  }

  // The first instance of a unit that is free in the cycle.
  int free_instance(Unit unit, std::uint64_t cycle) const {
    return free_[static_cast<std::size_t>(unit)][0] <= cycle ? 0 : 1;
  }

  int ports_booked(std::uint64_t cycle) const {
    const std::uint64_t entry = port_bookings_[cycle % horizon];
    return entry / cycle_scale == cycle ? static_cast<int>(entry % cycle_scale) : 0;
  }
  bool has_port(std::uint64_t cycle) const { return ports_booked(cycle) < ports_; }

  void book(isa::Register rd, const Rule& rule, std::uint64_t cycle) {
    const std::uint64_t written = cycle + rule.latency;
    if (isa::is_fp(rd)) readable_[rd] = written + read_delay_;
    free_[static_cast<std::size_t>(rule.unit)][free_instance(rule.unit, cycle)] = cycle + rule.interval;
    port_bookings_[written % horizon] = written * cycle_scale + ports_booked(written) + 1;
    flags_settled_ = std::max(flags_settled_, written + 1);
  }

  // Saves or restores the bookings: see host/simple/snapshot.hpp.
  void transfer(auto& snapshot) {
    for (std::uint64_t& cycle : std::span{readable_}.subspan(isa::first_fp_register)) snapshot.cycle(cycle);
    for (auto& instances : free_) {
      for (std::uint64_t& cycle : instances) {
        if (cycle != never) snapshot.cycle(cycle);
      }
    }
    snapshot.cycle(flags_settled_);
    for (std::uint64_t cycle = snapshot.base + 1; cycle < flags_settled_; ++cycle) {
      int booked = ports_booked(cycle);
      snapshot.byte(booked);
      port_bookings_[cycle % horizon] = cycle * cycle_scale + booked;
    }
  }

 private:
  static_assert(max_unit_count == 2);
  static constexpr std::uint64_t never = UINT64_MAX;
  static constexpr std::uint64_t cycle_scale = 8;

  int ports_;
  int read_delay_;
  std::uint64_t addend_delay_;
  std::uint64_t flags_settled_ = 0;
  std::array<std::uint64_t, isa::register_count> readable_{};  // the integer registers are the host's, and stay 0
  std::array<std::array<std::uint64_t, max_unit_count>, unit_count> free_{};
  std::array<std::uint64_t, horizon> port_bookings_{};  // a cycle × cycle_scale + the ports booked in it
};

}  // namespace fpusim::pipeline

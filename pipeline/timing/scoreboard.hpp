// The FPU's bookings, kept as cycle numbers. Each query gives the first cycle in which one hazard is gone: the SystemC
// FPU compares that with the present, and the fast engine jumps to it.
#pragma once

#include <span>

#include "pipeline/timing/unit_bookings.hpp"

namespace fpusim::pipeline {

// The coprocessor's share: when each FP register is written.
class RegisterBookings {
 public:
  explicit RegisterBookings(const Design& design)
      : read_delay_(design.fpu.bypass ? 0 : 1), addend_delay_(design.addend_delay) {}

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

  void book(isa::Register rd, std::uint64_t written) {
    if (isa::is_fp(rd)) readable_[rd] = written + read_delay_;
  }

  void transfer(auto& snapshot) {
    for (std::uint64_t& cycle : std::span{readable_}.subspan(isa::first_fp_register)) snapshot.cycle(cycle);
  }

 private:
  int read_delay_;
  std::uint64_t addend_delay_;
  std::array<std::uint64_t, isa::register_count> readable_{};  // the integer registers are the host's, and stay 0
};

// The bookings of the coprocessor and of its cluster together.
class Scoreboard : public RegisterBookings, public UnitBookings {
 public:
  explicit Scoreboard(const Design& design) : RegisterBookings(design), UnitBookings(design) {}

  void book(isa::Register rd, const Rule& rule, std::uint64_t cycle) {
    RegisterBookings::book(rd, cycle + rule.latency);
    UnitBookings::book(rule, cycle);
  }

  void transfer(auto& snapshot) {
    RegisterBookings::transfer(snapshot);
    UnitBookings::transfer(snapshot);
  }
};

}  // namespace fpusim::pipeline

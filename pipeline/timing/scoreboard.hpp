// The FPU's bookings, kept as cycle numbers. Each query gives the first cycle in which one hazard is gone: the SystemC
// FPU compares that with the present, and the fast engine jumps to it.
#pragma once

#include "pipeline/timing/unit_bookings.hpp"

namespace fpusim::pipeline {

// The coprocessor's share: when each FP register is written.
class RegisterBookings {
 public:
  explicit RegisterBookings(const Design& design) : read_delay_(design.fpu.bypass ? 0 : 1) {}

  std::uint64_t readable(isa::Register reg) const { return readable_[reg]; }

  std::uint64_t operands_ready(const isa::Instruction& instruction) const {
    const std::uint64_t factors = std::max(readable_[instruction.rs1], readable_[instruction.rs2]);
    const std::uint64_t lead = writers_[instruction.rs3].addend_lead;
    return std::max(factors + lead, readable_[instruction.rs3]) - lead;
  }

  // The source register that operands_ready() waits for; the first, if several come together.
  isa::Register last_operand(const isa::Instruction& instruction) const {
    const std::uint64_t ready = operands_ready(instruction);
    if (readable_[instruction.rs1] == ready) return instruction.rs1;
    return readable_[instruction.rs2] == ready ? instruction.rs2 : instruction.rs3;
  }

  // A write must come after the last one booked to its register. If that one's time is not known, it must be seen.
  std::uint64_t write_in_order(isa::Register rd, int latency) const {
    const std::uint64_t lead = read_delay_ + (writers_[rd].may_stop ? 0 : latency - 1);
    return std::max(readable_[rd], lead) - lead;
  }

  void book(isa::Register rd, const Rule& rule, std::uint64_t cycle) {
    if (!isa::is_fp(rd)) return;
    readable_[rd] = cycle + rule.latency + read_delay_;
    writers_[rd] = {rule.addend_lead, rule.may_stop};
  }

  void transfer(auto& snapshot) {
    for (int reg = isa::first_fp_register; reg < isa::register_count; ++reg) {
      snapshot.cycle(readable_[reg]);
      if (readable_[reg] <= snapshot.base) continue;
      snapshot.value(writers_[reg].addend_lead);
      snapshot.value(writers_[reg].may_stop);
    }
  }

 private:
  // Of the Rule of a register's last write.
  struct Writer {
    std::uint8_t addend_lead = 0;
    bool may_stop = false;
  };

  int read_delay_;
  std::array<std::uint64_t, isa::register_count> readable_{};  // the integer registers are the host's, and stay 0
  std::array<Writer, isa::register_count> writers_{};
};

// The bookings of the coprocessor and of its cluster together.
class Scoreboard : public RegisterBookings, public UnitBookings {
 public:
  explicit Scoreboard(const Design& design) : RegisterBookings(design), UnitBookings(design) {}

  void book(isa::Register rd, const Rule& rule, std::uint64_t cycle) {
    RegisterBookings::book(rd, rule, cycle);
    UnitBookings::book(rule, cycle);
  }

  void transfer(auto& snapshot) {
    RegisterBookings::transfer(snapshot);
    UnitBookings::transfer(snapshot);
  }
};

}  // namespace fpusim::pipeline

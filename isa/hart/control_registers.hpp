// The CSRs outside the FPU, for a hart with machine and user modes, no interrupts and no memory protection.
#pragma once

#include <cstdint>
#include <optional>

#include "isa/hart/core.hpp"

namespace fpusim::isa {

// What the counters are read from.
struct Clocks {
  std::uint64_t cycle = 0;      // as it was at the start of the last batch that asked for it
  std::uint64_t retired = 0;    // instructions
  std::uint64_t untimed = 0;    // those of them that no engine saw
  std::uint64_t slept = 0;      // nanoseconds
  std::uint64_t frequency = 0;  // in hertz, if time follows the cycles
  bool time_was_read = false;   // by the program

  // With no frequency an instruction takes a nanosecond on any design, so that a program which looks at the time still
  // does the same. With one, an untimed instruction takes a cycle, so that a loop which watches the clock still ends.
  std::uint64_t nanoseconds() const {
    if (frequency == 0) return retired + slept;
    return static_cast<std::uint64_t>(Value{cycle + untimed} * 1'000'000'000 / frequency) + slept;
  }
  // For an answer to the program.
  std::uint64_t tell_nanoseconds() {
    time_was_read = true;
    return nanoseconds();
  }
};

class ControlRegisters {
 public:
  ControlRegisters(Core& core, const Clocks& clocks) : core_(core), clocks_(clocks) {}

  // Whether the present privilege may access the CSR, if it exists.
  bool permits(int number, bool writes) const;
  // Nothing if there is no such CSR.
  std::optional<std::uint64_t> read(int number) const;
  // Returns what the CSR now holds.
  std::uint64_t write(int number, std::uint64_t value);

  std::uint64_t trap_vector() const { return mtvec_ & ~std::uint64_t{3}; }
  void enter_trap(const Trap& trap);
  void return_from_trap();

 private:
  std::uint64_t status() const;
  std::uint64_t isa() const;
  std::optional<std::uint64_t> read_whole(int number) const;
  // Sets the part of a 64-bit counter that a CSR names, by changing the counter's offset from its clock.
  void set_counter(int number, std::uint64_t value, std::uint64_t clock, std::uint64_t& offset) const;

  Core& core_;
  const Clocks& clocks_;
  std::uint64_t mstatus_ = 0;  // but for FS, which the Core holds, and the fields that are constant or derived
  std::uint64_t mie_ = 0;
  std::uint64_t mtvec_ = 0;
  std::uint64_t mcounteren_ = 0;
  std::uint64_t mscratch_ = 0;
  std::uint64_t mepc_ = 0;
  std::uint64_t mcause_ = 0;
  std::uint64_t mtval_ = 0;
  std::uint64_t cycle_offset_ = 0;
  std::uint64_t retired_offset_ = 0;
};

}  // namespace fpusim::isa

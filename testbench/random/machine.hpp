// Just enough of a hart to turn instruction words into records. It has no memory: the caller says what is loaded.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "isa/record.hpp"

namespace fpusim::testbench {

class Machine {
 public:
  static constexpr std::uint64_t first_pc = 0x10000;

  explicit Machine(const isa::Architecture& architecture) : architecture_(architecture) {}

  // Appends a record. `data` is what a load or any other integer instruction gives. After a trap the next word runs.
  isa::Record& execute(const isa::Instruction& instruction, isa::Value data);

  isa::Value value_of(isa::Register reg) const {
    return isa::is_fp(reg) ? fp.registers[reg - isa::first_fp_register] : integers_[reg];
  }
  std::uint64_t pc() const { return pc_; }
  // For a caller that means an indirect jump to reach its address. Otherwise the jump only skips by its immediate.
  void go_to(std::uint64_t pc) { pc_ = pc; }

  isa::FpState fp;
  std::vector<isa::Record> records;

 private:
  void execute_in_fpu(isa::Record& record, isa::Value data);
  void execute_in_host(isa::Record& record, isa::Value data) const;

  isa::Architecture architecture_;
  std::array<std::uint64_t, 32> integers_{};
  std::uint64_t pc_ = first_pc;
};

}  // namespace fpusim::testbench

#pragma once

#include <cstdint>

#include "isa/record.hpp"
#include "isa/row.hpp"

namespace fpusim::traces {

// Finds the loop in which a bare-metal program waits to be shut down: a branch to itself, or a jump back over
// straight code that only computes and stores. How long the log goes on there says nothing about the program.
class IdleLoop {
 public:
  // Whether a record is part of a second or later turn.
  bool is_idle(const isa::Record& record) {
    using isa::Kind;
    if (record.pc - start_ < size_) return true;
    size_ = 0;
    const isa::Instruction& instruction = record.instruction;
    const Kind kind = instruction.kind;
    if (!is_straight_) straight_from_ = record.pc;
    is_straight_ = !record.redirects && (kind == Kind::alu || kind == Kind::store || instruction.word == wfi);
    if (!record.redirects || instruction.immediate > 0) return false;

    const std::uint64_t target = record.pc + instruction.immediate;
    const bool always_jumps = isa::row_of(instruction.op).action == isa::Action::jump && kind == Kind::jump;
    if (always_jumps ? target >= straight_from_ : kind == Kind::branch && target == record.pc) {
      start_ = target;
      size_ = record.pc + 1 - target;
    }
    return false;
  }

 private:
  static constexpr std::uint32_t wfi = 0x10500073;

  bool is_straight_ = false;
  std::uint64_t straight_from_ = 0;
  std::uint64_t start_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace fpusim::traces

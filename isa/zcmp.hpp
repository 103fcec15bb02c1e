// Zcmp's pushes, pops and double moves. As in the cores that have them, each is carried out and timed as a sequence of
// parts: ordinary loads, stores, additions and a return, with a record each.
//
//   cm.popret {ra, s0}, 16   is   lw s0, 12(sp);  lw ra, 8(sp);  addi sp, sp, 16;  jalr zero, 0(ra)
//
// Every part has the word and the pc of the whole. The parts of one instruction are always in one batch.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "isa/record.hpp"
#include "isa/row.hpp"

namespace fpusim::isa {

class Parts {
 public:
  static constexpr std::size_t most = 16;  // cm.popretz of 13 registers

  // Of an instruction whose action is Action::sequence.
  explicit Parts(const Instruction& whole);

  const Instruction* begin() const { return parts_.data(); }
  const Instruction* end() const { return parts_.data() + size_; }
  int change_of_sp() const { return change_of_sp_; }

 private:
  std::array<Instruction, most> parts_{};
  std::size_t size_ = 0;
  int change_of_sp_ = 0;
};

// c.fsdsp and every instruction that trapped have later kinds.
constexpr bool is_part(const Instruction& instruction) {
  return is_in_place_of_fsdsp(instruction.word) && instruction.kind < Kind::system;
}

bool is_last_part(const Instruction& part);

// The one part that stands for the whole in a count by kind: the access to ra, or the move of a0.
constexpr bool counts_for_whole(const Instruction& part) {
  constexpr Register link = 1, a0 = 10;
  return part.rd == link || part.rs2 == link || part.rs1 == a0 || (part.rd == a0 && part.rs1 != 0);
}

// Whether the next record is of the same instruction. It may be the record of a trap.
inline bool is_unfinished(const Instruction& instruction) {
  return is_part(instruction) && !is_last_part(instruction);
}

std::size_t count_instructions(std::span<const Record> records);
// How many of the records belong to the first `instructions`.
std::size_t count_records(std::span<const Record> records, std::uint64_t instructions);

// c.fld, c.fsd, c.fldsp and c.fsdsp, none of which a hart with Zcmp has.
constexpr bool is_displaced_by_zcmp(std::uint32_t word) {
  return (word & 0x6001) == 0x2000;
}

bool is_reserved_in_zcmp(const Row& row, std::uint32_t word);

// "{ra, s0-s2}", for a value of the operand 'l'.
std::string register_list_text(int list);
// "cm.push {ra, s0-s2}, -32", for a whole instruction or a part.
std::string disassemble_zcmp(const Instruction& instruction);

}  // namespace fpusim::isa

// Writes the x86-64 code of one block.
//
// An instruction is computed here only as far as the result is sure to be the interpreter's. For any other operands,
// and for any row with no code here, the code takes a detour through the instruction's own handler. Until the last
// jump to its detour, an instruction must change nothing but the flags that it would raise anyway.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "isa/row.hpp"
#include "isa/translate/assembler.hpp"

namespace fpusim::isa {

class BlockWriter : public Assembler {
 public:
  BlockWriter(std::span<std::uint8_t> room, CodeCache& cache, Runtime& runtime, const Core& core, const Leg& block)
      : Assembler(room, runtime, core), cache_(cache), block_(block) {}

  void write_block();

  // Where the present instruction goes to be interpreted.
  Label& detour();

 private:
  // Code that seldom runs, and so follows the block's.
  struct Aside {
    Label start;
    std::function<void()> write;
  };

  const LegStep& step() const { return block_.steps[index_]; }
  const Instruction& instruction() const { return step().instruction; }
  const Row& row() const { return row_of(instruction().op); }
  bool is_rv32() const { return core_.architecture.xlen == 32; }
  Xbyak::Reg32e at_xlen(const Reg64& reg) const { return Xbyak::Reg32e(reg.getIdx(), core_.architecture.xlen); }
  std::uint64_t from_pc(std::int64_t offset) const { return core_.to_xlen(step().pc + offset); }
  Address note(int which = 0) const { return qword[visit + 8 * (step().note + which)]; }

  // Each of those that give a bool writes nothing, and gives false, if it has no code for the instruction.
  bool write_step();
  void write_detour(std::size_t index);
  void note_operands();
  void set(Register rd, std::uint64_t value);
  Label& aside(std::function<void()> write);
  Address constant(std::uint64_t value);

  void branch();
  void jump_to_register();
  Exit& end_leg(std::size_t steps, bool redirects);
  void leave_for(std::uint64_t target, std::size_t steps, bool redirects);

  // integer_code.cpp
  bool compute();
  Address reach_memory(const PageCache& pages);
  void load();
  void store();

  // fp_code.cpp
  bool write_fp();
  bool access_fcsr();
  void transfer_fp();
  void do_arithmetic();
  void inject_sign();
  void select();
  void compare();
  void convert_format();
  void convert_from_integer();
  void convert_to_integer();
  Xmm operand(Register reg, const Xmm& spare);
  void require_own_rounding();
  void deliver_unless_nan();
  void deliver_integer(bool is_word);
  std::uint64_t box_bits() const;

  CodeCache& cache_;
  const Leg& block_;
  std::size_t index_ = 0;
  Label top_;
  Label* detour_ = nullptr;  // of the present instruction, if it has one
  std::deque<Label> after_;  // each instruction
  std::deque<Aside> asides_;
  std::map<std::uint64_t, Label> constants_;
  std::bitset<register_count> boxed_;  // the registers that this block has given a binary32 value
};

}  // namespace fpusim::isa

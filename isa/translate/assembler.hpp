// An x86-64 assembler that knows where a hart's state is while translated code runs.
//
// The registers that compilers use most live in the host's, the same ones in every block, so that blocks join with no
// moves. The others stay in the Core. rax, rcx, rdx and xmm0 to xmm2 are free for any instruction.
#pragma once

#define XBYAK_NO_OP_NAMES
#include <xbyak/xbyak.h>

#include <optional>

#include "isa/translate/runtime.hpp"

namespace fpusim::isa {

class Assembler : public Xbyak::CodeGenerator {
 public:
  using Address = Xbyak::Address;
  using Label = Xbyak::Label;
  using Reg64 = Xbyak::Reg64;
  using Xmm = Xbyak::Xmm;

  Assembler(std::span<std::uint8_t> room, Runtime& runtime, const Core& core);

  void write_routines();

 protected:
  // A member of the Core, or of an array in it.
  Xbyak::RegExp in_core(const void* member) const {
    return core_base + (static_cast<const char*>(member) - reinterpret_cast<const char*>(&core_));
  }

  // The host register that holds a value: its own, or else `spare`, into which it is loaded.
  Reg64 read(Register reg, const Reg64& spare);
  Xmm read(Register reg, const Xmm& spare);
  void copy(Register reg, const Reg64& to);
  // The host register in which to make a new value, which then goes to write().
  static Reg64 place_for(Register reg, const Reg64& spare);
  static Xmm place_for(Register reg, const Xmm& spare);
  void write(Register reg, const Reg64& value);
  void write(Register reg, const Xmm& value);

  const Reg64 core_base = rbp;
  const Reg64 visit = r14;
  const Reg64 steps_left = r15;

  Runtime& runtime_;
  const Core& core_;

 private:
  Address home(Register reg) const { return qword[in_core(&core_.registers[reg])]; }
  void load_state();
  void store_state();
};

}  // namespace fpusim::isa

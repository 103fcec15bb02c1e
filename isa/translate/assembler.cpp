#ifdef __x86_64__
#include "isa/translate/assembler.hpp"

#include <algorithm>
#include <ranges>

namespace fpusim::isa {
namespace {

using Xbyak::Operand;

// By Register, the number of the host's register, or 0 for none.
constexpr auto host_registers = [] {
  std::array<int, register_count> hosts{};
  constexpr std::array integers{2, 8, 10, 11, 12, 13, 14, 15, 16};  // sp, s0, and a0 to a6
  constexpr std::array<int, integers.size()> free{Operand::RBX, Operand::RSI, Operand::RDI, Operand::R8, Operand::R9,
                                                  Operand::R10, Operand::R11, Operand::R12, Operand::R13};
  for (std::size_t i = 0; i < integers.size(); ++i) hosts[integers[i]] = free[i];
  int xmm = 3;
  for (const int fp : {0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15}) {  // ft0 to ft4, fs0, fs1, and fa0 to fa5
    hosts[first_fp_register + fp] = xmm++;
  }
  return hosts;
}();

}  // namespace

Assembler::Assembler(std::span<std::uint8_t> room, Runtime& runtime, const Core& core)
    : CodeGenerator(room.size(), room.data()), runtime_(runtime), core_(core) {
  setDefaultJmpNEAR(true);
}

Xbyak::Reg64 Assembler::place_for(Register reg, const Reg64& spare) {
  return host_registers[reg] != 0 ? Reg64(host_registers[reg]) : spare;
}

Xbyak::Xmm Assembler::place_for(Register reg, const Xmm& spare) {
  return host_registers[reg] != 0 ? Xmm(host_registers[reg]) : spare;
}

Xbyak::Reg64 Assembler::read(Register reg, const Reg64& spare) {
  if (reg == 0) {
    mov(spare.cvt32(), 0);
  } else if (host_registers[reg] == 0) {
    mov(spare, home(reg));
  }
  return place_for(reg, spare);
}

Xbyak::Xmm Assembler::read(Register reg, const Xmm& spare) {
  if (host_registers[reg] == 0) vmovq(spare, home(reg));
  return place_for(reg, spare);
}

void Assembler::copy(Register reg, const Reg64& to) {
  if (const Reg64 value = read(reg, to); value != to) mov(to, value);
}

void Assembler::write(Register reg, const Reg64& value) {
  if (host_registers[reg] == 0 && reg != 0) mov(home(reg), value);
  if (const Reg64 place = place_for(reg, value); place != value) mov(place, value);
}

void Assembler::write(Register reg, const Xmm& value) {
  if (host_registers[reg] == 0) vmovq(home(reg), value);
  if (const Xmm place = place_for(reg, value); place != value) vmovaps(place, value);
}

void Assembler::load_state() {
  for (Register reg = 0; reg < register_count; ++reg) {
    if (host_registers[reg] == 0) continue;
    is_fp(reg) ? vmovq(Xmm(host_registers[reg]), home(reg)) : mov(Reg64(host_registers[reg]), home(reg));
  }
  mov(visit, ptr[rip + &runtime_.visit]);
  mov(steps_left, ptr[rip + &runtime_.steps_left]);
}

void Assembler::store_state() {
  for (Register reg = 0; reg < register_count; ++reg) {
    if (host_registers[reg] == 0) continue;
    is_fp(reg) ? vmovq(home(reg), Xmm(host_registers[reg])) : mov(home(reg), Reg64(host_registers[reg]));
  }
  mov(ptr[rip + &runtime_.visit], visit);
  mov(ptr[rip + &runtime_.steps_left], steps_left);
}

// In a block the stack is 8 bytes off a multiple of 16, so the call to take_detour aligns it for C++.
void Assembler::write_routines() {
  const std::array kept_for_caller{rbx, rbp, r12, r13, r14, r15};
  runtime_.enter = getCurr<decltype(runtime_.enter)>();
  for (const Reg64& reg : kept_for_caller) push(reg);
  mov(core_base, rdi);
  mov(rax, rsi);
  load_state();
  jmp(rax);

  Label end;
  runtime_.leave_at_pc = getCurr();
  xor_(eax, eax);
  runtime_.leave_at_exit = getCurr();  // which is in rax
  store_state();
  L(end);
  for (std::size_t i = kept_for_caller.size(); i-- > 0;) pop(kept_for_caller[i]);
  ret();

  Label stop;
  runtime_.take_detour = getCurr();  // which is in rax
  store_state();
  mov(rdi, ptr[rip + &runtime_.owner]);
  mov(rsi, rax);
  call(ptr[rip + &runtime_.interpret]);
  test(al, al);
  jz(stop);
  load_state();
  ret();
  L(stop);
  pop(rax);
  xor_(eax, eax);
  jmp(end);
}

void emit_routines(CodeCache& cache, Runtime& runtime, const Core& core) {
  const std::span room = cache.open();
  if (room.empty()) return;
  Assembler code{room, runtime, core};
  code.write_routines();
  cache.close(code.getSize());
}

}  // namespace fpusim::isa
#endif

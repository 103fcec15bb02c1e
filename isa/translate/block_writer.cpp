// A block's frame: its exits, detours and notes.
#ifdef __x86_64__
#include "isa/translate/block_writer.hpp"

#include "isa/hart/handlers.hpp"

namespace fpusim::isa {

CodePointer emit_block(CodeCache& cache, Runtime& runtime, const Core& core, const Leg& block) {
  const std::span room = cache.open();
  if (room.empty()) return nullptr;
  BlockWriter writer{room, cache, runtime, core, block};
  writer.write_block();
  cache.close(writer.getSize());
  return room.data();
}

void BlockWriter::write_block() {
  L(top_);
  for (index_ = 0; index_ < block_.steps.size(); ++index_) {
    detour_ = nullptr;
    after_.emplace_back();
    note_operands();
    if (!write_step()) write_detour(index_);
    if (detour_ != nullptr) L(after_.back());
    const bool gives_single = instruction().format == FpFormat::f32;
    boxed_[instruction().rd] = is_fp(instruction().rd) && gives_single;
  }
  index_ = block_.steps.size() - 1;
  if (instruction().kind != Kind::jump) leave_for(from_pc(length_of(instruction().word)), index_ + 1, false);

  for (Aside& piece : asides_) {
    L(piece.start);
    piece.write();
  }
  align(16);
  for (auto& [value, label] : constants_) {
    L(label);
    dq(value);
    dq(0);
  }
}

bool BlockWriter::write_step() {
  if (goes_to_fpu(instruction().kind)) return write_fp();
  switch (row().action) {
    case Action::compute: return compute();
    case Action::add_to_pc: set(instruction().rd, from_pc(instruction().immediate)); break;
    case Action::load:
    case Action::load_unsigned: load(); break;
    case Action::store: store(); break;
    case Action::branch: branch(); break;
    case Action::jump:
      set(instruction().rd, step().pc + length_of(instruction().word));
      leave_for(from_pc(instruction().immediate), index_ + 1, true);
      break;
    case Action::jump_register: jump_to_register(); break;
    case Action::nothing: break;
    default: return false;
  }
  return true;
}

Xbyak::Label& BlockWriter::aside(std::function<void()> write) {
  asides_.emplace_back().write = std::move(write);
  return asides_.back().start;
}

// Sixteen bytes, of which the upper eight are zero.
Xbyak::Address BlockWriter::constant(std::uint64_t value) {
  return ptr[rip + constants_[value]];
}

Xbyak::Label& BlockWriter::detour() {
  if (detour_ == nullptr) {
    detour_ = &aside([this, index = index_] {
      write_detour(index);
      jmp(after_[index]);
    });
  }
  return *detour_;
}

void BlockWriter::write_detour(std::size_t index) {
  Detour& made = cache_.make<Detour>(1).front();
  made = {handler_for(block_.steps[index].instruction, core_.architecture), &block_, index};
  lea(rax, ptr[rip + &made]);
  call(runtime_.take_detour);
}

void BlockWriter::note_operands() {
  const std::array sources{instruction().rs1, instruction().rs2, instruction().rs3};
  for (int i = 0; i < step().operand_count; ++i) {
    is_fp(sources[i]) ? vmovq(note(i), read(sources[i], xmm0)) : mov(note(i), read(sources[i], rax));
  }
}

void BlockWriter::set(Register rd, std::uint64_t value) {
  if (rd == 0) return;
  const Reg64 place = place_for(rd, rax);
  mov(place, value);
  write(rd, place);
}

void BlockWriter::branch() {
  const Reg64 first = read(instruction().rs1, rax);
  instruction().rs2 == 0 ? cmp(at_xlen(first), 0) : cmp(at_xlen(first), at_xlen(read(instruction().rs2, rcx)));
  const std::uint64_t target = from_pc(instruction().immediate);
  const unsigned condition = row().match >> 12 & 7;
  const auto jump_if = [this](unsigned funct3, const Label& label) {
    switch (funct3) {
      case 0: return je(label);
      case 1: return jne(label);
      case 4: return jl(label);
      case 5: return jge(label);
      case 6: return jb(label);
      default: return jae(label);
    }
  };
  if (instruction().immediate > 0) {
    return jump_if(condition, aside([=, this, steps = index_ + 1] { leave_for(target, steps, true); }));
  }
  // A loop's way back is the likely one.
  Label untaken;
  jump_if(condition ^ 1, untaken);
  leave_for(target, index_ + 1, true);
  L(untaken);
}

// Leaves the exit in rax, and the sign flag set if no further leg may begin.
Exit& BlockWriter::end_leg(std::size_t steps, bool redirects) {
  Exit& exit = cache_.make<Exit>(1).front();
  exit = {first_steps(block_, steps, redirects), runtime_.leave_at_exit};
  lea(rax, ptr[rip + &exit]);
  mov(ptr[visit], rax);
  add(visit, 8 * exit.leg.words);
  sub(steps_left, static_cast<std::uint32_t>(steps));
  return exit;
}

void BlockWriter::leave_for(std::uint64_t target, std::size_t steps, bool redirects) {
  Exit& exit = end_leg(steps, redirects);
  exit.target = target;
  if (target == block_.steps.front().pc) {
    jns(top_);
    jmp(runtime_.leave_at_exit);
  } else {
    js(runtime_.leave_at_exit);
    jmp(ptr[rip + &exit.next]);
  }
}

void BlockWriter::jump_to_register() {
  lea(at_xlen(rdx), ptr[read(instruction().rs1, rdx) + instruction().immediate]);
  and_(rdx, ~1U);  // which is sign-extended
  if (step().has_address) mov(note(), rdx);
  set(instruction().rd, step().pc + length_of(instruction().word));
  mov(ptr[in_core(&core_.pc)], rdx);
  end_leg(index_ + 1, true);
  js(runtime_.leave_at_pc);

  static_assert(sizeof(Runtime::Target) == 2 * 8);
  mov(ecx, edx);
  and_(ecx, static_cast<std::uint32_t>(2 * runtime_.targets.size() - 1));
  lea(rax, ptr[rip + runtime_.targets.data()]);
  cmp(rdx, ptr[rax + rcx * 8 + offsetof(Runtime::Target, pc)]);
  jne(runtime_.leave_at_pc);
  jmp(ptr[rax + rcx * 8 + offsetof(Runtime::Target, code)]);
}

}  // namespace fpusim::isa
#endif

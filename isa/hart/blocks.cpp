#include "isa/hart/blocks.hpp"

#include <utility>

#include "isa/hart/handlers.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {
namespace {

// Bounds the memory taken by a program that runs through ever more code.
constexpr std::size_t most_blocks = std::size_t{1} << 17;

Step transfer(Handler handler, std::uint64_t pc, std::uint64_t destination) {
  return {{.immediate = static_cast<std::int32_t>(destination - pc)}, pc, handler};
}

}  // namespace

std::optional<std::uint32_t> fetch(Memory& memory, std::uint64_t pc) {
  std::uint32_t word = 0;
  if (memory.read(pc, &word, 2, executable) && memory.read(pc, &word, length_of(word), executable)) return word;
  return std::nullopt;
}

// Null for an instruction that runs in a list as it does in a program.
Handler Blocks::handler_in_list(const Instruction& instruction, std::uint64_t pc) const {
  const Action action = row_of(instruction.op).action;
  if (as_written_) {
    const bool leaves = instruction.kind == Kind::branch || instruction.kind == Kind::jump || action == Action::call ||
                        action == Action::breakpoint || action == Action::trap_return;
    const bool is_unimplemented = instruction.word == 0;  // c.unimp, which compilers put where no path leads
    return leaves || is_unimplemented || (action == Action::csr && instruction.kind != Kind::fp_csr) ? pass_over
                                                                                                     : nullptr;
  }
  const bool is_last = pc + length_of(instruction.word) == list_->end;
  const bool has_offset = action == Action::branch || action == Action::jump;
  return is_last && has_offset && pc + instruction.immediate == list_->start ? close_loop : nullptr;
}

bool Blocks::list_is_loop() {
  for (std::uint64_t pc = list_->start; pc < list_->end;) {
    const Instruction instruction = decode(fetch(core_.memory, pc).value_or(0), core_.architecture);
    if (handler_in_list(instruction, pc) == close_loop) return true;
    pc += length_of(instruction.word);
  }
  return false;
}

std::vector<Step> Blocks::decode_block(std::uint64_t pc) {
  std::vector<Step> steps;
  while (true) {
    if (list_ && pc == list_->end) {
      steps.push_back(transfer(repeat_list, pc, list_->start));
      return steps;
    }
    const std::optional<std::uint32_t> word = fetch(core_.memory, pc);
    if (!word && steps.empty()) return steps;
    if (!word || steps.size() >= longest) {
      steps.push_back(transfer(continue_in_next_block, pc, pc));
      return steps;
    }
    const Instruction instruction = decode(*word, core_.architecture);
    const auto add = [&](const Instruction& part) {
      const Handler in_list = list_ ? handler_in_list(part, pc) : nullptr;
      steps.push_back({part, pc, in_list != nullptr ? in_list : handler_for(part, core_.architecture)});
    };
    if (row_of(instruction.op).action == Action::sequence) {
      for (const Instruction& part : Parts(instruction)) add(part);
    } else {
      add(instruction);
    }
    const Step& last = steps.back();
    const bool goes_on = last.handler == pass_over || last.handler == close_loop;
    if ((last.instruction.kind == Kind::jump && !goes_on) || last.handler == leave_to_hart) return steps;
    pc = core_.to_xlen(pc + length_of(*word));
  }
}

const Step* Blocks::current() {
  if (core_.memory.code_changed || blocks_.size() >= most_blocks) clear();
  const Step* from = std::exchange(core_.unlinked, nullptr);
  const Step*& recent = core_.recent_target(core_.pc);
  if (recent == nullptr || recent->pc != core_.pc) {
    auto block = blocks_.find(core_.pc);
    if (block == blocks_.end()) {
      std::vector<Step> steps = decode_block(core_.pc);
      if (steps.empty()) return nullptr;
      block = blocks_.emplace(core_.pc, std::move(steps)).first;
    }
    recent = block->second.data();
  }
  if (from != nullptr) from->target = recent;
  return recent;
}

void Blocks::clear() {
  blocks_.clear();
  core_.recent_targets.fill(nullptr);
  core_.unlinked = nullptr;
  core_.memory.code_changed = false;
}

}  // namespace fpusim::isa

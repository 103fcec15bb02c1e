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
      steps.push_back({part, pc, handler_for(part, core_.architecture)});
    };
    if (row_of(instruction.op).action == Action::sequence) {
      for (const Instruction& part : Parts(instruction)) add(part);
    } else {
      add(instruction);
    }
    if (steps.back().instruction.kind == Kind::jump || steps.back().handler == leave_to_hart) return steps;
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

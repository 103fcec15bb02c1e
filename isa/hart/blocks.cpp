#include "isa/hart/blocks.hpp"

#include <sys/mman.h>

#include <memory>
#include <utility>

#include "isa/hart/handlers.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {
namespace {

// Bounds the memory taken by a program that runs through ever more code.
constexpr std::size_t most_bytes = std::size_t{160} << 20;
constexpr std::size_t fewest_steps_in_store = 1 << 12;
constexpr std::size_t most_steps_in_store = 1 << 19;
constexpr std::size_t huge_page_size = 2 << 20;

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

const Step*& Blocks::decoded_at(std::uint64_t pc) {
  if (pc / indexed_bytes != last_range_) {
    last_range_ = pc / indexed_bytes;
    last_index_ = &indexes_[last_range_];
  }
  return (*last_index_)[pc % indexed_bytes / 2];
}

// Adds nothing if nothing can be fetched at `pc`.
void Blocks::decode_block(std::uint64_t pc, std::vector<Step>& steps) {
  const std::size_t first = steps.size();
  while (true) {
    if (list_ && pc == list_->end) {
      decoded_at(pc) = &steps.emplace_back(transfer(repeat_list, pc, list_->start));
      return;
    }
    const std::optional<std::uint32_t> word = fetch(core_.memory, pc);
    if (!word && steps.size() == first) return;
    if (!word || steps.size() - first >= longest || decoded_at(pc) != nullptr) {
      steps.push_back(transfer(continue_in_next_block, pc, pc));
      return;
    }
    decoded_at(pc) = steps.data() + steps.size();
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
    if ((last.instruction.kind == Kind::jump && !goes_on) || last.handler == leave_to_hart) return;
    pc = core_.to_xlen(pc + length_of(*word));
  }
}

// Each is twice as large as the last. Steps that fit in no cache are reached sooner through huge pages.
void Blocks::add_store() {
  const std::size_t steps =
      stores_.empty() ? fewest_steps_in_store : std::min(2 * stores_.back().capacity(), most_steps_in_store);
  stores_.emplace_back().reserve(steps);
  store_bytes_ += steps * sizeof(Step);
  void* start = stores_.back().data();
  std::size_t bytes = steps * sizeof(Step);
  if (std::align(huge_page_size, huge_page_size, start, bytes) != nullptr)
    madvise(start, page_floor(bytes), MADV_HUGEPAGE);
}

const Step* Blocks::at(std::uint64_t pc) {
  if (decoded_at(pc) != nullptr) return decoded_at(pc);
  if (stores_.empty() || stores_.back().size() + longest + Parts::most >= stores_.back().capacity()) add_store();
  decode_block(pc, stores_.back());
  return decoded_at(pc);
}

const Step* Blocks::current() {
  const std::size_t bytes = store_bytes_ + indexes_.size() * sizeof(Index);
  if (core_.memory.code_changed || bytes >= most_bytes) clear();
  core_.pc &= ~std::uint64_t{1};  // a signal frame may hold any address, but the register has no such bit
  const Step* from = std::exchange(core_.unlinked, nullptr);
  const Step*& recent = core_.recent_target(core_.pc);
  if (recent == nullptr || recent->pc != core_.pc) recent = at(core_.pc);
  if (from != nullptr) from->target = recent;
  return recent;
}

void Blocks::clear() {
  stores_.clear();
  store_bytes_ = 0;
  indexes_.clear();
  last_range_ = UINT64_MAX;
  ++generation_;
  core_.recent_targets.fill(nullptr);
  core_.unlinked = nullptr;
  core_.memory.code_changed = false;
}

}  // namespace fpusim::isa

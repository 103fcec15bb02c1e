#include "isa/hart/spin.hpp"

#include "isa/row.hpp"

namespace fpusim::isa {
namespace {

// A jump back, or a branch to itself: once taken, it is taken every time.
bool closes_endless_loop(const Instruction& jump) {
  if (jump.immediate > 0 || jump.rd != 0) return false;
  return row_of(jump.op).action == Action::jump || (jump.kind == Kind::branch && jump.immediate == 0);
}

bool may_be_in_spin(const Instruction& instruction, bool may_store) {
  const bool computes = instruction.kind == Kind::alu;
  const bool is_idle = row_of(instruction.op).action == Action::nothing || (computes && instruction.rd == 0);
  return is_idle || (may_store && (computes || instruction.kind == Kind::store));
}

}  // namespace

std::optional<std::size_t> start_of_possible_spin(std::span<const LegStep> steps) {
  if (!closes_endless_loop(steps.back().instruction)) return std::nullopt;
  const std::uint64_t top = steps.back().pc + steps.back().instruction.immediate;
  std::size_t start = steps.size() - 1;
  while (start > 0 && steps[start - 1].pc >= top && may_be_in_spin(steps[start - 1].instruction, true)) --start;
  const bool is_whole = steps[start].pc == top && (start == 0 || steps[start - 1].pc != top);
  return is_whole ? std::optional(start) : std::nullopt;
}

std::optional<std::size_t> start_of_spin(std::span<const Record> records, bool may_store) {
  if (records.empty()) return std::nullopt;
  const Record& last = records.back();
  const Instruction& jump = last.instruction;
  if (!last.redirects || last.trapped || !closes_endless_loop(jump)) return std::nullopt;

  const std::uint64_t top = last.pc + jump.immediate;
  std::optional<std::size_t> start;
  std::optional<std::size_t> after_store;  // in the earliest turn so far
  for (std::size_t i = records.size(); i-- > 0 && records[i].pc >= top && records[i].pc <= last.pc;) {
    const Instruction& instruction = records[i].instruction;
    const bool stores = instruction.kind == Kind::store;
    if (records[i].pc == last.pc) {
      after_store.reset();
    } else if (records[i].trapped || !may_be_in_spin(instruction, may_store)) {
      break;
    }
    if (stores && !after_store) after_store = i + 1;
    if (records[i].pc == top) start = after_store.value_or(i);
  }
  return start;
}

}  // namespace fpusim::isa

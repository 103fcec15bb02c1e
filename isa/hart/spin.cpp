#include "isa/hart/spin.hpp"

#include "isa/row.hpp"

namespace fpusim::isa {

std::optional<std::size_t> start_of_spin(std::span<const Record> records, bool may_store) {
  if (records.empty()) return std::nullopt;
  const Record& last = records.back();
  const Instruction& jump = last.instruction;
  if (!last.redirects || last.trapped || jump.immediate > 0 || jump.rd != 0) return std::nullopt;
  const bool always_jumps = jump.kind == Kind::jump && row_of(jump.op).action == Action::jump;
  if (!always_jumps && (jump.kind != Kind::branch || jump.immediate != 0)) return std::nullopt;

  const std::uint64_t top = last.pc + jump.immediate;
  std::optional<std::size_t> start;
  std::optional<std::size_t> after_store;  // in the earliest turn so far
  for (std::size_t i = records.size(); i-- > 0 && records[i].pc >= top && records[i].pc <= last.pc;) {
    const Instruction& instruction = records[i].instruction;
    const bool computes = instruction.kind == Kind::alu;
    const bool stores = instruction.kind == Kind::store;
    const bool is_idle = row_of(instruction.op).action == Action::nothing || (computes && instruction.rd == 0);
    if (records[i].pc == last.pc) {
      after_store.reset();
    } else if (records[i].trapped || !(is_idle || (may_store && (computes || stores)))) {
      break;
    }
    if (stores && !after_store) after_store = i + 1;
    if (records[i].pc == top) start = after_store.value_or(i);
  }
  return start;
}

}  // namespace fpusim::isa

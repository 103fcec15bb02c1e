#include "isa/hart/trap_message.hpp"

#include <fmt/core.h>

#include "isa/csr.hpp"
#include "isa/missing.hpp"
#include "isa/row.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr Register return_address = 1;

std::string address_with_symbol(std::uint64_t address, const Symbols& symbols) {
  const std::string symbol = symbols.describe(address);
  return symbol.empty() ? fmt::format("{:#x}", address) : fmt::format("{:#x} ({})", address, printable(symbol, 200));
}

// Empty if all that can be said is that the word is no instruction.
std::string why_illegal(std::uint32_t word, const Core& core) {
  for (const std::string& reason :
       {why_design_lacks(word, core.pc, core.architecture), why_fpusim_lacks(word, core.architecture)}) {
    if (!reason.empty()) return ": " + reason;
  }
  const Instruction instruction = decode(word, core.architecture);
  if (instruction.op == Op{}) return {};
  const std::string text = disassemble(instruction, core.pc);
  if (goes_to_fpu(instruction.kind)) {
    if (core.fp_status == FpStatus::off) return fmt::format(": '{}' needs the FPU, and mstatus.FS is off", text);
    return fmt::format(": '{}' rounds by frm, which holds the reserved mode {}", text, core.frm);
  }
  const Action action = row_of(instruction.op).action;
  if (action == Action::manage_block || action == Action::zero_block) {
    return fmt::format(": '{}' is not allowed in user mode until menvcfg enables it", text);
  }
  // Bits 9:8 of a CSR's number are the least privilege. Of the user's, only the counters can be withheld.
  const bool is_for_user = action == Action::csr && (instruction.immediate & 0x300) == 0;
  const bool reads_counter = (instruction.immediate & ~0x1f) == csr::cycle && !writes_csr(word);
  if (core.privilege() == Privilege::machine || (is_for_user && !reads_counter)) {
    return fmt::format(": '{}' uses a CSR that is missing or read-only", text);
  }
  return fmt::format(
      ": '{}' is not allowed in user mode (a bare-metal program has a symbol 'tohost', or uses semihosting)", text);
}

std::string_view kind_of_memory(std::uint64_t address, const Memory& memory) {
  const std::optional<Permissions> permissions = memory.permissions_at(address);
  if (!permissions) return "unmapped";
  return (*permissions & (readable | writable)) == readable ? "read-only" : "inaccessible";
}

}  // namespace

std::string describe_place(std::uint64_t pc, const Symbols& symbols) {
  return " at pc " + address_with_symbol(pc, symbols);
}

std::string describe_trap(const Trap& trap, const Core& core, const Symbols& symbols) {
  const std::string place = describe_place(core.pc, symbols);
  const std::string instruction = disassemble(trap.instruction, core.pc);
  const std::uint32_t word = trap.instruction.word;
  switch (trap.cause) {
    case TrapCause::illegal_instruction:
      return fmt::format("illegal instruction 0x{:0{}x}{}{}", word, 2 * length_of(word), place,
                         why_illegal(word, core));
    case TrapCause::fetch_access:
      return fmt::format("no executable memory{}; ra is {}{}", place,
                         address_with_symbol(core.registers[return_address], symbols),
                         core.registers[return_address] == core.pc ? "; is there a ret with no caller?" : "");
    case TrapCause::load_access:
    case TrapCause::store_access:
      return fmt::format("{} {} address {:#x} by '{}'{}{}",
                         trap.cause == TrapCause::load_access ? "load from" : "store to",
                         kind_of_memory(trap.value, core.memory), trap.value, instruction, place,
                         core.privilege() == Privilege::machine ? " (--memory BASE:SIZE adds RAM)" : "");
    case TrapCause::load_misaligned:
    case TrapCause::store_misaligned:
      return fmt::format("atomic access to misaligned address {:#x} by '{}'{}", trap.value, instruction, place);
    default: return instruction + place;
  }
}

}  // namespace fpusim::isa

// The state that predecoded instructions run on, and the way that one passes control to the next.
//
// Each instruction has a handler, which does its work, fills one record and ends by calling the next one's handler.
// The compiler turns those calls into jumps. Where it does not, the stack grows no deeper than a batch is long.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "isa/hart/memory.hpp"
#include "isa/record.hpp"

namespace fpusim::isa {

struct Core;
struct Step;

// Returns the end of the records that were filled, with Core::pc at the next instruction.
using Handler = Record* (*)(Core& core, const Step* step, Record* record);

// A predecoded instruction. The one that follows it in the program follows it in memory.
struct Step {
  Instruction instruction;
  std::uint64_t pc = 0;
  Handler handler = nullptr;
  mutable const Step* target = nullptr;  // of a branch or a jump, once it has been taken
};

inline std::uint64_t pc_after(const Step* step) {
  return step->pc + length_of(step->instruction.word);
}

inline std::uint64_t immediate_of(const Step* step) {
  return static_cast<std::int64_t>(step->instruction.immediate);
}

struct Trap {
  TrapCause cause;
  std::uint64_t value;  // for mtval
  Instruction instruction;
};

// The values of mstatus.FS.
enum class FpStatus : std::uint8_t { off, initial, clean, dirty };

namespace abi {
inline constexpr Register sp = 2, tp = 4, t1 = 6, a0 = 10, a1 = 11, a2 = 12, a7 = 17;
}

struct Core {
  // Indexed by Register. In RV32 the upper half of an integer register is zero, so that an address needs no mask.
  std::array<std::uint64_t, register_count> registers{};
  std::uint8_t fflags = 0;
  std::uint8_t frm = 0;
  FpStatus fp_status = FpStatus::off;  // always dirty with Zfinx, though mstatus.FS reads as off
  std::uint64_t pc = 0;                // stale while handlers run

  Record* limit = nullptr;  // handlers return at the first jump that finds the records filled this far
  Record blank;             // the default record, at the present privilege

  // Why handlers returned, if not for the limit or for an instruction that is the Hart's to execute.
  std::optional<Trap> trap;
  const Step* unlinked = nullptr;  // a jump or branch whose `target`, at pc, is not yet set

  std::uint64_t iterations_left = 0;  // of a bare list, with the one under way
  std::uint64_t spare_address = 0;    // if not 0, an access that would fault goes here instead
  std::optional<std::uint64_t> reservation;
  Architecture architecture;
  std::uint8_t menvcfg = 0;                                  // which cache-block instructions user mode may use
  std::array<std::uint64_t, register_count> upper_halves{};  // of Q registers

  // Where indirect jumps lately went, direct-mapped.
  std::array<const Step*, 1024> recent_targets{};
  Memory memory;

  const Step*& recent_target(std::uint64_t address) { return recent_targets[address / 2 % recent_targets.size()]; }

  // One comparison, for the commonest FP instructions.
  bool is_dirty_and_rounds_to_nearest() const {
    return (frm | static_cast<unsigned>(fp_status) << 8) == static_cast<unsigned>(FpStatus::dirty) << 8;
  }
  std::uint8_t fcsr() const { return static_cast<std::uint8_t>(frm << 5 | fflags); }
  Privilege privilege() const { return blank.privilege; }
  std::uint64_t to_xlen(std::uint64_t value) const { return architecture.xlen == 32 ? value & 0xffffffff : value; }

  Value whole(Register reg) const { return Value{upper_halves[reg]} << 64 | registers[reg]; }
  void set_whole(Register reg, Value value) {
    if (reg == 0) return;
    registers[reg] = static_cast<std::uint64_t>(value);
    upper_halves[reg] = static_cast<std::uint64_t>(value >> 64);
  }
  void set(Register reg, std::uint64_t value) {
    registers[reg] = value;
    registers[0] = 0;
  }
};

// Fills the fields that every record has.
inline void begin_record(const Core& core, const Step* step, Record* record) {
  constexpr std::size_t first = offsetof(Record, flags);
  constexpr std::size_t end = offsetof(Record, side_value);
  record->instruction = step->instruction;
  record->pc = step->pc;
  std::memcpy(reinterpret_cast<char*>(record) + first, reinterpret_cast<const char*>(&core.blank) + first, end - first);
}

// Fills an operand or the result. Their upper halves are zero already: only Q sets one, and then the Hart clears them.
inline void put(Value& field, std::uint64_t value) {
  std::memcpy(&field, &value, sizeof value);
}

// The ways for a handler to end.

inline Record* proceed(Core& core, const Step* step, Record* record) {
  return step[1].handler(core, step + 1, record + 1);
}

inline Record* stop_at(Core& core, std::uint64_t pc, Record* end) {
  core.pc = pc;
  return end;
}

inline Record* raise(Core& core, const Step* step, Record* record, TrapCause cause, std::uint64_t value) {
  core.trap = {cause, value, step->instruction};
  return stop_at(core, step->pc, record);
}

inline Record* refuse(Core& core, const Step* step, Record* record) {
  return raise(core, step, record, TrapCause::illegal_instruction, step->instruction.word);
}

}  // namespace fpusim::isa

// What flows from a program, a trace or a generator to the timing engines: one record for each instruction.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "isa/instruction.hpp"
#include "isa/walk.hpp"

namespace fpusim::isa {

enum class Privilege : std::uint8_t { user = 0, supervisor = 1, machine = 3 };

// The values of mcause.
enum class TrapCause : std::uint8_t {
  fetch_access = 1,
  illegal_instruction = 2,
  breakpoint = 3,
  load_misaligned = 4,
  load_access = 5,
  store_misaligned = 6,
  store_access = 7,
  user_call = 8,
  machine_call = 11,
};

// A field that does not apply to an instruction holds anything, so that a hart need not clear it.
// An instruction that trapped has the kind fp_illegal or system, and no registers.
struct Record {
  Instruction instruction;
  std::uint64_t pc = 0;
  std::uint64_t address = 0;  // of a memory access, or the target of an indirect jump
  // For an instruction that goes to the FPU, and an integer multiply or divide: the whole registers rs1, rs2 and rs3,
  // as far as it reads them.
  std::array<Value, 3> operands{};
  // The whole of rd afterwards, boxed or sign-extended; an FPU instruction has a result even if rd is x0.
  // For a store, the bytes that it wrote. Bits above FLEN or XLEN are zero, here and in the operands.
  Value result = 0;
  std::uint8_t flags = 0;  // of an instruction that goes to the FPU: the exceptions it raised, in fflags order
  bool redirects = false;  // a taken branch, a jump, a trap or a return from one
  bool trapped = false;
  // An FPU fed the earlier records may not reproduce this one. It is timed as if its operands were normal numbers,
  // and its result is not checked.
  bool unknown = false;

  // The rest is what a commit log shows besides; timing needs none of it. It fits in what would be padding.
  Privilege privilege = Privilege::user;  // in which the instruction ran
  TrapCause cause{};                      // if it trapped
  // The CSR that it wrote, or 0: by a CSR instruction, or mstatus by mret or by the FP instruction that made FS dirty.
  // Never fflags, frm or fcsr: those follow from `flags` and access_fcsr().
  std::uint16_t csr = 0;
  // If it trapped, mtval. If it wrote `csr`, what that now reads as. Of an AMO, or an sc that succeeded (its result
  // is 0, even if rd is x0), the bytes that it stored.
  std::uint64_t side_value = 0;
};
static_assert(sizeof(Record) == 112);

struct FpState {
  std::array<Value, 32> registers{};
  std::uint8_t fcsr = 0;
};

struct Batch {
  std::span<const Record> records;
  // If set, what the FPU must hold before these records. An FPU starts with all zeros.
  const FpState* state = nullptr;
  // The next batch starts with a read of the cycle count, so it cannot be asked for until these are timed.
  bool cycle_read_follows = false;
  Walk walk{};  // in place of the records, from a program that was told to translate

  bool ends_run() const { return records.empty() && walk.empty(); }
};

// What a visit tells of one of its steps, as far as that was noted. The record's other fields are left as they are.
inline void describe(Visit visit, const LegStep& step, bool redirects, Record& record) {
  record.instruction = step.instruction;
  record.pc = step.pc;
  record.redirects = redirects;
  if (step.has_address) record.address = visit.address(step);
  for (int i = 0; i < step.operand_count; ++i) record.operands[i] = visit.operand(step, i);
}
inline void describe(Visit visit, const LegStep& step, Record& record) {
  describe(visit, step, visit.leg().redirects && &step == &visit.leg().steps.back(), record);
}

class Source {
 public:
  virtual ~Source() = default;

  // The batch lasts until the next call. If the last batch had cycle_read_follows, or there was none, `cycle` is the
  // first cycle in which everything before has finished; otherwise it means nothing.
  virtual Batch next(std::uint64_t cycle) = 0;
};

}  // namespace fpusim::isa

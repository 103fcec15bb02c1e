// What flows from a program, a trace or a generator to the timing engines: one record for each instruction.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "isa/instruction.hpp"

namespace fpusim::isa {

// A field that does not apply to an instruction holds anything, so that a hart need not clear it.
// An instruction that trapped has the kind fp_illegal or system, and no registers.
struct Record {
  Instruction instruction;
  std::uint64_t pc = 0;
  std::uint64_t address = 0;  // of a memory access
  // Of an instruction that goes to the FPU: rs1, rs2 and rs3 as whole registers, FLEN or XLEN bits.
  std::array<Value, 3> operands{};
  // The whole of rd afterwards, boxed or sign-extended; of an FPU instruction even if rd is x0.
  // Of a store, the bytes that it wrote.
  Value result = 0;
  std::uint8_t flags = 0;  // of an instruction that goes to the FPU: the exceptions it raised, in fflags order
  bool redirects = false;  // a taken branch, a jump, a trap or a return from one
  bool trapped = false;
  // An FPU fed the earlier records may not reproduce this one. It is timed as if its operands were normal numbers,
  // and its result is not checked.
  bool unknown = false;
};

struct FpState {
  std::array<Value, 32> registers{};
  std::uint8_t fcsr = 0;
};

struct Batch {
  std::span<const Record> records;  // empty at the end of the run, and only then
  // If set, what the FPU must hold before these records. An FPU starts with all zeros.
  const FpState* state = nullptr;
  // The next batch starts with a read of the cycle count, so it cannot be asked for until these are timed.
  bool cycle_read_follows = false;
};

class Source {
 public:
  virtual ~Source() = default;

  // The batch lasts until the next call. If the last batch had cycle_read_follows, or there was none, `cycle` is the
  // first cycle in which everything before has finished; otherwise it means nothing.
  virtual Batch next(std::uint64_t cycle) = 0;
};

}  // namespace fpusim::isa

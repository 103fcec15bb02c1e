// Follows an FPU's state from the records alone.
#pragma once

#include "isa/csr.hpp"
#include "isa/record.hpp"

namespace fpusim::traces {

inline std::uint8_t fcsr_after(const isa::Record& record, std::uint8_t fcsr) {
  const isa::Kind kind = record.instruction.kind;
  if (kind == isa::Kind::fp_csr) {
    return isa::access_fcsr(record.instruction.word, static_cast<std::uint64_t>(record.operands[0]), fcsr).fcsr;
  }
  return isa::goes_to_fpu(kind) && kind != isa::Kind::fp_illegal ? fcsr | record.flags : fcsr;
}

inline void apply(const isa::Record& record, isa::FpState& state) {
  state.fcsr = fcsr_after(record, state.fcsr);
  const isa::Register rd = record.instruction.rd;
  if (isa::is_fp(rd)) state.registers[rd - isa::first_fp_register] = record.result;
}

}  // namespace fpusim::traces

// The instructions that only copy a whole register, so that a reader may take the source in place of the result.
#pragma once

#include "isa/row.hpp"

namespace fpusim::host {

// The register that mv or fmv.d copies, or 0 for any other instruction. An FP move that is narrower than the registers
// is no copy, since it checks the NaN-boxing.
inline isa::Register copied_by(const isa::Instruction& instruction, const isa::Architecture& architecture) {
  if (instruction.kind == isa::Kind::fp_misc) {
    const bool is_whole =
        isa::is_fp(instruction.rd) && instruction.format == isa::FpFormat::f64 && architecture.flen() == 64;
    const bool copies = isa::fp_meaning(instruction.op).operation == isa::FpOperation::sign_copy;
    return is_whole && copies && instruction.rs1 == instruction.rs2 ? instruction.rs1 : isa::Register{0};
  }
  // With Zfinx the register may hold a result of the FPU, whose readers are timed by rules of their own.
  if (instruction.kind != isa::Kind::alu || architecture.zfinx) return 0;
  const std::string_view name = isa::row_of(instruction.op).mnemonic();
  if (name == "addi" && instruction.immediate == 0) return instruction.rs1;
  const bool is_compressed = isa::length_of(instruction.word) == 2;
  return is_compressed && name == "add" && instruction.rs1 == 0 ? instruction.rs2 : isa::Register{0};
}

}  // namespace fpusim::host

// Zfinx, Zdinx and Zhinx: the instructions of F, D and Zfh on the integer registers.
//
// An instruction then names x registers, and its record holds their contents: a narrow operand's upper bits are
// ignored, and a narrow result is sign-extended. In RV32 a binary64 value takes an even register and the next, which a
// record holds as one. The FPU's units are those of F, so a host boxes what goes in and extends what comes out.
#pragma once

#include <array>

#include "isa/boxing.hpp"
#include "isa/row.hpp"

namespace fpusim::isa {

// Whether the result is an FP number, in whichever file.
inline bool gives_fp(const Instruction& instruction) {
  return is_fp(instruction.rd) ||
         (instruction.kind >= Kind::fp_add && instruction.kind <= Kind::fp_misc && row_of(instruction.op).has('D'));
}

// Whether the operands of a computation are.
inline bool takes_fp(const Instruction& instruction) {
  return is_fp(instruction.rs1) ||
         (instruction.kind >= Kind::fp_add && instruction.kind <= Kind::fp_misc && row_of(instruction.op).has('S'));
}

constexpr bool has_pairs(const Architecture& architecture) {
  return architecture.zfinx && architecture.d && architecture.xlen == 32;
}

// The second register of each pair that an instruction names, or else x0. The pair x0 has none: it is all zero.
struct UpperHalves {
  Register rd = 0;
  std::array<Register, 3> sources{};
};

inline UpperHalves upper_halves_of(const Instruction& instruction, const Architecture& architecture) {
  if (!has_pairs(architecture)) return {};
  const auto next = [](Register reg) { return static_cast<Register>(reg == 0 ? 0 : reg + 1); };
  UpperHalves halves;
  if (instruction.format == FpFormat::f64 && gives_fp(instruction)) halves.rd = next(instruction.rd);
  if (takes_fp(instruction) && fp_meaning(instruction.op).source_format == FpFormat::f64) {
    halves.sources = {next(instruction.rs1), next(instruction.rs2), next(instruction.rs3)};
  }
  return halves;
}

// A record's operands, given what each register holds.
inline std::array<Value, 3> read_operands(const Instruction& instruction, const UpperHalves& halves, const auto& read) {
  std::array<Value, 3> operands{read(instruction.rs1), read(instruction.rs2), read(instruction.rs3)};
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (halves.sources[i] != 0) operands[i] |= Value{read(halves.sources[i])} << 32;
  }
  return operands;
}

// Calls write(register, value) for rd, which may be x0, and for the other half of its pair.
inline void write_result(Register rd, const UpperHalves& halves, Value result, const auto& write) {
  write(rd, halves.rd != 0 ? low_bits(result, 32) : result);
  if (halves.rd != 0) write(halves.rd, result >> 32);
}

// The operands as FP registers would hold them.
inline std::array<Value, 3> boxed_operands(const Instruction& instruction, std::array<Value, 3> operands,
                                           const Architecture& architecture) {
  if (!architecture.zfinx || !takes_fp(instruction)) return operands;
  for (Value& operand : operands) operand = box(operand, fp_meaning(instruction.op).source_format, architecture.flen());
  return operands;
}

// A record's result as an FP register would hold it.
inline Value boxed_result(const Instruction& instruction, Value result, const Architecture& architecture) {
  return architecture.zfinx && gives_fp(instruction) ? box(result, instruction.format, architecture.flen()) : result;
}

// The inverse.
inline Value extended_result(const Instruction& instruction, Value boxed, const Architecture& architecture) {
  if (!architecture.zfinx || !gives_fp(instruction)) return boxed;
  const int width = info(instruction.format).width();
  const Value sign = Value{1} << (width - 1);
  return low_bits((low_bits(boxed, width) ^ sign) - sign, width > architecture.xlen ? width : architecture.xlen);
}

// The same units behind FP registers, as in the FPU that has registers of its own.
constexpr Architecture with_fp_registers(Architecture architecture) {
  architecture.zfinx = false;
  return architecture;
}

}  // namespace fpusim::isa

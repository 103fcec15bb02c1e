#include "pipeline/stages/request.hpp"

#include "isa/csr.hpp"

namespace fpusim::pipeline {

std::uint8_t rounding_of(const isa::Instruction& instruction, std::uint8_t frm) {
  if (!isa::fp_meaning(instruction.op).has_rounding) return 0;
  return static_cast<std::uint8_t>(isa::rounding_mode(instruction.word, frm));
}

Computation computation_of(const isa::Instruction& instruction, std::uint8_t rounding) {
  // A CSR's value has no NaN box. Any format narrower than the registers says so.
  if (instruction.kind == isa::Kind::fp_csr)
    return {Operation::move_to_integer, isa::FpFormat::f32, isa::FpFormat::f16};

  const isa::FpMeaning& meaning = isa::fp_meaning(instruction.op);
  Computation computation{meaning.operation, instruction.format, meaning.source_format, rounding};
  if (meaning.operation == Operation::from_integer || meaning.operation == Operation::to_integer) {
    computation.variant = static_cast<std::uint8_t>(meaning.integer);
  } else if (meaning.operation == Operation::load_immediate) {
    computation.variant = instruction.word >> 15 & 31;
  }
  return computation;
}

}  // namespace fpusim::pipeline

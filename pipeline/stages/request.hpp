// From an operation and its operands to what a slice is asked to do, and from the slice's answer to a register.
#pragma once

#include <array>
#include <cstdint>

#include "isa/boxing.hpp"
#include "pipeline/design/units.hpp"

namespace fpusim::pipeline {

// What a unit is to compute.
struct Computation {
  Operation operation = Operation::none;
  isa::FpFormat format = isa::FpFormat::f32;         // of an FP result; or else of the FP operands
  isa::FpFormat source_format = isa::FpFormat::f32;  // of the FP operands
  std::uint8_t rounding = 0;
  std::uint8_t variant = 0;              // a conversion's isa::IntegerType, or the index of fli's constant
  std::array<isa::Value, 3> operands{};  // as registers hold them: a narrow FP number is NaN-boxed
};

// The rounding mode that the instruction uses, which may be a reserved one; 0 if it has none.
std::uint8_t rounding_of(const isa::Instruction& instruction, std::uint8_t frm);

// For a legal instruction that goes to a unit, with no operands yet. A CSR access is a move of the CSR's old value.
Computation computation_of(const isa::Instruction& instruction, std::uint8_t rounding);

// The contents of a slice's operand register.
struct Request {
  isa::FpFormat format = isa::FpFormat::f32;
  Operation operation = Operation::none;
  std::uint8_t port = 0;
  isa::Register rd = 0;
  std::uint8_t rounding = 0;
  std::uint8_t variant = 0;
  std::uint8_t boxed = 0;
  std::array<isa::Value, 3> operands{};

  // The tag of the result that is the addend stands in for its value, which comes in so many cycles.
  void await_addend(std::uint8_t tag, std::uint8_t cycles) {
    variant = cycles;
    boxed &= 3;
    operands[2] = tag;
  }
};

constexpr bool is_boxed(isa::Value value, isa::FpFormat format, int flen) {
  return isa::box(value, format, flen) == value;
}

// The port is left for the cluster to choose.
inline Request make_request(const Computation& computation, std::uint8_t tag, int flen) {
  const OperationRow& row = row_of(computation.operation);
  Request request{.format = computation.format,
                  .operation = computation.operation,
                  .rd = static_cast<isa::Register>(tag + (row.gives_fp ? isa::first_fp_register : 0)),
                  .rounding = computation.rounding,
                  .variant = computation.variant,
                  .operands = computation.operands};
  if (row.operation == Operation::from_float) request.variant = static_cast<std::uint8_t>(computation.source_format);
  for (int i = 0; i < row.fp_operands; ++i) {
    if (is_boxed(isa::low_bits(computation.operands[i], flen), computation.source_format, flen))
      request.boxed |= 1 << i;
  }
  return request;
}

// What register `rd` receives from a slice of the format.
constexpr isa::Value to_register(isa::Value value, isa::Register rd, isa::FpFormat format,
                                 const isa::Architecture& architecture) {
  return isa::is_fp(rd) ? isa::box(value, format, architecture.flen()) : isa::low_bits(value, architecture.xlen);
}

}  // namespace fpusim::pipeline

// From an instruction and its operands to what a slice is asked to do, and from the slice's answer to a register.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "isa/boxing.hpp"
#include "isa/instruction.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

// The kinds of slice. The convert unit has two for each format, and any other unit one.
enum class Path : std::uint8_t { multiply_add, divide, to_float, to_integer, misc };
inline constexpr int path_count = 5;

struct Request {
  Path path = Path::misc;
  isa::FpFormat format = isa::FpFormat::f32;
  isa::FpOperation operation = isa::FpOperation::none;
  std::uint8_t port = 0;
  isa::Register rd = 0;
  std::uint8_t rounding = 0;
  std::uint8_t variant = 0;
  std::uint8_t boxed = 0;
  std::array<isa::Value, 3> operands{};

  // The addend's register stands in for its value, which is written in so many cycles.
  void await_addend(isa::Register source, std::uint8_t cycles) {
    variant = cycles;
    boxed &= 3;
    operands[2] = source - isa::first_fp_register;
  }
};

// The wider of the two register files.
constexpr int data_width(const isa::Architecture& architecture) {
  return std::max(architecture.xlen, architecture.flen());
}

constexpr isa::FpFormat widest_format(const isa::Architecture& has) {
  return has.q ? isa::FpFormat::f128 : (has.d ? isa::FpFormat::f64 : isa::FpFormat::f32);
}

constexpr bool is_boxed(isa::Value value, isa::FpFormat format, int flen) {
  return isa::box(value, format, flen) == value;
}

// What register `rd` receives from a slice of the format.
constexpr isa::Value to_register(isa::Value value, isa::Register rd, isa::FpFormat format,
                                 const isa::Architecture& architecture) {
  return isa::is_fp(rd) ? isa::box(value, format, architecture.flen()) : isa::low_bits(value, architecture.xlen);
}

Path path_of(isa::FpOperation operation);

bool has_slice(const Design& design, Unit unit, Path path, isa::FpFormat format);

struct SlicePlace {
  Unit unit;
  int copy;
  Path path;
  isa::FpFormat format;

  std::string name() const;  // "fma0.f64"
};

std::vector<SlicePlace> slices_of(const Design& design);

// The rounding mode that the instruction uses, which may be a reserved one; 0 if it has none.
std::uint8_t rounding_of(const isa::Instruction& instruction, std::uint8_t frm);

// For a legal instruction that computes. An operand that it lacks must be zero. The port is left for issue to choose.
Request make_request(const isa::Instruction& instruction, const std::array<isa::Value, 3>& operands,
                     std::uint8_t rounding, int flen);

}  // namespace fpusim::pipeline

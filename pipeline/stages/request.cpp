#include "pipeline/stages/request.hpp"

#include <fmt/core.h>

#include "isa/csr.hpp"

namespace fpusim::pipeline {

Path path_of(isa::FpOperation operation) {
  using enum isa::FpOperation;
  switch (operation) {
    case add:
    case subtract:
    case multiply:
    case multiply_add:
    case multiply_subtract:
    case negated_multiply_subtract:
    case negated_multiply_add: return Path::multiply_add;
    case divide:
    case square_root: return Path::divide;
    case from_float:
    case from_integer: return Path::to_float;
    case to_integer:
    case to_integer_modular:
    case round_to_integral:
    case round_to_integral_exact: return Path::to_integer;
    default: return Path::misc;
  }
}

bool has_slice(const Design& design, Unit unit, Path path, isa::FpFormat format) {
  const isa::Architecture& has = design.architecture;
  // In the order of isa::FpFormat.
  const std::array computes{true, has.d, has.zfh, has.q, false};
  const std::array converts{true, has.d, has.zfhmin, has.q, has.zfbfmin};
  const std::array moves{true, has.d, has.zfhmin || has.zfbfmin, has.q, false};
  const auto index = static_cast<std::size_t>(format);
  switch (path) {
    case Path::multiply_add: return (unit == Unit::fma || unit == Unit::add || unit == Unit::mul) && computes[index];
    case Path::divide: return unit == Unit::div && computes[index];
    case Path::to_float: return unit == Unit::convert && converts[index];
    case Path::to_integer: return unit == Unit::convert && computes[index];
    default: return unit == Unit::misc && moves[index];
  }
}

std::string SlicePlace::name() const {
  return fmt::format("{}{}.{}{}", unit_names[static_cast<int>(unit)], copy, isa::info(format).name,
                     path == Path::to_integer ? "_to_integer" : "");
}

std::vector<SlicePlace> slices_of(const Design& design) {
  std::vector<SlicePlace> places;
  for (int instance = 0; instance < unit_count * max_unit_count; ++instance) {
    for (int kind = 0; kind < path_count * isa::fp_format_count; ++kind) {
      const SlicePlace place{static_cast<Unit>(instance / max_unit_count), instance % max_unit_count,
                             static_cast<Path>(kind / isa::fp_format_count),
                             static_cast<isa::FpFormat>(kind % isa::fp_format_count)};
      if (place.copy < design.count(place.unit) && has_slice(design, place.unit, place.path, place.format)) {
        places.push_back(place);
      }
    }
  }
  return places;
}

std::uint8_t rounding_of(const isa::Instruction& instruction, std::uint8_t frm) {
  if (!isa::fp_meaning(instruction.op).has_rounding) return 0;
  return static_cast<std::uint8_t>(isa::rounding_mode(instruction.word, frm));
}

Request make_request(const isa::Instruction& instruction, const std::array<isa::Value, 3>& operands,
                     std::uint8_t rounding, int flen) {
  using enum isa::FpOperation;
  const isa::FpMeaning& meaning = isa::fp_meaning(instruction.op);
  Request request{.path = path_of(meaning.operation),
                  .format = instruction.format,
                  .operation = meaning.operation,
                  .rd = instruction.rd,
                  .rounding = rounding,
                  .operands = operands};
  switch (meaning.operation) {
    case from_float: request.variant = static_cast<std::uint8_t>(meaning.source_format); break;
    case from_integer:
    case to_integer: request.variant = static_cast<std::uint8_t>(meaning.integer); break;
    case load_immediate: request.variant = instruction.word >> 15 & 31; break;
    default: break;
  }
  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  for (int i = 0; i < 3; ++i) {
    if (isa::is_fp(sources[i]) && is_boxed(operands[i], meaning.source_format, flen)) request.boxed |= 1 << i;
  }
  return request;
}

}  // namespace fpusim::pipeline

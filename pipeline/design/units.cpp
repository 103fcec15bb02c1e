#include "pipeline/design/units.hpp"

#include <fmt/core.h>

#include "pipeline/design/cuts.hpp"

namespace fpusim::pipeline {

Unit unit_for(const Design& design, Operation operation) {
  Unit last = Unit::none;
  for (const Unit unit : all_units) {
    if (design.count(unit) > 0 && row_of(unit).operations.has(operation)) last = unit;
  }
  return last;
}

std::vector<Unit> stand_ins_for(Unit unit) {
  std::vector<Unit> units;
  OperationSet left = row_of(unit).operations;
  for (const Unit earlier : all_units) {
    if (earlier >= unit || (left & row_of(earlier).operations).empty()) continue;
    units.push_back(earlier);
    left = left - row_of(earlier).operations;
  }
  return left.empty() ? units : std::vector<Unit>{};
}

Path path_of(Unit unit, Operation operation) {
  const bool only_adds = (row_of(unit).operations - OperationSet::of({Operation::add, Operation::subtract})).empty();
  return only_adds ? Path::add : path_of(operation);
}

OperationSet operations_of(Unit unit, Path path) {
  return row_of(unit).operations &
         OperationSet::where([&](const OperationRow& row) { return path_of(unit, row.operation) == path; });
}

bool has_format(const isa::Architecture& architecture, Path path, isa::FpFormat format) {
  // Zfhmin and Zfbfmin convert and move their formats, and no more. A bfloat16 moves as a binary16 does.
  switch (format) {
    case isa::FpFormat::f32: return true;
    case isa::FpFormat::f64: return architecture.d;
    case isa::FpFormat::f128: return architecture.q;
    case isa::FpFormat::f16:
      if (path == Path::misc) return architecture.zfhmin || architecture.zfbfmin;
      return path == Path::to_float ? architecture.zfhmin : architecture.zfh;
    case isa::FpFormat::bf16: return path == Path::to_float && architecture.zfbfmin;
  }
  return false;
}

bool has_slice(const Design& design, Unit unit, Path path, isa::FpFormat format) {
  OperationSet operations = operations_of(unit, path);
  for (const Unit later : all_units) {
    if (later > unit && design.count(later) > 0) operations = operations - row_of(later).operations;
  }
  return !operations.empty() && has_format(design.architecture, path, format);
}

int divide_latency(const Divider& divider, isa::FpFormat format) {
  return std::max(divider.latency[format], least_divide_latency(isa::info(format).precision, divider.bits_per_cycle));
}

int root_latency(const Divider& divider, isa::FpFormat format) {
  if (divider.sqrt_latency[format] == 0) return divide_latency(divider, format);
  return std::max(divider.sqrt_latency[format],
                  least_divide_latency(isa::info(format).precision, divider.bits_per_cycle));
}

int latency_of(const Design& design, Unit unit, isa::FpFormat format) {
  return unit == Unit::div ? divide_latency(design.div, format) : design.pipelined(unit).latency[format];
}

int addend_delay_of(const Design& design, Unit unit) {
  return row_of(unit).operations.has(Operation::multiply_add) ? design.addend_delay : 0;
}

std::string SlicePlace::name() const {
  return fmt::format("{}{}.{}{}", row_of(unit).name, copy, isa::info(format).name,
                     path == Path::to_integer ? "_to_integer" : "");
}

std::vector<SlicePlace> slices_of(const Design& design) {
  std::vector<SlicePlace> places;
  for (const Unit unit : all_units) {
    for (int copy = 0; copy < design.count(unit); ++copy) {
      for (int kind = 0; kind < path_count * isa::fp_format_count; ++kind) {
        const SlicePlace place{unit, copy, static_cast<Path>(kind / isa::fp_format_count),
                               static_cast<isa::FpFormat>(kind % isa::fp_format_count)};
        if (has_slice(design, unit, place.path, place.format)) places.push_back(place);
      }
    }
  }
  return places;
}

}  // namespace fpusim::pipeline

// What the table of units means for one design: which unit takes an operation, and which slices a unit is made of.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

// The wider of the two register files.
constexpr int data_width(const isa::Architecture& architecture) {
  return std::max(architecture.xlen, architecture.flen());
}

constexpr isa::FpFormat widest_format(const isa::Architecture& has) {
  return has.q ? isa::FpFormat::f128 : (has.d ? isa::FpFormat::f64 : isa::FpFormat::f32);
}

// Unit::none for an operation that no unit computes.
Unit unit_for(const Design& design, Operation operation);

// The units that do the work of one that a design lacks. There are none if a design must have it.
std::vector<Unit> stand_ins_for(Unit unit);

// Of the operations in a unit's row, those that go through its slices of one kind.
OperationSet operations_of(Unit unit, Path path);
Path path_of(Unit unit, Operation operation);

// Whether the extensions give a kind of slice any work in the format.
bool has_format(const isa::Architecture& architecture, Path path, isa::FpFormat format);

// Whether each copy of the unit has such a slice.
bool has_slice(const Design& design, Unit unit, Path path, isa::FpFormat format);

// For operands that do not exit early.
int divide_latency(const Divider& divider, isa::FpFormat format);
int root_latency(const Divider& divider, isa::FpFormat format);
// Of the divider, that of a divide.
int latency_of(const Design& design, Unit unit, isa::FpFormat format);

// Cycles after its issue at which the unit needs an addend.
int addend_delay_of(const Design& design, Unit unit);

struct SlicePlace {
  Unit unit;
  int copy;
  Path path;
  isa::FpFormat format;

  std::string name() const;  // "fma0.f64"
};

// By unit, then by copy, kind and format.
std::vector<SlicePlace> slices_of(const Design& design);

}  // namespace fpusim::pipeline

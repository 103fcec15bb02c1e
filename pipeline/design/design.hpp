// One design point: everything that the SystemC model, the RTL and the fast engine are built from.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "isa/architecture.hpp"
#include "pipeline/design/host.hpp"
#include "pipeline/design/operations.hpp"
#include "pipeline/design/out_of_order.hpp"

namespace fpusim::pipeline {

inline constexpr int max_latency = 16;  // of a pipelined unit; also the longest interval
inline constexpr int max_unit_count = 4;
inline constexpr int max_issue_width = 2;  // the slots of the coprocessor
inline constexpr int max_issue_ports = 4;  // of a bare cluster
inline constexpr int max_write_ports = 4;
inline constexpr int max_bits_per_cycle = 4;
inline constexpr int max_addend_delay = 7;
inline constexpr int max_divide_latency = 127;
inline constexpr int max_early_exit_latency = 15;
inline constexpr int max_subnormal_penalty = 255;

// A number of cycles for each format.
struct ByFormat {
  std::array<int, isa::fp_format_count> cycles;

  constexpr explicit ByFormat(int all) : cycles{all, all, all, all, all} {}
  constexpr int& operator[](isa::FpFormat format) { return cycles[static_cast<int>(format)]; }
  constexpr int operator[](isa::FpFormat format) const { return cycles[static_cast<int>(format)]; }
  bool operator==(const ByFormat&) const = default;
};

// The rows of `unit_rows`, below.
enum class Unit : std::uint8_t { fma, add, mul, div, convert, misc, minmax, to_int, none };
inline constexpr int unit_count = static_cast<int>(Unit::none);

struct PipelinedUnit {
  int count;  // with 0, earlier rows of `unit_rows` do this unit's work
  ByFormat latency;
  ByFormat interval{1};  // cycles from one issue to the next on the same unit; at most the latency

  bool operator==(const PipelinedUnit&) const = default;
};

struct Divider {
  int count = 1;
  int bits_per_cycle = 2;
  bool early_exit = true;  // a zero, an infinity, a NaN or a negative radicand skips the recurrence
  ByFormat latency{0};     // 0 for the least that the recurrence allows; the divider idles through any more
  int early_exit_latency = 4;
  int overlap = 3;           // at most 3: the next divide unpacks while this one leaves the recurrence
  ByFormat sqrt_latency{0};  // 0 for the latency of a divide
  bool exact_exit = false;   // the recurrence stops at a zero remainder; each divider then has a result port of its own

  bool operator==(const Divider&) const = default;
};

struct FpuControl {
  bool bypass = true;
  int write_ports = 1;
  int subnormal_penalty = 0;  // cycles that arithmetic or a conversion on a subnormal operand is held at issue
  int issue_ports = 0;        // see Design::issue_ports()

  bool operator==(const FpuControl&) const = default;
};

// A value-initialised Design is the default one.
struct Design {
  isa::Architecture architecture;
  PipelinedUnit fma{1, ByFormat{6}};
  int addend_delay = 0;  // cycles after its issue at which a multiply-add needs its addend
  PipelinedUnit add{0, ByFormat{4}};
  PipelinedUnit mul{0, ByFormat{4}};
  PipelinedUnit convert{1, ByFormat{3}};
  PipelinedUnit misc{1, ByFormat{1}};
  Divider div;
  FpuControl fpu;
  Host host;
  Cache cache;
  PipelinedUnit minmax{0, ByFormat{2}};
  PipelinedUnit to_int{0, ByFormat{2}};
  bool addend_chain_only = false;  // only a multiply-add's result is forwarded to a late addend
  BranchPrediction branch;
  Fetch fetch;
  CacheShape icache;
  SecondLevelCache l2;
  Prefetch prefetch;
  StoreBuffering store_queue;
  InOrder in_order;
  OutOfOrder out_of_order;

  constexpr const PipelinedUnit& pipelined(Unit unit) const;  // any unit but div
  constexpr int count(Unit unit) const { return unit == Unit::div ? div.count : pipelined(unit).count; }
  // The issue slots of the coprocessor, whose own cluster has a port for each.
  constexpr int slots() const { return std::min(host.issue_width, max_issue_width); }
  // The issue ports of a bare cluster.
  constexpr int issue_ports() const { return fpu.issue_ports > 0 ? fpu.issue_ports : slots(); }
  // The result ports that are booked at issue. Any others are the dividers' own, in the order of the copies.
  constexpr int shared_ports() const { return fpu.write_ports - (div.exact_exit ? div.count : 0); }
  bool operator==(const Design&) const = default;
};

// A unit's keys, its RTL parameters, its slices and its place in the reports all follow from its row.
struct UnitRow {
  std::string_view name;
  PipelinedUnit Design::*figures;  // null for the divider, which has keys of its own
  OperationSet operations;
  std::string_view description;  // of the key NAME.count
};

// An operation goes to the last unit that lists it and that the design has.
inline constexpr std::array<UnitRow, unit_count> unit_rows{{
    {"fma", &Design::fma, OperationSet::on(Path::multiply_add), "Fused multiply-add units"},
    {"add", &Design::add, OperationSet::of({Operation::add, Operation::subtract}),
     "Separate adders; with none, a multiply-add unit adds"},
    {"mul", &Design::mul, OperationSet::of({Operation::multiply}),
     "Separate multipliers; with none, a multiply-add unit multiplies"},
    {"div", nullptr, OperationSet::on(Path::divide), "Divide and square root units, which are not pipelined"},
    {"convert", &Design::convert, OperationSet::on(Path::to_float) | OperationSet::on(Path::to_integer),
     "Units that convert, and round to an integral value"},
    {"misc", &Design::misc, OperationSet::on(Path::misc), "Units for compare, minimum, maximum, sign, class and move"},
    {"minmax", &Design::minmax,
     OperationSet::of({Operation::minimum_number, Operation::maximum_number, Operation::minimum, Operation::maximum}),
     "Separate units for minimum and maximum; with none, a misc unit does that work"},
    {"to_int", &Design::to_int, OperationSet::where([](const OperationRow& row) { return !row.gives_fp; }),
     "Separate units for all that writes an integer register; with none, convert and misc units do that work"},
}};

constexpr const UnitRow& row_of(Unit unit) {
  return unit_rows[static_cast<std::size_t>(unit)];
}

constexpr const PipelinedUnit& Design::pipelined(Unit unit) const {
  return this->*row_of(unit).figures;
}

inline constexpr auto all_units = [] {
  std::array<Unit, unit_count> units{};
  for (int i = 0; i < unit_count; ++i) units[i] = static_cast<Unit>(i);
  return units;
}();

inline constexpr auto unit_names = [] {
  std::array<std::string_view, unit_count> names;
  for (int i = 0; i < unit_count; ++i) names[i] = unit_rows[i].name;
  return names;
}();

}  // namespace fpusim::pipeline

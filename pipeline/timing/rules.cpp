#include "pipeline/timing/rules.hpp"

#include "pipeline/stages/common.hpp"
#include "pipeline/stages/request.hpp"

namespace fpusim::pipeline {
namespace {

Rule make_rule(int latency, int interval = 1, Unit unit = Unit::none, bool depends_on_operands = false) {
  return {static_cast<std::uint8_t>(latency), static_cast<std::uint8_t>(interval), unit, depends_on_operands};
}

Rule divide_rule(const Divider& divider, int latency, bool depends_on_operands = false) {
  return make_rule(latency, latency - divider.overlap, Unit::div, depends_on_operands);
}

Rule rule_for(const Design& design, isa::Kind kind, isa::FpFormat format) {
  using enum isa::Kind;
  const bool penalty = design.fpu.subnormal_penalty > 0;
  const Unit unit = unit_for(design, kind);
  if (unit == Unit::div) {
    return divide_rule(design.div, divide_latency(design.div, format), penalty || design.div.early_exit);
  }
  if (unit != Unit::none) {
    const PipelinedUnit& figures = design.pipelined(unit);
    return make_rule(figures.latency[format], figures.interval[format], unit, penalty && unit != Unit::misc);
  }
  switch (kind) {
    case load:
    case atomic:
    case fp_load: return make_rule(design.host.load_latency);
    case multiply: return make_rule(design.host.multiply_latency);
    case divide: return make_rule(design.host.divide_latency, design.host.divide_latency);
    default: return make_rule(1);
  }
}

Route route_for(const Design& design, isa::Kind kind, const Rule& rule) {
  using enum isa::Kind;
  if (design.cache.size_kib > 0 && uses_memory(kind)) return Route::any;
  if (kind == fp_load || kind == fp_store) return Route::fp_memory;
  if (!isa::goes_to_fpu(kind)) return kind == divide || kind == read_cycle ? Route::any : Route::plain_integer;
  const bool is_arithmetic = kind == fp_add || kind == fp_multiply || kind == fp_multiply_add;
  return is_arithmetic && !rule.depends_on_operands ? Route::fp_registers_only : Route::any;
}

}  // namespace

Rules::Rules(const Design& design)
    : design_(design), early_exit_(divide_rule(design.div, design.div.early_exit_latency)) {
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    for (int format = 0; format < isa::fp_format_count; ++format) {
      Rule& rule = rules_[kind][format];
      rule = rule_for(design, static_cast<isa::Kind>(kind), static_cast<isa::FpFormat>(format));
      rule.route = route_for(design, static_cast<isa::Kind>(kind), rule);
    }
  }
}

OperandEffect Rules::effect(const isa::Instruction& instruction, const std::array<isa::Value, 3>& operands) const {
  const isa::FpFormat format = isa::fp_meaning(instruction.op).source_format;
  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  const bool is_root = instruction.kind == isa::Kind::fp_square_root;
  const bool flush = design_.architecture.flush_subnormals;
  bool special = false;
  bool subnormal = false;
  with_format(format, [&]<class F>(F) {
    for (int i = 0; i < 3 && isa::is_fp(sources[i]); ++i) {
      const bool boxed = is_boxed(operands[i], format, design_.architecture.flen());
      const auto number = unpack_number<F>(typename F::Word{operands[i]}, boxed, flush);
      special = special || number.is_zero || number.is_infinite || number.is_nan || (is_root && number.sign);
      subnormal = subnormal || number.is_subnormal;
    }
  });
  return {.exits_early = special && design_.div.early_exit && (*this)[instruction].unit == Unit::div,
          .held = subnormal && design_.fpu.subnormal_penalty > 0};
}

}  // namespace fpusim::pipeline

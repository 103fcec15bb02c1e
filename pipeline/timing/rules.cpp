#include "pipeline/timing/rules.hpp"

#include "isa/row.hpp"
#include "pipeline/stages/common.hpp"
#include "pipeline/stages/request.hpp"
#include "pipeline/timing/exact_exit.hpp"

namespace fpusim::pipeline {
namespace {

Rule make_rule(int latency, int interval = 1, Unit unit = Unit::none, Path path = Path::misc) {
  return {.latency = static_cast<std::uint8_t>(latency),
          .interval = static_cast<std::uint8_t>(interval),
          .unit = unit,
          .path = path};
}

void set_divide_latency(Rule& rule, const Divider& divider, int latency) {
  rule.latency = static_cast<std::uint8_t>(latency);
  rule.interval = static_cast<std::uint8_t>(latency - divider.overlap);
}

Rule unit_rule(const Design& design, Operation operation, isa::FpFormat format) {
  const Unit unit = unit_for(design, operation);
  if (unit == Unit::none) return {};
  const Divider& div = design.div;
  const bool divides = unit == Unit::div;
  const int latency =
      operation == Operation::square_root ? root_latency(div, format) : latency_of(design, unit, format);
  Rule rule = make_rule(latency, divides ? latency - div.overlap : design.pipelined(unit).interval[format], unit,
                        path_of(unit, operation));
  rule.may_stop = divides && div.exact_exit;
  rule.depends_on_operands =
      (design.fpu.subnormal_penalty > 0 && rule.path != Path::misc) || (divides && div.early_exit) || rule.may_stop;
  // A multiply-add must be told at issue when its addend will come, which nobody knows of a divide that may stop.
  const bool is_fused = row_of(operation).fp_operands == operand_count;
  if (is_fused || (!design.addend_chain_only && !rule.may_stop)) {
    rule.addend_lead = static_cast<std::uint8_t>(design.addend_delay);
  }
  return rule;
}

// For an instruction that the table of operations does not cover.
Rule rule_of_kind(const Design& design, isa::Kind kind) {
  using enum isa::Kind;
  switch (kind) {
    case load:
    case atomic:
    case fp_load: return make_rule(design.host.load_latency);
    case multiply: return make_rule(design.host.multiply_latency);
    case divide: return make_rule(design.host.divide_latency, design.host.divide_latency);
    case fp_csr: return unit_rule(design, Operation::move_to_integer, isa::FpFormat::f32);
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

Rules::Rules(const Design& design) : design_(design) {
  for (int operation = 0; operation < operation_count; ++operation) {
    for (int format = 0; format < isa::fp_format_count; ++format) {
      by_operation_[operation][format] =
          unit_rule(design, static_cast<Operation>(operation), static_cast<isa::FpFormat>(format));
    }
  }
  const auto add = [&](isa::Kind kind, Rule rule) {
    rule.route = route_for(design, kind, rule);
    by_instruction_.push_back(rule);
  };
  for (int kind = 0; kind < isa::kind_count; ++kind)
    add(static_cast<isa::Kind>(kind), rule_of_kind(design, static_cast<isa::Kind>(kind)));
  for (const isa::Row& row : isa::rows()) add(row.kind, of(row.fp.operation, row.format));
}

Timing Rules::actual(Operation operation, isa::FpFormat format, isa::FpFormat source_format,
                     const std::array<isa::Value, 3>& operands) const {
  Timing timing{of(operation, format)};
  if (!timing.rule.depends_on_operands) return timing;
  const Divider& div = design_.div;
  const bool is_root = operation == Operation::square_root;
  const int flen = design_.architecture.flen();
  const bool flush = design_.architecture.flush_subnormals;
  with_format(source_format, [&]<class F>(F) {
    const auto operand = [&](int i) {
      const bool boxed = is_boxed(isa::low_bits(operands[i], flen), source_format, flen);
      return unpack_number<F>(typename F::Word{operands[i]}, boxed, flush);
    };
    bool special = false;
    for (int i = 0; i < row_of(operation).fp_operands; ++i) {
      const auto number = operand(i);
      special = special || number.is_zero || number.is_infinite || number.is_nan || (is_root && number.sign);
      timing.held = timing.held || (number.is_subnormal && design_.fpu.subnormal_penalty > 0);
    }
    if (special && div.early_exit && timing.rule.unit == Unit::div) {
      timing.exits_early = true;
      set_divide_latency(timing.rule, div, div.early_exit_latency);
    } else if (!special && timing.rule.may_stop) {
      const auto a = operand(0);
      const std::optional<int> digits =
          is_root ? root_digits(a.significand.value(), a.exponent.to_int() - F::bias - (F::precision - 1))
                  : quotient_digits(a.significand.value(), operand(1).significand.value());
      if (!digits) return;
      set_divide_latency(timing.rule, div,
                         timing.rule.latency - skipped_cycles(*digits, F::precision, div.bits_per_cycle));
    }
  });
  return timing;
}

}  // namespace fpusim::pipeline

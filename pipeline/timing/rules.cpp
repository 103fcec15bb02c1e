#include "pipeline/timing/rules.hpp"

#include "isa/row.hpp"
#include "isa/zfinx.hpp"
#include "pipeline/stages/common.hpp"
#include "pipeline/stages/request.hpp"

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

template <class F>
Timing work_out_in(const Design& design, const Rule& usual, Operation operation, const auto& operand) {
  const Divider& div = design.div;
  const bool is_root = operation == Operation::square_root;
  Timing timing{usual};
  bool special = false;
  for (int i = 0; i < row_of(operation).fp_operands; ++i) {
    const auto number = operand(i);
    special = special || number.is_zero || number.is_infinite || number.is_nan || (is_root && number.sign);
    timing.held = timing.held || (number.is_subnormal && design.fpu.subnormal_penalty > 0);
  }
  if (special && div.early_exit && usual.unit == Unit::div) {
    timing.exits_early = true;
    set_divide_latency(timing.rule, div, div.early_exit_latency);
  } else if (!special && usual.may_stop) {
    const auto a = operand(0);
    const int exponent = a.exponent.to_int() - F::bias - (F::precision - 1);
    const std::optional<int> digits = is_root ? root_digits(a.significand.value(), exponent)
                                              : quotient_digits(a.significand.value(), operand(1).significand.value());
    if (digits)
      set_divide_latency(timing.rule, div, usual.latency - skipped_cycles(*digits, F::precision, div.bits_per_cycle));
  }
  return timing;
}

[[gnu::noinline]] Timing work_out(const Design& design, const Rule& usual, Operation operation,
                                  isa::FpFormat source_format, const std::array<isa::Value, 3>& operands) {
  const int flen = design.architecture.flen();
  Timing timing;
  with_format(source_format, [&]<class F>(F) {
    timing = work_out_in<F>(design, usual, operation, [&](int i) {
      const bool boxed = is_boxed(isa::low_bits(operands[i], flen), source_format, flen);
      return unpack_number<F>(typename F::Word{operands[i]}, boxed, design.architecture.flush_subnormals);
    });
  });
  return timing;
}

}  // namespace

Rules::Rules(const Design& design) : design_(design) {
  for (int operation = 0; operation < operation_count; ++operation) {
    for (int format = 0; format < isa::fp_format_count; ++format) {
      by_operation_[operation][format] =
          unit_rule(design, static_cast<Operation>(operation), static_cast<isa::FpFormat>(format));
    }
  }
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const isa::FpFormatInfo& format = isa::fp_formats[index];
    masks_[index] = {isa::box(0, static_cast<isa::FpFormat>(index), design.architecture.flen()),
                     isa::low_ones(format.exponent_width) << (format.precision - 1),
                     isa::Value{1} << (format.width() - 1), isa::Value{1} << (format.precision - 1)};
  }
  const auto add = [&](isa::Kind kind, Rule rule) {
    rule.route = route_for(design, kind, rule);
    by_instruction_.push_back(rule);
  };
  for (int kind = 0; kind < isa::kind_count; ++kind)
    add(static_cast<isa::Kind>(kind), rule_of_kind(design, static_cast<isa::Kind>(kind)));
  for (const isa::Row& row : isa::rows()) {
    const Rule& rule = of(row.fp.operation, row.format);
    add(row.kind, rule);
    Quick& quick = quick_.emplace_back();
    const bool is_root = row.fp.operation == Operation::square_root;
    if (!rule.depends_on_operands || (rule.may_stop && is_root) || design.architecture.q || design.architecture.zfinx)
      continue;
    const auto& [box, exponent, sign, leading_one] = masks_[static_cast<std::size_t>(row.fp.source_format)];
    const isa::Value top_mask = box | exponent | (is_root ? sign : 0);
    quick = {row_of(row.fp.operation).fp_operands, static_cast<std::uint64_t>(top_mask),
             static_cast<std::uint64_t>(box | leading_one), static_cast<std::uint64_t>(exponent - leading_one),
             static_cast<std::uint64_t>(rule.may_stop ? leading_one : 0)};
  }
}

Timing Rules::actual(Operation operation, isa::FpFormat format, isa::FpFormat source_format,
                     const std::array<isa::Value, 3>& operands) const {
  const Rule& usual = of(operation, format);
  if (!usual.depends_on_operands) return {usual};
  // Nearly all operands are normal numbers, which is quick to see.
  const auto& [box, exponent, sign, leading_one] = masks_[static_cast<std::size_t>(source_format)];
  bool is_usual = operation != Operation::square_root || (operands[0] & sign) == 0;
  for (int i = 0; is_usual && i < row_of(operation).fp_operands; ++i) {
    const isa::Value field = operands[i] & exponent;
    is_usual = (operands[i] & box) == box && field != 0 && field != exponent;
  }
  // And nearly all of their quotients and roots never end.
  if (is_usual && usual.may_stop) {
    const auto significand = [one = leading_one](isa::Value operand) { return (operand & (one - 1)) | one; };
    is_usual = operation == Operation::square_root
                   ? !may_have_exact_root(significand(operands[0]))
                   : !quotient_digits(significand(operands[0]), significand(operands[1]));
  }
  return is_usual ? Timing{usual} : work_out(design_, usual, operation, source_format, operands);
}

Timing Rules::actual_in_zfinx(const isa::Record& record) const {
  const isa::FpMeaning& meaning = isa::fp_meaning(record.instruction.op);
  return actual(meaning.operation, record.instruction.format, meaning.source_format,
                isa::boxed_operands(record.instruction, record.operands, design_.architecture));
}

}  // namespace fpusim::pipeline

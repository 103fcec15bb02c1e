#include "pipeline/timing/fast_engine.hpp"

#include "pipeline/engines.hpp"

namespace fpusim::pipeline {

FastEngine::FastEngine(const Design& design)
    : design_(design), rules_(design), host_(design), scoreboard_(design), read_delay_(design.fpu.bypass ? 0 : 1) {}

// Takes an instruction offered in `cycle` past each of the FPU's hazards, with cycle = wait(cycle, bound, cause).
template <Route Known, class Wait>
std::uint64_t FastEngine::pass_fpu(const isa::Instruction& instruction, const Rule& rule, bool held,
                                   std::uint64_t cycle, const Wait& wait) const {
  const bool uses_unit = Known == Route::any ? rule.unit != Unit::none : Known == Route::fp_registers_only;
  if (Known == Route::fp_memory) {
    cycle = wait(cycle, loaded_[instruction.rs2], Cause::load_use);
    cycle = wait(cycle, scoreboard_.readable(instruction.rs2), Cause::fp_dependency);
  } else {
    cycle = wait(cycle, std::max({loaded_[instruction.rs1], loaded_[instruction.rs2], loaded_[instruction.rs3]}),
                 Cause::load_use);
    cycle = wait(cycle, scoreboard_.operands_ready(instruction), Cause::fp_dependency);
  }
  if (held) cycle = wait(cycle, cycle + design_.fpu.subnormal_penalty, Cause::subnormal);

  // The FPU does not know how long a load takes, so it assumes the least, and lets nothing overtake one.
  if (loaded_[instruction.rd] > cycle || scoreboard_.readable(instruction.rd) > cycle) {
    const std::uint64_t arrival = std::max<std::uint64_t>(loaded_[instruction.rd], read_delay_) - read_delay_;
    const std::uint64_t in_order = scoreboard_.write_in_order(instruction.rd, uses_unit ? rule.latency : 1);
    cycle = wait(cycle, std::max(arrival, in_order), Cause::write_order);
  }
  if (!uses_unit) return cycle;

  if (Known == Route::any && instruction.kind == isa::Kind::fp_csr && accesses_flags(instruction)) {
    cycle = wait(cycle, scoreboard_.flags_settled(), Cause::fcsr);
  }
  cycle =
      wait(cycle, scoreboard_.unit_free(rule.unit), rule.unit == Unit::div ? Cause::divider_busy : Cause::unit_busy);
  while (!scoreboard_.has_port(cycle + rule.latency)) cycle = wait(cycle, cycle + 1, Cause::write_port);
  return cycle;
}

// Whether the instruction can take the second lane of `cycle`, the last one.
template <Route Known>
bool FastEngine::joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const {
  const isa::Instruction& instruction = record.instruction;
  if (!lane_free_ || !HostTiming::pairs(last_, last_redirects_, instruction)) return false;
  if (!host_.allows<Known>(instruction, rule, cycle) || (Known == Route::any && host_.misses(record))) return false;
  if (!goes_to_fpu<Known>(instruction)) return true;
  if (instruction.kind == isa::Kind::fp_csr || last_.kind == isa::Kind::fp_csr) return false;
  const auto later = [](std::uint64_t now, std::uint64_t bound, Cause) { return std::max(now, bound); };
  return pass_fpu<Known>(instruction, rule, held, cycle, later) == cycle;
}

template <bool DualIssue, Route Known>
Issue FastEngine::time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index) {
  const isa::Instruction& instruction = record.instruction;
  OperandEffect effect;
  if (Known == Route::any && usual.depends_on_operands && !record.unknown) {
    effect = rules_.effect(instruction, record.operands);
  }
  const Rule& rule = effect.exits_early ? rules_.early_exit() : usual;

  const bool second = DualIssue && joins<Known>(record, rule, effect.held, cycle - 1);
  if (second) {
    --cycle;
  } else {
    if (!host_.allows<Known>(instruction, rule, cycle)) {
      // The usual reason needs no search.
      cycle = host_.wait_for_refill(cycle, log_, index);
      if (!host_.allows<Known>(instruction, rule, cycle)) cycle = host_.wait(instruction, rule, cycle, log_, index);
    }
    if (Known == Route::any) cycle = host_.wait_for_line(record, cycle, log_, index);
    const auto logged = [this, index](std::uint64_t now, std::uint64_t bound, Cause cause) {
      return log_.wait(index, now, bound, cause);
    };
    if (goes_to_fpu<Known>(instruction)) cycle = pass_fpu<Known>(instruction, rule, effect.held, cycle, logged);
  }

  const bool loads =
      Known == Route::any ? instruction.kind == isa::Kind::fp_load : Known == Route::fp_memory && instruction.rd != 0;
  if (loads) loaded_[instruction.rd] = cycle + rule.latency + read_delay_;
  if (Known == Route::fp_registers_only || (Known == Route::any && rule.unit != Unit::none)) {
    scoreboard_.book(instruction.rd, rule, cycle);
  }
  host_.issue<Known>(record, cycle, rule.latency);
  if (DualIssue) {
    lane_free_ = !second;
    last_ = instruction;
    last_redirects_ = record.redirects;
  }
  return {cycle, rule.latency, rule.interval, rule.unit, second};
}

template <bool DualIssue>
[[gnu::flatten]] void FastEngine::time_records(std::span<const isa::Record> records) {
  Issue* const issues = issues_.data();
  std::uint64_t cycle = next_cycle_;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const isa::Record& record = records[i];
    const Rule& rule = rules_[record.instruction];
    const auto time_as = [&](auto route) {
      const Issue issue = time_record<DualIssue, route>(record, rule, cycle, i);
      issues[i] = issue;
      cycle = issue.cycle + 1;
    };
    if (rule.route == Route::plain_integer) {
      time_as(std::integral_constant<Route, Route::plain_integer>{});
    } else if (rule.route == Route::fp_memory) {
      time_as(std::integral_constant<Route, Route::fp_memory>{});
    } else if (rule.route == Route::fp_registers_only) {
      time_as(std::integral_constant<Route, Route::fp_registers_only>{});
    } else {
      time_as(std::integral_constant<Route, Route::any>{});
    }
  }
  next_cycle_ = cycle;
}

Events FastEngine::time(const isa::Batch& batch) {
  log_.clear();
  if (batch.records.empty() || batch.state != nullptr) {
    next_cycle_ = log_.wait(0, next_cycle_, host_.finished(), Cause::drain);
    lane_free_ = false;
  }
  if (issues_.size() < batch.records.size()) issues_.resize(batch.records.size());
  if (design_.host.issue_width == 1) {
    time_records<false>(batch.records);
  } else {
    time_records<true>(batch.records);
  }
  return {batch.records, {issues_.data(), batch.records.size()}, log_.stalls()};
}

std::uint64_t run_fast(const Design& design, isa::Source& source, Observers observers) {
  FastEngine engine{design};
  for (;;) {
    const Events events = engine.time(source.next(engine.cycle_count()));
    for (Observer* observer : observers) observer->observe(events);
    if (events.records.empty()) return engine.cycles();
  }
}

}  // namespace fpusim::pipeline

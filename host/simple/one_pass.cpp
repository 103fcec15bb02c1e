#include "host/simple/one_pass.hpp"

#include "host/simple/snapshot.hpp"

namespace fpusim::pipeline {

OnePass::OnePass(const Design& design)
    : design_(design), rules_(design), host_(design), scoreboard_(design), read_delay_(design.fpu.bypass ? 0 : 1) {}

// Takes an instruction offered in `cycle` past each of the FPU's hazards, with cycle = wait(cycle, bound, cause).
template <Route Known, class Wait>
std::uint64_t OnePass::pass_fpu(const isa::Instruction& instruction, const Rule& rule, bool held, std::uint64_t cycle,
                                const Wait& wait) const {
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
bool OnePass::joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const {
  const isa::Instruction& instruction = record.instruction;
  if (!lane_free_ || !HostTiming::pairs(last_, last_redirects_, instruction)) return false;
  if (!host_.allows<Known>(instruction, rule, cycle) || (Known == Route::any && host_.misses(record))) return false;
  if (!goes_to_fpu<Known>(instruction)) return true;
  if (instruction.kind == isa::Kind::fp_csr || last_.kind == isa::Kind::fp_csr) return false;
  const auto later = [](std::uint64_t now, std::uint64_t bound, Cause) { return std::max(now, bound); };
  return pass_fpu<Known>(instruction, rule, held, cycle, later) == cycle;
}

template <bool DualIssue, Route Known>
Issue OnePass::time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index) {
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
[[gnu::flatten]] void OnePass::time_records(const isa::Record* records, std::size_t first, std::size_t last,
                                            Issue* issues) {
  std::uint64_t cycle = next_cycle_;
  for (std::size_t i = first; i < last; ++i) {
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

void OnePass::time(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues) {
  if (design_.host.issue_width == 1) {
    time_records<false>(records, first, last, issues);
  } else {
    time_records<true>(records, first, last, issues);
  }
}

void OnePass::drain() {
  next_cycle_ = log_.wait(0, next_cycle_, host_.finished(), Cause::drain);
  lane_free_ = false;
}

std::optional<std::uint8_t> OnePass::circumstances(const isa::Record& record) const {
  const isa::Instruction& instruction = record.instruction;
  if (instruction.kind == isa::Kind::fp_csr) return accesses_flags(instruction);
  if (!rules_[instruction].depends_on_operands) return std::nullopt;
  const OperandEffect effect = record.unknown ? OperandEffect{} : rules_.effect(instruction, record.operands);
  return 2 * effect.exits_early + effect.held;
}

void OnePass::transfer(auto& snapshot) {
  host_.transfer(snapshot);
  scoreboard_.transfer(snapshot);
  for (std::uint64_t& cycle : std::span{loaded_}.subspan(isa::first_fp_register)) snapshot.cycle(cycle);
  snapshot.byte(lane_free_);
  if (!lane_free_) return;
  snapshot.byte(last_.kind);
  snapshot.byte(last_.rd);
  snapshot.byte(last_redirects_);
}

std::string OnePass::save() {
  SnapshotWriter writer{next_cycle_ - 1};
  transfer(writer);
  return std::move(writer.bytes);
}

void OnePass::restore(std::string_view saved, std::uint64_t next_cycle) {
  next_cycle_ = next_cycle;
  SnapshotReader reader{next_cycle - 1, saved.data()};
  transfer(reader);
}

}  // namespace fpusim::pipeline

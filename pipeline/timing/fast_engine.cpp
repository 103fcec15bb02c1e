#include "pipeline/timing/fast_engine.hpp"

#include "pipeline/engines.hpp"

namespace fpusim::pipeline {

FastEngine::FastEngine(const Design& design)
    : design_(design),
      rules_(design),
      host_(design.host),
      scoreboard_(design),
      read_delay_(design.fpu.bypass ? 0 : 1) {}

// Takes an instruction offered in `cycle` past each of the FPU's hazards, with cycle = wait(cycle, bound, cause).
template <class Wait>
[[gnu::always_inline]] inline std::uint64_t FastEngine::pass_fpu(const isa::Instruction& instruction, const Rule& rule,
                                                                 bool held, std::uint64_t cycle,
                                                                 const Wait& wait) const {
  const std::uint64_t loaded =
      std::max(std::max(loaded_[instruction.rs1], loaded_[instruction.rs2]), loaded_[instruction.rs3]);
  cycle = wait(cycle, loaded, Cause::load_use);
  cycle = wait(cycle, scoreboard_.operands_ready(instruction), Cause::fp_dependency);
  if (held) [[unlikely]]
    cycle = wait(cycle, cycle + design_.fpu.subnormal_penalty, Cause::subnormal);

  // The FPU does not know how long a load takes, so it assumes the least, and lets nothing overtake one.
  const std::uint64_t arrival = std::max<std::uint64_t>(loaded_[instruction.rd], read_delay_) - read_delay_;
  const std::uint64_t in_order = scoreboard_.write_in_order(instruction.rd, rule.unit == Unit::none ? 1 : rule.latency);
  cycle = wait(cycle, std::max(arrival, in_order), Cause::write_order);
  if (rule.unit == Unit::none) return cycle;

  if (instruction.kind == isa::Kind::fp_csr && accesses_flags(instruction)) [[unlikely]] {
    cycle = wait(cycle, scoreboard_.flags_settled(), Cause::fcsr);
  }
  cycle =
      wait(cycle, scoreboard_.unit_free(rule.unit), rule.unit == Unit::div ? Cause::divider_busy : Cause::unit_busy);
  while (!scoreboard_.has_port(cycle + rule.latency)) cycle = wait(cycle, cycle + 1, Cause::write_port);
  return cycle;
}

inline void FastEngine::book_fpu(const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle) {
  if (rule.unit != Unit::none) {
    scoreboard_.book(instruction.rd, rule, cycle);
  } else if (instruction.kind == isa::Kind::fp_load) {
    loaded_[instruction.rd] = cycle + rule.latency + read_delay_;
  }
}

inline bool FastEngine::joins_last_cycle(const isa::Instruction& instruction, const Rule& rule, bool held) const {
  const std::uint64_t cycle = next_cycle_ - 1;
  if (!lane_free_ || !HostTiming::pairs(last_, last_redirects_, instruction)) return false;
  if (host_.earliest(instruction, rule) > cycle) return false;
  if (!isa::goes_to_fpu(instruction.kind)) return true;
  if (instruction.kind == isa::Kind::fp_csr || last_.kind == isa::Kind::fp_csr) return false;
  const auto later = [](std::uint64_t now, std::uint64_t bound, Cause) { return std::max(now, bound); };
  return pass_fpu(instruction, rule, held, cycle, later) == cycle;
}

template <bool DualIssue>
void FastEngine::time_records(std::span<const isa::Record> records) {
  Issue* const issues = issues_.data();
  for (std::size_t index = 0; index < records.size(); ++index) {
    const isa::Record& record = records[index];
    const isa::Instruction& instruction = record.instruction;
    Rule rule = rules_[instruction];
    OperandEffect effect;
    if (rule.depends_on_operands && !record.unknown) [[unlikely]] {
      effect = rules_.effect(instruction, record.operands);
      if (effect.exits_early) rule = Rules::early_exit();
    }

    const bool joins = DualIssue && joins_last_cycle(instruction, rule, effect.held);
    std::uint64_t cycle = next_cycle_ - joins;
    if (!joins && host_.earliest(instruction, rule) > cycle) cycle = host_.wait(instruction, rule, cycle, log_, index);
    if (isa::goes_to_fpu(instruction.kind)) {
      const auto logged = [&](std::uint64_t now, std::uint64_t bound, Cause cause) {
        return log_.wait(index, now, bound, cause);
      };
      if (!joins) cycle = pass_fpu(instruction, rule, effect.held, cycle, logged);
      book_fpu(instruction, rule, cycle);
    }
    host_.issue(record, cycle, rule.latency);
    issues[index] = {cycle, rule.latency, rule.interval, rule.unit, joins};
    next_cycle_ = cycle + 1;
    if constexpr (DualIssue) {
      lane_free_ = !joins;
      last_ = instruction;
      last_redirects_ = record.redirects;
    }
  }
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

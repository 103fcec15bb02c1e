#include "host/simple/one_pass.hpp"

namespace fpusim::host {

using pipeline::goes_to_fpu;

OnePass::OnePass(const Design& design, Details details)
    : dual_issue_(design.host.issue_width > 1),
      rules_(design),
      lookups_(design, counters_),
      host_(design),
      fpu_(design),
      holders_(details.producers) {
  if (details.times) stage_timer_.emplace();
}

// Whether the instruction can take the second slot of `cycle`, which is the cycle of the last issue.
template <Route Known>
bool OnePass::joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const {
  const isa::Instruction& instruction = record.instruction;
  if (!slot_free_ || !HostTiming::pairs(last_, last_redirects_, instruction)) return false;
  if (!host_.allows<Known>(instruction, rule, cycle)) return false;
  if (!goes_to_fpu<Known>(instruction)) return true;
  if (instruction.kind == isa::Kind::fp_csr || last_.kind == isa::Kind::fp_csr) return false;
  const auto later = [](std::uint64_t now, std::uint64_t bound, Hazard) { return std::max(now, bound); };
  return fpu_.pass<Known>(instruction, rule, held, cycle, later) == cycle;
}

template <bool DualIssue, Route Known>
Issue OnePass::time_record(const isa::Record& record, const Rule& usual, std::uint64_t cycle, std::size_t index,
                           auto& holders) {
  const isa::Instruction& instruction = record.instruction;
  const bool varies = Known == Route::any && usual.depends_on_operands;
  const pipeline::Timing timing = varies ? rules_.actual(record) : pipeline::Timing{};
  const Rule& rule = varies ? timing.rule : usual;
  if (varies) lookups_.tape_operands(record);
  const bool misses = Known == Route::any && lookups_.misses(record);

  const bool second = DualIssue && !misses && joins<Known>(record, rule, timing.held, cycle - 1);
  if (second) {
    --cycle;
  } else {
    if (!host_.allows<Known>(instruction, rule, cycle)) {
      // A refill is the commonest reason, and is cheaper to try than all that wait() does.
      cycle = host_.wait_for_refill(cycle, log_, index, holders);
      if (!host_.allows<Known>(instruction, rule, cycle)) {
        cycle = host_.wait(instruction, rule, cycle, log_, index, holders);
      }
    }
    if (misses) cycle = host_.wait_for_line(cycle, log_, index);
    const auto logged = [&](std::uint64_t now, std::uint64_t bound, Hazard hazard) {
      return log_.wait(index, now, bound, cause_of(hazard),
                       [&] { return holders.distance_to(fpu_.awaited(hazard, instruction, rule, now)); });
    };
    if (goes_to_fpu<Known>(instruction)) cycle = fpu_.pass<Known>(instruction, rule, timing.held, cycle, logged);
  }

  fpu_.issue<Known>(instruction, rule, cycle, holders);
  host_.issue<Known>(record, cycle, rule.latency, holders);
  holders.count_issue();
  if (DualIssue) {
    slot_free_ = !second;
    last_ = instruction;
    last_redirects_ = record.redirects;
  }
  return {cycle, rule.latency, rule.interval, rule.unit, second, misses ? marks::dcache_miss : Marks{}};
}

template <bool DualIssue>
[[gnu::flatten, gnu::noinline]] void OnePass::time_records(std::span<const isa::Record> records, auto& holders) {
  Issue* const issues = issues_.data();
  std::uint64_t cycle = next_cycle_;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const isa::Record& record = records[i];
    const Rule& rule = rules_[record.instruction];
    const auto time_as = [&](auto route) {
      // Field by field: GCC copies a whole Issue through the stack, in loads that no store can be forwarded to.
      const auto [issued, latency, interval, unit, slot, marks] =
          time_record<DualIssue, route>(record, rule, cycle, i, holders);
      issues[i] = {issued, latency, interval, unit, slot, marks};
      cycle = issued + 1;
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

Events OnePass::time(const isa::Batch& batch) {
  const std::span records = batch.records;
  log_.clear();
  // The stall is charged to the first record.
  if (records.empty() || batch.state != nullptr) {
    next_cycle_ = host_.drain(next_cycle_, log_, 0, holders_);
    slot_free_ = false;
  }
  if (issues_.size() < records.size()) issues_.resize(records.size());
  const auto time_with = [&](auto&& holders) {
    dual_issue_ ? time_records<true>(records, holders) : time_records<false>(records, holders);
  };
  holders_.enabled() ? time_with(holders_) : time_with(NoHolders{});
  Events events{records, {issues_.data(), records.size()}, log_.stalls(), {}, &counters_};
  if (stage_timer_) events.times = stage_timer_->times_of(events);
  return events;
}

void OnePass::transfer(Snapshot& snapshot) {
  next_cycle_ = snapshot.base + 1;
  host_.transfer(snapshot);
  fpu_.transfer(snapshot);
  if (holders_.enabled()) holders_.transfer(snapshot);
  snapshot.value(slot_free_);
  if (!slot_free_) return;
  snapshot.value(last_.kind);
  snapshot.value(last_.rd);
  snapshot.value(last_redirects_);
}

}  // namespace fpusim::host

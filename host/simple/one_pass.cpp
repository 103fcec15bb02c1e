#include "host/simple/one_pass.hpp"

#include "host/simple/snapshot.hpp"

namespace fpusim::host {

using pipeline::goes_to_fpu;

OnePass::OnePass(const Design& design, bool names_producers)
    : dual_issue_(design.host.issue_width > 1),
      rules_(design),
      host_(design),
      fpu_(design),
      holders_(names_producers) {}

// Whether the instruction can take the second slot of `cycle`, which is the cycle of the last issue.
template <Route Known>
bool OnePass::joins(const isa::Record& record, const Rule& rule, bool held, std::uint64_t cycle) const {
  const isa::Instruction& instruction = record.instruction;
  if (!slot_free_ || !HostTiming::pairs(last_, last_redirects_, instruction)) return false;
  if (!host_.allows<Known>(instruction, rule, cycle) || (Known == Route::any && host_.misses(record))) return false;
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

  const bool second = DualIssue && joins<Known>(record, rule, timing.held, cycle - 1);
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
    if (Known == Route::any) cycle = host_.wait_for_line(record, cycle, log_, index);
    const auto logged = [&](std::uint64_t now, std::uint64_t bound, Hazard hazard) {
      return log_.wait(index, now, bound, cause_of(hazard),
                       [&] { return holders.distance_to(fpu_.awaited(hazard, instruction, rule, now)); });
    };
    if (goes_to_fpu<Known>(instruction)) cycle = fpu_.pass<Known>(instruction, rule, timing.held, cycle, logged);
  }

  fpu_.issue<Known>(instruction, rule, cycle, holders);
  const Marks marks = host_.issue<Known>(record, cycle, rule.latency, holders);
  holders.count_issue();
  if (DualIssue) {
    slot_free_ = !second;
    last_ = instruction;
    last_redirects_ = record.redirects;
  }
  return {cycle, rule.latency, rule.interval, rule.unit, second, marks};
}

template <bool DualIssue>
[[gnu::flatten, gnu::noinline]] void OnePass::time_records(const isa::Record* records, std::size_t first,
                                                           std::size_t last, Issue* issues, auto& holders) {
  std::uint64_t cycle = next_cycle_;
  for (std::size_t i = first; i < last; ++i) {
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

void OnePass::time(const isa::Record* records, std::size_t first, std::size_t last, Issue* issues) {
  const auto time_with = [&](auto& holders) {
    if (dual_issue_) {
      time_records<true>(records, first, last, issues, holders);
    } else {
      time_records<false>(records, first, last, issues, holders);
    }
  };
  if (holders_.enabled()) {
    time_with(holders_);
  } else {
    NoHolders no_holders;
    time_with(no_holders);
  }
}

void OnePass::drain() {
  next_cycle_ = host_.drain(next_cycle_, log_, 0, holders_);
  slot_free_ = false;
}

std::optional<std::uint8_t> OnePass::circumstances(const isa::Record& record) const {
  const isa::Instruction& instruction = record.instruction;
  if (instruction.kind == isa::Kind::fp_csr) return pipeline::accesses_flags(instruction);
  const Rule& rule = rules_[instruction];
  if (!rule.depends_on_operands) return std::nullopt;
  static_assert(2 * pipeline::max_divide_latency + 1 <= UINT8_MAX);
  const pipeline::Timing timing = rules_.actual(record);
  return 2 * timing.rule.latency + timing.held;
}

void OnePass::transfer(auto& snapshot) {
  host_.transfer(snapshot);
  fpu_.transfer(snapshot);
  if (holders_.enabled()) holders_.transfer(snapshot);
  snapshot.byte(slot_free_);
  if (!slot_free_) return;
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

}  // namespace fpusim::host

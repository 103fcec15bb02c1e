#include "testbench/cosim/fast_check.hpp"

#include <fmt/core.h>

#include "host/events/mismatch.hpp"

namespace fpusim::testbench {
namespace {

host::Mismatch disagreement(const char* field, std::string model, std::string fast) {
  return {"timing", field, {"model", std::move(model)}, {"fast engine", std::move(fast)}};
}

std::string text(const host::Issue& issue) {
  return fmt::format("cycle {}, slot {}, latency {}, interval {}", issue.cycle, issue.slot, issue.latency,
                     issue.interval);
}

}  // namespace

std::string FastCheck::Stall::text() const {
  std::string text = fmt::format("{} cycles of {} before instruction {}", cycles,
                                 host::cause_names[static_cast<int>(cause)], instruction);
  if (producer_distance != 0) text += fmt::format(", waiting for instruction {}", instruction - producer_distance);
  return text;
}

isa::Batch FastCheck::next(std::uint64_t cycle) {
  if (timed_ > limit_) return source_.next(cycle);
  if (cycle_read_follows_ && cycle != engine_->cycle_count()) {
    throw disagreement("cycle count", std::to_string(cycle), std::to_string(engine_->cycle_count()));
  }
  const isa::Batch batch = source_.next(cycle);
  const host::Events events = engine_->time(batch);
  issues_.insert(issues_.end(), events.issues.begin(), events.issues.end());
  for (const host::Stall& stall : events.stalls) {
    stalls_.push_back({timed_ + stall.instruction, stall.cycles, stall.cause, stall.producer_distance});
  }
  timed_ += events.records.size();
  cycle_read_follows_ = batch.cycle_read_follows;
  return batch;
}

void FastCheck::observe(const host::Events& events) {
  for (std::size_t i = 0; i < events.issues.size() && observed_ + i < limit_; ++i, issues_.pop_front()) {
    if (events.issues[i] == issues_.front()) continue;
    host::Mismatch mismatch = disagreement("issue", text(events.issues[i]), text(issues_.front()));
    mismatch.cycle = events.issues[i].cycle;
    mismatch.record = events.records[i];
    mismatch.instruction_number = observed_ + i;
    throw mismatch;
  }
  for (const host::Stall& event : events.stalls) {
    if (event.cause == host::Cause::back_pressure) {
      frozen_ += event.cycles;
      continue;
    }
    const Stall stall{observed_ + event.instruction, event.cycles, event.cause, event.producer_distance};
    if (stall.instruction >= limit_) break;
    if (stalls_.empty() || stall != stalls_.front()) {
      throw disagreement("stall", stall.text(), stalls_.empty() ? "none" : stalls_.front().text());
    }
    stalls_.pop_front();
  }
  observed_ += events.records.size();
}

void FastCheck::finish(std::uint64_t cycles) const {
  if (!stalls_.empty() && stalls_.front().instruction < limit_) {
    throw disagreement("stall", "none", stalls_.front().text());
  }
  if (timed_ <= limit_ && cycles - frozen_ != engine_->cycles()) {
    throw disagreement("cycles", std::to_string(cycles - frozen_), std::to_string(engine_->cycles()));
  }
}

}  // namespace fpusim::testbench

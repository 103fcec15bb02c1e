#include "testbench/cosim/fast_check.hpp"

#include <fmt/core.h>

#include "host/events/mismatch.hpp"

namespace fpusim::testbench {
namespace {

host::Mismatch disagreement(std::string_view field, std::string model, std::string fast) {
  return {"timing", std::string{field}, {"model", std::move(model)}, {"fast engine", std::move(fast)}};
}

std::string text(const host::Issue& issue) {
  return fmt::format("cycle {}, slot {}, latency {}, interval {}, marks {}", issue.cycle, issue.slot, issue.latency,
                     issue.interval, issue.marks);
}

std::string text(const host::StageTimes& times) {
  return fmt::format("fetch {}, dispatch {}, commit {}", times.fetch, times.dispatch, times.commit);
}

// Takes the fast engine's next event, which must be this one.
template <class Event>
std::optional<host::Mismatch> take_same(const char* field, const Event& event, std::deque<Event>& fast) {
  if (fast.empty() || event != fast.front()) {
    return disagreement(field, text(event), fast.empty() ? "none" : text(fast.front()));
  }
  fast.pop_front();
  return std::nullopt;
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
  times_.insert(times_.end(), events.times.begin(), events.times.end());
  if (events.counters != nullptr) fast_counters_ = *events.counters;
  for (const host::Stall& stall : events.stalls) {
    stalls_.push_back({timed_ + stall.instruction, stall.cycles, stall.cause, stall.producer_distance});
  }
  timed_ += events.records.size();
  cycle_read_follows_ = batch.cycle_read_follows;
  return batch;
}

void FastCheck::compare_issues(const host::Events& events) {
  for (std::size_t i = 0; i < events.issues.size() && observed_ + i < limit_; ++i) {
    std::optional<host::Mismatch> mismatch = take_same("issue", events.issues[i], issues_);
    if (!mismatch && details_.times) mismatch = take_same("stage times", events.times[i], times_);
    if (!mismatch) continue;
    mismatch->cycle = events.issues[i].cycle;
    const host::NumberedRecord culprit{events.records[i], observed_ + i};
    throw blame(*mismatch, &culprit);
  }
}

void FastCheck::observe(const host::Events& events) {
  compare_issues(events);
  if (events.counters != nullptr) observed_counters_ = *events.counters;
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
  if (timed_ > limit_) return;  // the fast engine has not seen the whole run
  if (cycles - frozen_ != engine_->cycles()) {
    throw disagreement("cycles", std::to_string(cycles - frozen_), std::to_string(engine_->cycles()));
  }
  for (int counter = 0; counter < host::counter_count; ++counter) {
    const std::uint64_t observed = observed_counters_.values[counter];
    const std::uint64_t fast = fast_counters_.values[counter];
    if (observed == fast) continue;
    throw disagreement(host::counter_names[counter], std::to_string(observed), std::to_string(fast));
  }
}

}  // namespace fpusim::testbench

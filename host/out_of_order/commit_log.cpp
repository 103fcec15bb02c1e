#include "host/out_of_order/commit_log.hpp"

#include <cstring>

namespace fpusim::host {
namespace {

// A cycle before the origin wraps as that is taken off, and wraps back as another is added.
StageTimes moved(const StageTimes& times, std::uint64_t by) {
  return {times.fetch + by, times.dispatch + by, times.commit + by};
}

}  // namespace

void CommitLog::begin_batch(std::size_t count, std::uint64_t oldest) {
  first_ = oldest;
  issues_.extend(count, oldest);
  log_.clear();
  if (postponed_) log_.add(0, postponed_->cycles, postponed_->cause, postponed_->producer_distance);
  postponed_.reset();
  log_.close();
  times_.clear();
}

Events CommitLog::events(std::span<const isa::Record> committed, const Counters& other_counters, bool ends_run) {
  if (!ends_run && !log_.stalls().empty() && log_.stalls().back().instruction == committed.size()) {
    postponed_ = log_.stalls().back();
    log_.drop_from(committed.size());
  }
  all_counters_ = counters_;
  all_counters_ += other_counters;
  if (!details_.producers) log_.forget_producers();
  return {committed, issues_.between(first_, first_ + committed.size()), log_.stalls(), times_, &all_counters_};
}

// Each wait is charged with the cycles by which it put the commit off. Those that every instruction needs, from its
// issue to its commit, thus go to whatever held it up before: the refill of an empty pipeline to the misprediction.
void CommitLog::add_stalls(const InFlight& op, std::uint64_t cycle) {
  Clock clock{first_idle_, first_idle_, log_, op.number - first_, op.number};
  const auto charge = [&](std::uint64_t issue, Reason reason) {
    clock.wait({std::min(issue + to_commit(op), cycle), reason.cause(), reason.producer()});
  };
  charge(op.selectable.until, op.selectable.reason);
  charge(op.operands.until, op.operands.reason);
  if (op.blocked.cause() != Cause::none) charge(op.issued, op.blocked);
  clock.wait({cycle, op.result.readable.reason.cause()});
}

void CommitLog::drain(std::uint64_t next) {
  Clock{first_idle_, first_idle_, log_, next - first_, next}.wait(finished_);
  log_.close();
  first_idle_ = emptied();
}

std::size_t CommitLog::Excerpt::bytes() const {
  const auto bytes_of = [](const auto&... vectors) { return (std::span{vectors}.size_bytes() + ...); };
  return bytes_of(issues, issued, slots, stalls, times, counts);
}

CommitLog::Excerpt CommitLog::excerpt(const Bookmark& since, std::uint64_t committed, std::uint64_t fetched) const {
  const auto [oldest, cycle] = since.start;
  Excerpt excerpt;
  // What is there for an instruction that has not issued is older than the stretch, or else will be overwritten.
  const std::span issues = issues_.between(oldest, fetched);
  const auto is_new = [start = cycle](const Issue& issue) { return issue.cycle >= start; };
  excerpt.issues.reserve(std::ranges::count_if(issues, is_new));
  excerpt.issued.reserve(excerpt.issues.capacity());
  for (std::size_t i = 0; i < issues.size(); ++i) {
    if (!is_new(issues[i])) continue;
    excerpt.issues.emplace_back(issues[i]).cycle -= cycle;
    excerpt.issued.push_back(static_cast<std::uint16_t>(i));
  }
  std::size_t slots = excerpt.committed = committed - oldest;
  while (slots > 0 && is_new(issues[slots - 1])) --slots;
  excerpt.slots.resize(slots);
  std::ranges::transform(issues.first(slots), excerpt.slots.begin(), &Issue::slot);

  const std::span stalls = log_.stalls().subspan(since.stalls);
  excerpt.stalls.assign(stalls.begin(), stalls.end());
  for (Stall& stall : excerpt.stalls) stall.instruction -= static_cast<std::uint32_t>(oldest - first_);
  if (details_.times) excerpt.times.assign(times_.data() + (oldest - first_), times_.data() + times_.size());
  for (StageTimes& times : excerpt.times) times = moved(times, 0 - cycle);
  for (int counter = 0; counter < counter_count; ++counter) {
    const std::uint64_t count = counters_.values[counter] - since.counters.values[counter];
    if (count != 0) excerpt.counts.emplace_back(static_cast<Counter>(counter), static_cast<std::uint32_t>(count));
  }
  return excerpt;
}

void CommitLog::repeat(const Excerpt& excerpt, Position start) {
  Issue* const issues = &issues_[start.oldest];
  const std::uint16_t* issued = excerpt.issued.data();
  for (const Issue& issue : excerpt.issues) {
    Issue& copy = issues[*issued++];
    std::memcpy(&copy, &issue, sizeof issue);  // with its padding, which is quicker
    copy.cycle = issue.cycle + start.cycle;
  }
  Issue* committed = issues;
  for (const std::uint8_t slot : excerpt.slots) committed++->slot = slot;

  log_.repeat(excerpt.stalls, start.oldest - first_);
  for (const StageTimes& times : excerpt.times) times_.push_back(moved(times, start.cycle));
  for (const auto& [counter, count] : excerpt.counts) counters_[counter] += count;
}

}  // namespace fpusim::host

#include "host/out_of_order/commit_log.hpp"

namespace fpusim::host {

void CommitLog::begin_batch(std::size_t most) {
  log_.clear();
  if (issues_.size() < most) issues_.resize(most);
  next_issue_ = issues_.data();
  times_.clear();
}

Events CommitLog::events(std::span<const isa::Record> committed, const Counters& counters) {
  if (!details_.producers) log_.forget_producers();
  return {committed, {issues_.data(), count()}, log_.stalls(), times_, &counters};
}

// Each wait is charged with the cycles by which it put the commit off. Those that every instruction needs, from its
// issue to its commit, thus go to whatever held it up before: the refill of an empty pipeline to the misprediction.
void CommitLog::add_stalls(const InFlight& op, std::size_t index, std::uint64_t cycle) {
  const std::uint64_t to_commit = 1 + op.plan.least_latency;
  Clock clock{first_idle_, first_idle_, log_, index, op.number};
  const auto charge = [&](std::uint64_t issue, Reason reason) {
    clock.wait({std::min(issue + to_commit, cycle), reason.cause(), reason.producer()});
  };
  charge(op.selectable.until, op.selectable.reason);
  charge(op.operands.until, op.operands.reason);
  if (op.blocked.cause() != Cause::none) charge(op.issue.cycle, op.blocked);
  clock.wait({cycle, op.result.readable.reason.cause()});
}

void CommitLog::drain(std::uint64_t next) {
  Clock{first_idle_, first_idle_, log_, count(), next}.wait(finished_);
  log_.close();
  first_idle_ = emptied();
}

}  // namespace fpusim::host

#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

std::uint64_t first_cycle(const Issued& issued, std::span<const Wait> waits) {
  std::uint64_t cycle = issued.counted;
  for (const Wait& wait : waits) cycle -= wait.drawn_cycles();
  return cycle;
}

void WaitObserver::skip(const host::Events& events) {
  count_ += events.repeats * events.records.size();
  if (!needs_times_) return;
  for (const host::Issue& issue : events.issues) cycles_ += issue.slot == 0 ? events.repeats : 0;
  for (const host::Stall& stall : events.stalls)
    cycles_ += events.repeats * Wait{stall.cause, stall.cycles, {}}.drawn_cycles();
}

void WaitObserver::observe(const host::Events& events) {
  if (next_wanted(count_) - count_ > events.repeats * events.records.size()) return skip(events);
  on_events(count_, events);
  auto stall = events.stalls.begin();
  for (std::size_t index = 0; index < events.records.size(); ++index, ++count_) {
    waits_.clear();
    for (; stall != events.stalls.end() && stall->instruction == index; ++stall) {
      Wait& wait = waits_.emplace_back(Wait{stall->cause, stall->cycles, {}});
      if (stall->producer_distance != 0) wait.producer = count_ - stall->producer_distance;
      cycles_ += wait.drawn_cycles();
    }
    const isa::Record& record = events.records[index];
    Issued issued{count_, record.pc, record.instruction, events.issues[index]};
    cycles_ += issued.issue.slot == 0;
    if (needs_times_) {
      issued.times = events.times[index];
      issued.counted = cycles_ - 1;
    }
    on_issue(issued, waits_);
  }
  for (; stall != events.stalls.end(); ++stall) {
    cycles_ += Wait{stall->cause, stall->cycles, {}}.drawn_cycles();
    on_idle(*stall);
  }
}

}  // namespace fpusim::analysis

#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

std::uint64_t first_cycle(const Issued& issued, std::span<const Wait> waits) {
  std::uint64_t cycle = issued.issue.cycle;
  for (const Wait& wait : waits) cycle -= wait.drawn_cycles();
  return cycle;
}

// Empty also for a producer that has left the ring, or was in a skipped batch.
std::optional<Issued> WaitObserver::producer_of(const host::Stall& stall) const {
  const std::uint64_t number = count_ - stall.producer_distance;
  const Issued& entry = history_[number % reach];
  return stall.producer_distance != 0 && entry.number == number ? std::optional(entry) : std::nullopt;
}

void WaitObserver::observe(const host::Events& events) {
  if (next_wanted(count_) - count_ > events.records.size() + reach) {
    count_ += events.records.size();
    return;
  }
  auto stall = events.stalls.begin();
  for (std::size_t index = 0; index < events.records.size(); ++index) {
    waits_.clear();
    for (; stall != events.stalls.end() && stall->instruction == index; ++stall) {
      waits_.push_back({stall->cause, stall->cycles, producer_of(*stall)});
    }
    const isa::Record& record = events.records[index];
    const Issued issued{count_, record.pc, record.instruction, events.issues[index]};
    on_issue(issued, waits_);
    history_[count_++ % reach] = issued;
  }
  for (; stall != events.stalls.end(); ++stall) on_idle(*stall);
}

}  // namespace fpusim::analysis

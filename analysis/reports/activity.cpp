#include "analysis/reports/activity.hpp"

namespace fpusim::analysis {

// Makes the last stretch the one that holds this cycle.
void Activity::reach(std::uint64_t cycle) {
  while (cycle / width_ >= most_stretches) {
    std::vector<Totals> merged((stretches_.size() + 1) / 2);
    for (std::size_t index = 0; index < stretches_.size(); ++index) merged[index / 2] += stretches_[index];
    stretches_ = std::move(merged);
    width_ *= 2;
  }
  stretches_.resize(cycle / width_ + 1);
}

// Cycles of issue need not rise from one instruction to the next, so time is told by adding up the counted cycles.
void Activity::observe(const host::Events& events) {
  std::uint64_t cycles = 0;
  for (const host::Issue& issue : events.issues) cycles += issue.slot == 0;
  for (const host::Stall& stall : events.stalls) cycles += stall.cycles;
  if (cycles_ + cycles * events.repeats > end()) return split(events);
  cycles_ += cycles * events.repeats;
  stretches_.back().observe(
      {.records = events.records, .issues = events.issues, .stalls = events.stalls, .repeats = events.repeats});
}

// Such events are beyond the leeway, and so happened once.
void Activity::split(const host::Events& events) {
  std::size_t first = 0;  // of the instructions and stalls that are in no stretch yet
  auto first_stall = events.stalls.begin();
  const auto add_until = [&](std::size_t last, auto end_stall) {
    stretches_.back().observe({events.records.subspan(first, last - first),
                               events.issues.subspan(first, last - first),
                               {first_stall, end_stall}});
    first = last;
    first_stall = end_stall;
  };
  auto stall = events.stalls.begin();
  for (std::size_t index = 0; index < events.issues.size(); ++index) {
    const auto own_stalls = stall;
    for (; stall != events.stalls.end() && stall->instruction == index; ++stall) cycles_ += stall->cycles;
    cycles_ += events.issues[index].slot == 0;
    if (cycles_ <= end()) continue;
    add_until(index, own_stalls);
    reach(cycles_ - 1);
  }
  for (; stall != events.stalls.end(); ++stall) cycles_ += stall->cycles;
  add_until(events.issues.size(), stall);
}

}  // namespace fpusim::analysis

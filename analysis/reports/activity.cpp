#include "analysis/reports/activity.hpp"

#include <algorithm>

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

void Activity::observe(const host::Events& events) {
  std::size_t begin = 0;
  auto stalls = events.stalls;
  while (begin < events.issues.size()) {
    reach(events.issues[begin].cycle);
    const auto rest = events.issues.subspan(begin);
    const std::size_t count =
        std::ranges::lower_bound(rest, stretches_.size() * width_, {}, &host::Issue::cycle) - rest.begin();
    const auto later_stalls = std::ranges::lower_bound(stalls, begin + count, {}, &host::Stall::instruction);
    stretches_.back().observe(
        {events.records.subspan(begin, count), rest.first(count), {stalls.begin(), later_stalls}});
    stalls = {later_stalls, stalls.end()};
    begin += count;
  }
  stretches_.back().observe({{}, {}, stalls});
}

}  // namespace fpusim::analysis

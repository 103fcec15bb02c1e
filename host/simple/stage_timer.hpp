// The simple host's fetch, dispatch and commit times, which follow from its issues and stalls.
//
// This host has no queues. It fetches an instruction when that becomes the next to issue, and dispatches it at once, or
// after the refill that follows a taken branch. It commits in program order.
#pragma once

#include <algorithm>
#include <vector>

#include "host/events/events.hpp"

namespace fpusim::host {

class StageTimer {
 public:
  // Takes every batch of a run, in order. The times last until the next call.
  std::span<const StageTimes> times_of(const Events& events) {
    times_.clear();
    auto stall = events.stalls.begin();
    for (const Issue& issue : events.issues) {
      const std::uint64_t fetch = std::min(after_last_issue_, issue.cycle);
      std::uint64_t after_refill = 0;  // cycles from the end of a refill to the issue
      bool refilled = false;
      for (; stall != events.stalls.end() && stall->instruction == times_.size(); ++stall) {
        if (refilled) after_refill += stall->cycles;
        refilled = refilled || stall->cause == Cause::branch;
      }
      last_commit_ = std::max(last_commit_, issue.cycle + issue.latency);
      after_last_issue_ = issue.cycle + 1;
      times_.push_back({fetch, refilled ? issue.cycle - after_refill : fetch, last_commit_});
    }
    return times_;
  }

 private:
  std::vector<StageTimes> times_;
  std::uint64_t after_last_issue_ = 0;
  std::uint64_t last_commit_ = 0;
};

}  // namespace fpusim::host

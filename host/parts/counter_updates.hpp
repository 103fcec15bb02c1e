// New values on their way to a predictor's counters.
//
// Each is worked out from what the prediction read. So if updates are late, branches that are in flight together read
// the same value and write the same one back, and a counter learns once from all of them.
#pragma once

#include <cstdint>
#include <vector>

namespace fpusim::host {

class CounterUpdates {
 public:
  // With a delay of 0 every update is made at once.
  explicit CounterUpdates(int delay) : delay_(delay) {}

  // Before a branch is predicted, by a fetch that began in `cycle`. `branch` counts the branches before it.
  void begin(std::uint64_t branch, std::uint64_t cycle) {
    branch_ = branch;
    has_written_ = false;
    if (pending_.empty()) return;
    std::erase_if(pending_, [cycle](const Update& update) {
      if (update.due <= cycle) *update.counter = update.value;
      return update.due <= cycle;
    });
  }

  void write(std::uint8_t& counter, std::uint8_t value) {
    has_written_ = true;
    if (delay_ == 0) {
      counter = value;
    } else {
      pending_.push_back({&counter, value, branch_});
    }
  }

  // Whether the counters are as the last prediction read them, and will stay so.
  bool is_idle() const { return !has_written_ && pending_.empty(); }

  // The branch has executed. If it does so again after a flush, that changes nothing.
  void resolve(std::uint64_t branch, std::uint64_t cycle) {
    for (Update& update : pending_) {
      if (update.branch == branch && update.due == unresolved) update.due = cycle + delay_;
    }
  }

 private:
  static constexpr std::uint64_t unresolved = UINT64_MAX;

  struct Update {
    std::uint8_t* counter;
    std::uint8_t value;
    std::uint64_t branch;
    std::uint64_t due = unresolved;
  };

  int delay_;
  std::uint64_t branch_ = 0;
  bool has_written_ = false;
  std::vector<Update> pending_;  // a saturated counter needs none, so there are few
};

}  // namespace fpusim::host

// The cycle that one instruction has reached, as it passes its hazards in turn.
#pragma once

#include "host/events/stall_log.hpp"

namespace fpusim::host {

inline constexpr std::uint64_t nobody = UINT64_MAX;

// Something that holds instructions up until a cycle.
struct Hold {
  std::uint64_t until = 0;
  Cause cause = Cause::none;
  std::uint64_t producer = nobody;  // the number in the run of the instruction that is waited for
};

class Clock {
 public:
  // For an instruction that waits beside the issue stage, and so stalls nothing.
  explicit Clock(std::uint64_t cycle) : cycle_(cycle) {}

  // For the next instruction to issue: the run's `number`, and `index` in the log's batch. Its waits are stalls from
  // the cycle `first_idle` on; in any cycle before that, another instruction has issued.
  Clock(std::uint64_t cycle, std::uint64_t first_idle, StallLog& log, std::size_t index, std::uint64_t number)
      : cycle_(cycle), first_idle_(first_idle), log_(&log), index_(index), number_(number) {}

  std::uint64_t cycle() const { return cycle_; }
  // The last hold that it waited for.
  const Hold& last_hold() const { return last_hold_; }
  bool has_retried() const { return has_retried_; }

  void wait(const Hold& hold) {
    if (hold.until > cycle_) advance(hold);
  }

  // As wait(), for a hazard that is found too late to stall for: the instruction starts again every `period` cycles
  // until the hazard is gone. With a period of 0 it does stall.
  void retry(Hold hold, int period) {
    if (hold.until <= cycle_) return;
    has_retried_ = period != 0;
    if (period > 1) hold.until = cycle_ + (hold.until - cycle_ + period - 1) / period * period;
    advance(hold);
  }

 private:
  [[gnu::noinline]] void advance(const Hold& hold) {
    const std::uint64_t from = std::max(cycle_, first_idle_);
    if (log_ != nullptr && hold.until > from) {
      const bool is_named = hold.producer < number_ && number_ - hold.producer <= UINT16_MAX;
      log_->add(index_, hold.until - from, hold.cause,
                is_named ? static_cast<std::uint16_t>(number_ - hold.producer) : 0);
    }
    cycle_ = hold.until;
    last_hold_ = hold;
  }

  std::uint64_t cycle_;
  Hold last_hold_;
  bool has_retried_ = false;
  std::uint64_t first_idle_ = 0;
  StallLog* log_ = nullptr;
  std::size_t index_ = 0;
  std::uint64_t number_ = 0;
};

}  // namespace fpusim::host

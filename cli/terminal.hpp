// What a long command owes the person waiting for it: a sign of life.
#pragma once

#include <chrono>
#include <cstdint>

#include "host/events/events.hpp"

namespace fpusim::cli {

// Shows how far a run has come, if standard error is a terminal, and clears that when it is destroyed.
class ProgressLine final : public host::Observer {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() override;

  void observe(const host::Events& events) override;

 private:
  using Clock = std::chrono::steady_clock;

  bool at_terminal_;
  bool shown_ = false;
  std::uint64_t instructions_ = 0;
  Clock::time_point start_;
  Clock::time_point next_update_;
};

}  // namespace fpusim::cli

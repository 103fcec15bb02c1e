// A line that shows how far a long run has come, if standard error is a terminal.
#pragma once

#include <chrono>
#include <cstdint>

namespace fpusim::cli {

class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  // `instructions` is how many have been timed so far. It redraws only a few times a second.
  void show(std::uint64_t instructions);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool at_terminal_;
  bool shown_ = false;
  bool started_ = false;
  Clock::time_point start_;
  Clock::time_point next_update_;
};

}  // namespace fpusim::cli

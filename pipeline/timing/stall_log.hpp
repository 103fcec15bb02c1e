#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/events.hpp"

namespace fpusim::pipeline {

// The stalls of one batch of events.
class StallLog {
 public:
  // Holds an instruction from `cycle` until `bound`, if that is later, and gives the cycle it has reached.
  std::uint64_t wait(std::size_t instruction, std::uint64_t cycle, std::uint64_t bound, Cause cause) {
    if (bound <= cycle) return cycle;
    add(instruction, bound - cycle, cause);
    return bound;
  }

  [[gnu::noinline]] void add(std::size_t instruction, std::uint64_t cycles, Cause cause) {
    if (!stalls_.empty() && stalls_.back().instruction == instruction && stalls_.back().cause == cause) {
      stalls_.back().cycles += static_cast<std::uint32_t>(cycles);
    } else {
      stalls_.push_back({static_cast<std::uint32_t>(instruction), static_cast<std::uint32_t>(cycles), cause});
    }
  }

  // Those of some instructions that were counted from 0, and are now counted from `first`.
  void repeat(std::span<const Stall> stalls, std::size_t first) {
    for (const Stall& stall : stalls) stalls_.emplace_back(stall).instruction += static_cast<std::uint32_t>(first);
  }

  void drop_from(std::size_t instruction) {
    while (!stalls_.empty() && stalls_.back().instruction >= instruction) stalls_.pop_back();
  }

  std::span<const Stall> stalls() const { return stalls_; }
  void clear() { stalls_.clear(); }

 private:
  std::vector<Stall> stalls_;
};

}  // namespace fpusim::pipeline

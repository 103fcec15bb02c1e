#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "host/events/events.hpp"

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
    if (size_ > 0 && stalls_[size_ - 1].instruction == instruction && stalls_[size_ - 1].cause == cause) {
      stalls_[size_ - 1].cycles += static_cast<std::uint32_t>(cycles);
    } else {
      *room_for(1) = {static_cast<std::uint32_t>(instruction), static_cast<std::uint32_t>(cycles), cause};
    }
  }

  // Those of some instructions that were counted from 0, and are now counted from `first`.
  void repeat(std::span<const Stall> stalls, std::size_t first) {
    Stall* to = room_for(stalls.size());
    for (const Stall& stall : stalls) {
      *to++ = {static_cast<std::uint32_t>(stall.instruction + first), stall.cycles, stall.cause};
    }
  }

  void drop_from(std::size_t instruction) {
    while (size_ > 0 && stalls_[size_ - 1].instruction >= instruction) --size_;
  }

  std::span<const Stall> stalls() const { return {stalls_.data(), size_}; }
  void clear() { size_ = 0; }

 private:
  Stall* room_for(std::size_t count) {
    if (size_ + count > stalls_.size()) stalls_.resize(2 * (size_ + count));
    size_ += count;
    return stalls_.data() + size_ - count;
  }

  std::vector<Stall> stalls_;  // it never shrinks, so that adding several takes one check
  std::size_t size_ = 0;
};

}  // namespace fpusim::pipeline

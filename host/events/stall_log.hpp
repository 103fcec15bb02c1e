#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "host/events/events.hpp"

namespace fpusim::host {

// The stalls of one batch of events.
class StallLog {
 public:
  // Holds an instruction from `cycle` until `bound`, if that is later, and gives the cycle it has reached.
  // find_producer() is called only if the instruction waits.
  std::uint64_t wait(std::size_t instruction, std::uint64_t cycle, std::uint64_t bound, Cause cause,
                     const auto& find_producer) {
    if (bound <= cycle) return cycle;
    add(instruction, bound - cycle, cause, find_producer());
    return bound;
  }

  // Lengthens the last stall instead, if that has the same instruction and cause.
  [[gnu::noinline]] void add(std::size_t instruction, std::uint64_t cycles, Cause cause,
                             std::uint16_t producer_distance = 0) {
    if (size_ > closed_ && stalls_[size_ - 1].instruction == instruction && stalls_[size_ - 1].cause == cause) {
      stalls_[size_ - 1].cycles += static_cast<std::uint32_t>(cycles);
      stalls_[size_ - 1].producer_distance = producer_distance;
    } else {
      *room_for(1) = {static_cast<std::uint32_t>(instruction), static_cast<std::uint32_t>(cycles), cause,
                      producer_distance};
    }
  }

  // No stall so far will be lengthened. For one whose successor may come in this batch or in a later one.
  void close() { closed_ = size_; }

  // Adds the stalls of a stretch of instructions that was counted from 0, and now begins at `first`.
  void repeat(std::span<const Stall> stalls, std::size_t first) {
    Stall* to = room_for(stalls.size());
    for (const Stall& stall : stalls) {
      *to = stall;
      to++->instruction += static_cast<std::uint32_t>(first);
    }
  }

  void drop_from(std::size_t instruction) {
    while (size_ > 0 && stalls_[size_ - 1].instruction >= instruction) --size_;
  }

  void forget_producers() {
    for (Stall& stall : std::span{stalls_.data(), size_}) stall.producer_distance = 0;
  }

  std::span<const Stall> stalls() const { return {stalls_.data(), size_}; }
  void clear() { size_ = closed_ = 0; }

 private:
  Stall* room_for(std::size_t count) {
    if (size_ + count > stalls_.size()) stalls_.resize(2 * (size_ + count));
    size_ += count;
    return stalls_.data() + size_ - count;
  }

  std::vector<Stall> stalls_;  // never shrinks, so that adding several stalls takes one check of its size
  std::size_t size_ = 0;
  std::size_t closed_ = 0;
};

}  // namespace fpusim::host

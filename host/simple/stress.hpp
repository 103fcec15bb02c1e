// What a test bench's host does to the FPU, beyond what a well-behaved core would.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pipeline/systemc/pins.hpp"
#include "support/random.hpp"

namespace fpusim::pipeline {

// Results are refused at random, and idle pins carry junk.
struct Stress {
  static constexpr std::uint64_t never = UINT64_MAX;

  std::uint64_t seed = 1;
  // From the instruction of this number on, load data comes at random times, and so in any order.
  std::uint64_t late_loads_from = never;
  // Whether such data may come while the FPU is frozen.
  bool loads_in_freezes = true;
};

// Loads whose data the host still owes.
class LateLoads {
 public:
  void add(const LoadData& load) { owed_.push_back(load); }
  bool empty() const { return owed_.empty(); }

  // For one cycle: any of them, or none. Now and then memory changes its pace, so that loads pile up.
  std::optional<LoadData> draw(Random& random) {
    if (random.one_in(200)) percent_ = random.pick({4, 15, 50, 100});
    if (owed_.empty() || !random.percent(percent_)) return std::nullopt;
    std::swap(owed_[random.below(owed_.size())], owed_.back());
    const LoadData load = owed_.back();
    owed_.pop_back();
    return load;
  }

 private:
  std::vector<LoadData> owed_;
  int percent_ = 15;
};

}  // namespace fpusim::pipeline

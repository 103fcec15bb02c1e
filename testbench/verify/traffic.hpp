// The scripts of a run. Operations come in bursts, each with its own mix of operations, modes, gaps, stalls and
// flushes, and with power-ons and resets between them.
//
// A run is cut into batches that start from power-on and depend only on the plan, so any process can play any batch.
#pragma once

#include "testbench/stimulus/stimulus.hpp"
#include "testbench/verify/bench.hpp"

namespace fpusim::testbench::verify {

struct Plan {
  std::uint64_t count = 0;  // of operations; follows from the rest if exhaustive
  std::uint64_t seed = 1;
  bool exhaustive = false;
  std::vector<int> operations{};  // positions in the description

  bool operator==(const Plan&) const = default;
};

class Traffic {
 public:
  // Throws InputError if there are too many inputs to try them all.
  Traffic(const Bench& bench, Plan plan);

  const Plan& plan() const { return plan_; }
  std::uint64_t batch_count() const { return (plan_.count - 1) / batch_size_ + 1; }
  void write_batch(std::uint64_t batch, Script& script);

 private:
  void pick_case(std::uint64_t index, Step& step) const;
  Stimulus::Case solve_case(std::uint64_t index, std::uint64_t seed, Step& step);

  const Bench& bench_;
  Plan plan_;
  std::uint64_t batch_size_;
  std::vector<std::uint64_t> case_counts_;  // of each operation in the plan, if exhaustive
  std::uint64_t stride_ = 1;
  std::vector<Stimulus> stimuli_;  // otherwise
};

}  // namespace fpusim::testbench::verify

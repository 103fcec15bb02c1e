// The counts of each stretch of a run. The stretches are of equal length and bounded number: when they run out,
// neighbours merge.
#pragma once

#include <span>
#include <vector>

#include "analysis/reports/totals.hpp"

namespace fpusim::analysis {

class Activity final : public host::Observer {
 public:
  static constexpr std::size_t most_stretches = 400;

  // A stall, and the time for which a unit is busy, count in the cycles in which they happened.
  struct Stretch {
    std::uint64_t instructions = 0;
    Cycles cycles;
    std::array<std::uint64_t, pipeline::unit_count> busy{};  // summed over the units of each kind

    Stretch& operator+=(const Stretch& other);
  };

  explicit Activity(const pipeline::Design& design);

  void observe(const host::Events& events) override;
  host::Leeway leeway() const override;

  // Only the last may be shorter than the others.
  std::vector<Stretch> stretches() const;

 private:
  Stretch& stretch_at(std::uint64_t cycle);
  void spread(std::uint64_t first, std::uint64_t cycles, const auto& counter_in);
  void pass(std::uint64_t cycles, host::Cause cause);
  void add_inside(const host::Events& events);
  void add_in_order(const host::Events& events);
  bool is_inside() const;

  // An instruction that is counted farther than this from both ends of its stretch keeps a unit busy only within it.
  std::uint64_t lead_;
  std::uint64_t lag_;

  std::uint64_t cycles_ = 0;  // counted so far
  std::uint64_t frozen_ = 0;  // of those, the ones that do not advance the cycle of an issue
  int width_bits_ = 0;        // a stretch has 2 to this power cycles
  std::vector<Stretch> stretches_;
};

}  // namespace fpusim::analysis

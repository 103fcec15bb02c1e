// The totals of each stretch of a run, in a bounded number of stretches: when they run out, neighbours merge.
#pragma once

#include <vector>

#include "analysis/reports/totals.hpp"

namespace fpusim::analysis {

class Activity final : public host::Observer {
 public:
  static constexpr std::size_t most_stretches = 400;

  void observe(const host::Events& events) override;
  host::Leeway leeway() const override { return {UINT64_MAX, std::max(end(), cycles_) - cycles_}; }

  // An instruction counts, with its stalls, in the stretch where it passed the point at which cycles are
  // counted. So a stretch may be empty.
  const std::vector<Totals>& stretches() const { return stretches_; }

 private:
  std::uint64_t end() const { return stretches_.size() * width_; }  // of the last stretch
  void reach(std::uint64_t cycle);
  void split(const host::Events& events);

  std::uint64_t cycles_ = 0;  // counted so far
  std::uint64_t width_ = 4;   // in cycles
  std::vector<Totals> stretches_{1};
};

}  // namespace fpusim::analysis

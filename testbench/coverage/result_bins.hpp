// The bins of an operation that rounds, which are defined on its exact result.
#pragma once

#include <array>

#include "testbench/coverage/bins.hpp"
#include "testbench/stimulus/rounder.hpp"

namespace fpusim::testbench {

class ResultBins {
 public:
  ResultBins(Bins& bins, exact::Rounder rounder, const Axis& modes);
  ResultBins(const ResultBins&) = delete;
  ResultBins& operator=(const ResultBins&) = delete;

  // The operands are finite, with a subtraction's second negated. `mode` is a value of the axis.
  void sample(const std::array<exact::Value, 3>& operands, int mode);

 private:
  void add_normal_groups(const Axis& modes);
  void add_subnormal_groups(const Axis& modes);
  void add_term_groups(const Axis& modes);
  // Returns the depth of the sticky bit if the result is normal and has just one, or else 0.
  int sample_result(const exact::Value& result, int mode);
  void sample_sum(const exact::Value& first, const exact::Value& second, int mode);

  Bins& bins_;
  exact::Rounder rounder_;
  Bins::Group boundary_, rounding_, carry_, near_tie_;
  Bins::Group small_rounding_, shift_, sticky_at_shift_;
  Bins::Group alignment_, sticky_at_alignment_, cancellation_, zero_sum_;
};

}  // namespace fpusim::testbench

// Predictors of a conditional branch's direction. Each is two methods, and a case in make_predictor().
#pragma once

#include <memory>

#include "host/parts/counter_updates.hpp"
#include "pipeline/design/host.hpp"

namespace fpusim::host {

struct Branch {
  std::uint64_t place;    // its address, in units of branch.block_bytes
  std::uint64_t history;  // the outcomes that fetch knew of, the latest in the top bit
  bool is_backward;
  bool is_taken;

  bool operator==(const Branch&) const = default;
};

class DirectionPredictor {
 public:
  virtual ~DirectionPredictor() = default;

  virtual bool predicts_taken(const Branch& branch) const = 0;
  // Follows each prediction at once. All that it learns must go through `updates`: while those are idle, the same
  // branch with the same history is not asked about again.
  virtual void train(const Branch& /*branch*/, CounterUpdates& /*updates*/) {}
};

std::unique_ptr<DirectionPredictor> make_predictor(const pipeline::BranchPrediction& keys);

}  // namespace fpusim::host

// What traffic does to a unit between bursts, to find state that has no reset: power-ons, and resets in mid-flight.
#pragma once

#include "support/random.hpp"
#include "testbench/verify/bench.hpp"

namespace fpusim::testbench::verify {

// The upsets of one batch. A missing reset shows at once or not at all, so a batch opens with several short bursts,
// each after an upset. Half of the batches then have no more upsets, for faults that take a long run.
class Upsets {
 public:
  Upsets(const Bench& bench, Random& random) : bench_(bench), random_(random), restless_(random.one_in(2)) {}

  // Adds what comes before the next burst. Returns whether that is one of the opening ones.
  bool precede_burst(Script& script);

 private:
  void power_on(Script& script);
  void reset_in_flight(Script& script);

  const Bench& bench_;
  Random& random_;
  bool restless_;
  int bursts_ = 0;
};

}  // namespace fpusim::testbench::verify

// More instances of the RTL, which get the inputs of the one being checked and must give its outputs.
//
// One power-on shows a flip-flop that lacks a reset only half of the time, so for the first cycles there are several.
// If a user's copy has different code for simulation and for synthesis, both versions run to the end.
#pragma once

#include <deque>

#include "rtl_model/fpu/rtl_fpu.hpp"

namespace fpusim::testbench {

// Rtl is rtl::RtlFpu or rtl::RtlCluster.
template <class Rtl>
class Twins {
 public:
  Twins(const rtl::FpuBuild& build, int other_power_ons, std::uint64_t seed);

  // Once a cycle, when `first` has settled. Throws host::Mismatch or rtl::RtlStopped.
  void follow(const Rtl& first) {
    if (!twins_.empty()) [[unlikely]] {
      step(first);
    }
  }

 private:
  struct Twin {
    const char* name;
    std::uint64_t last_cycle;
    Rtl top;
  };

  void step(const Rtl& first);

  std::deque<Twin> twins_;  // the longest-lived first
  std::uint64_t cycle_ = 0;
};

}  // namespace fpusim::testbench

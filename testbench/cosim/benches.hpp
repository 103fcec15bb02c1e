// Co-simulation of each of the RTL's two tops, and what the two have in common.
#pragma once

#include "support/error.hpp"
#include "testbench/cosim/cosim.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/cosim/lockstep.hpp"

namespace fpusim::testbench {

// As cosimulate(). The first takes the simple host, and the second the others.
CosimCounts cosimulate_coprocessor(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                                   const CosimOptions& options);
CosimCounts cosimulate_cluster(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                               const CosimOptions& options);

// Extra power-ons look for flip-flops without a reset. They are left out where fpusim's own RTL runs without stress,
// and for a netlist, which is slow.
inline int other_power_ons(const CosimOptions& options) {
  return (options.stress || !options.rtl.copy.empty()) && !options.rtl.map ? 15 : 0;
}

inline void require_ports(const auto& rtl, int issue_ports, int write_ports) {
  if (rtl.issue.count() == issue_ports && rtl.result.count() == write_ports) return;
  throw InputError("the RTL's issue slots or write ports are not the design's; --compare results allows that");
}

inline Suspects::Suspect suspect(const host::NumberedRecord* instruction) {
  return instruction != nullptr ? Suspects::Suspect{*instruction} : std::nullopt;
}

inline std::vector<host::Observer*> with_check(host::Observers observers, FastCheck& fast) {
  std::vector<host::Observer*> all{observers.begin(), observers.end()};
  all.push_back(&fast);
  return all;
}

// Gives the cycles that run() takes. The waveform is completed even after a mismatch.
std::uint64_t run_in(auto& lockstep, const FastCheck& fast, const auto& run) {
  std::uint64_t cycles = 0;
  try {
    cycles = run();
  } catch (const host::Mismatch&) {
    lockstep.finish();
    throw;
  }
  lockstep.finish();
  fast.finish(cycles);
  return cycles;
}

}  // namespace fpusim::testbench

#include "testbench/cosim/cosim.hpp"

#include "host/engines/engines.hpp"
#include "support/error.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/cosim/lockstep.hpp"
#include "testbench/cosim/result_check.hpp"

namespace fpusim::testbench {
namespace {

// Extra power-ons look for flip-flops without a reset. They are left out where fpusim's own RTL runs without stress,
// and for a netlist, which is slow.
int other_power_ons(const CosimOptions& options) {
  return (options.stress || !options.rtl.copy.empty()) && !options.rtl.map ? 15 : 0;
}

std::optional<Stress> stress_of(const CosimOptions& options, const rtl::FpuBuild& build) {
  if (!options.stress) return std::nullopt;
  if (!build.keeps_loads_in_freezes() && options.rtl.notify) {
    options.rtl.notify(
        "This copy is from fpusim 0.1.0, whose FPU drops load data while it is frozen: none is sent then");
  }
  // Where only results are compared, no timing is checked, so loads may be late from the start.
  const std::uint64_t usual = options.comparison == Comparison::results ? 0 : Stress::never;
  return {{options.seed, std::min(usual, options.late_loads_from.value_or(usual)), build.keeps_loads_in_freezes()}};
}

}  // namespace

CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                       const CosimOptions& options) {
  const rtl::FpuBuild build{design, options.rtl};
  rtl::RtlFpu rtl{build.power_on(options.seed)};
  Twins twins{build, other_power_ons(options), options.seed};
  const std::optional<Stress> stress = stress_of(options, build);
  if (options.comparison == Comparison::results) {
    ResultCheck check{design.architecture, source, rtl, twins, stress};
    host::run_fast(design, check, observers);
    return check.counts();
  }
  if (rtl.issue.count() != design.slots() || rtl.result.count() != design.fpu.write_ports) {
    throw InputError("the RTL's issue slots or write ports are not the design's; --compare results allows that");
  }
  FastCheck fast{design, source, stress ? stress->late_loads_from : Stress::never};
  std::vector<host::Observer*> all{observers.begin(), observers.end()};
  all.push_back(&fast);
  std::optional<Stressor> stressor;
  if (stress) stressor.emplace(design, *stress);
  const auto simulation = std::make_unique<host::Simulation>(design, fast, all, stressor ? &*stressor : nullptr);
  Lockstep lockstep{"lockstep", *simulation, rtl, twins, options.comparison == Comparison::stages, options.vcd};

  std::uint64_t cycles = 0;
  try {
    cycles = simulation->run();
  } catch (const host::Mismatch&) {
    lockstep.finish();
    throw;
  }
  lockstep.finish();
  fast.finish(cycles);
  const host::Ledger::Counts& results = simulation->ledger.counts();
  return {cycles, lockstep.stage_outputs(), results.checked, results.unchecked};
}

}  // namespace fpusim::testbench

#include "testbench/cosim/cosim.hpp"

#include "host/engines/engines.hpp"
#include "support/error.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/cosim/lockstep.hpp"
#include "testbench/cosim/result_check.hpp"

namespace fpusim::testbench {
namespace {

// Not where fpusim's own RTL only times a program, nor for gates, which are slow.
int other_power_ons(const CosimOptions& options) {
  return (options.stress || !options.rtl.copy.empty()) && !options.rtl.map ? 15 : 0;
}

std::optional<pipeline::Stress> stress_of(const CosimOptions& options, const rtl::FpuBuild& build) {
  if (!options.stress) return std::nullopt;
  if (!build.keeps_loads_in_freezes() && options.rtl.notify) {
    options.rtl.notify(
        "This copy is from fpusim 0.1.0, whose FPU drops load data while it is frozen: none is sent then");
  }
  // Where results alone are compared, no timing depends on the loads.
  const std::uint64_t usual = options.comparison == Comparison::results ? 0 : pipeline::Stress::never;
  return {{options.seed, std::min(usual, options.late_loads_from.value_or(usual)), build.keeps_loads_in_freezes()}};
}

}  // namespace

CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, pipeline::Observers observers,
                       const CosimOptions& options) {
  const rtl::FpuBuild build{design, options.rtl};
  rtl::RtlFpu rtl{build.power_on(options.seed)};
  Twins twins{build, other_power_ons(options), options.seed};
  const std::optional<pipeline::Stress> stress = stress_of(options, build);
  if (options.comparison == Comparison::results) {
    ResultCheck check{design.architecture, source, rtl, twins, stress};
    pipeline::run_fast(design, check, observers);
    return check.counts();
  }
  if (rtl.issue.lanes() != design.host.issue_width || rtl.result.lanes() != design.fpu.write_ports) {
    throw InputError("the RTL's issue lanes or write ports are not the design's; --compare results allows that");
  }
  FastCheck fast{design, source, stress ? stress->late_loads_from : pipeline::Stress::never};
  std::vector<pipeline::Observer*> all{observers.begin(), observers.end()};
  all.push_back(&fast);
  const auto simulation = std::make_unique<pipeline::Simulation>(design, fast, all, stress);
  Lockstep lockstep{"lockstep", *simulation, rtl, twins, options.comparison == Comparison::stages, options.vcd};

  std::uint64_t cycles = 0;
  try {
    cycles = simulation->run();
  } catch (const pipeline::Mismatch&) {
    lockstep.finish();
    throw;
  }
  lockstep.finish();
  fast.finish(cycles);
  const pipeline::Ledger::Counts& results = simulation->host.ledger().counts();
  return {cycles, lockstep.stage_outputs(), results.checked, results.unchecked};
}

}  // namespace fpusim::testbench

#include "testbench/cosim.hpp"

#include "pipeline/engines.hpp"
#include "support/error.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/cosim/lockstep.hpp"
#include "testbench/cosim/result_check.hpp"

namespace fpusim::testbench {

CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, pipeline::Observers observers,
                       const CosimOptions& options) {
  rtl::RtlFpu rtl{design, options.rtl, options.notify};
  if (options.comparison == Comparison::results) {
    ResultCheck check{design.architecture, source, rtl, options.stress_seed};
    pipeline::run_fast(design, check, observers);
    return check.counts();
  }
  if (rtl.issue.lanes() != design.host.issue_width || rtl.result.lanes() != design.fpu.write_ports) {
    throw InputError("the RTL's issue lanes or write ports are not the design's; --compare results allows that");
  }
  FastCheck fast{design, source};
  std::vector<pipeline::Observer*> all{observers.begin(), observers.end()};
  all.push_back(&fast);
  const auto simulation = std::make_unique<pipeline::Simulation>(design, fast, all, options.stress_seed);
  Lockstep lockstep{"lockstep", *simulation, rtl, options.comparison == Comparison::stages, options.vcd};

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

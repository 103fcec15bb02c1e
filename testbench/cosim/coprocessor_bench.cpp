// Co-simulation of the coprocessor, on the simple host.
#include "host/engines/engines.hpp"
#include "host/engines/simulation.hpp"
#include "testbench/cosim/benches.hpp"
#include "testbench/cosim/result_check.hpp"

namespace fpusim::testbench {
namespace {

// Steps the RTL in the middle of each of the kernel's cycles. An exception must not pass through the kernel.
class MidCycle : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(MidCycle);
  MidCycle(const sc_core::sc_module_name& name, host::Simulation& simulation, Lockstep<rtl::RtlFpu>& lockstep)
      : sc_module(name), core_(simulation.core), lockstep_(lockstep) {
    SC_METHOD(step);
    sensitive << simulation.clock.edges.negedge_event();
    dont_initialize();
  }

 private:
  void step() try { lockstep_.cycle(); } catch (...) {
    core_.abort(std::current_exception());
  }

  host::HostCore& core_;
  Lockstep<rtl::RtlFpu>& lockstep_;
};

Suspects suspects_of(const host::Simulation& simulation) {
  const auto in_stage = [&](pipeline::Origin origin) {
    return suspect(&simulation.ledger.issued(simulation.fpu.datapath().now() - origin.cycle, origin.slot));
  };
  const auto at_pin = [&](std::string_view pin, int index) -> Suspects::Suspect {
    if (pin.starts_with("result")) return suspect(simulation.ledger.result_due(index));
    if (pin.starts_with("store")) return suspect(simulation.ledger.store_due());
    const std::span offered = simulation.core.offered();
    if (!pin.starts_with("issue") || index >= std::ssize(offered)) return std::nullopt;
    return {{offered[index], simulation.core.oldest_number() + index}};
  };
  return {in_stage, at_pin};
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

CosimCounts cosimulate_coprocessor(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                                   const CosimOptions& options) {
  const rtl::FpuBuild build{design, options.rtl};
  rtl::RtlFpu rtl{build.power_on(options.seed)};
  Twins<rtl::RtlFpu> twins{build, other_power_ons(options), options.seed};
  const std::optional<Stress> stress = stress_of(options, build);
  if (options.comparison == Comparison::results) {
    ResultCheck check{design.architecture, source, rtl, twins, stress};
    host::run_fast(design, check, observers);
    return check.counts();
  }
  require_ports(rtl, design.slots(), design.fpu.write_ports);
  FastCheck fast{design, source, stress ? stress->late_loads_from : Stress::never};
  const std::vector<host::Observer*> all = with_check(observers, fast);
  std::optional<Stressor> stressor;
  if (stress) stressor.emplace(design, *stress);
  const auto simulation = std::make_unique<host::Simulation>(design, fast, all, stressor ? &*stressor : nullptr);
  Lockstep<rtl::RtlFpu> lockstep{{simulation->wires, simulation->fpu.datapath(), suspects_of(*simulation)},
                                 rtl,
                                 twins,
                                 options.comparison == Comparison::stages,
                                 options.vcd};
  const MidCycle stepper{"lockstep", *simulation, lockstep};

  const std::uint64_t cycles = run_in(lockstep, fast, [&] { return simulation->run(); });
  const host::ResultCounts& results = simulation->ledger.counts();
  return {cycles, lockstep.stage_outputs(), results.checked, results.unchecked};
}

}  // namespace fpusim::testbench

// Co-simulation of the bare cluster, on the in-order or the out-of-order host.
#include "host/engines/engines.hpp"
#include "host/engines/pinned_cluster.hpp"
#include "testbench/cosim/benches.hpp"
#include "testbench/cosim/cluster_result_check.hpp"
#include "testbench/cosim/cluster_stress.hpp"

namespace fpusim::testbench {
namespace {

Suspects suspects_of(const host::PinnedCluster& cluster) {
  const auto in_stage = [&](pipeline::Origin origin) { return suspect(cluster.started_at(origin)); };
  const auto at_pin = [&](std::string_view pin, int port) -> Suspects::Suspect {
    if (pin.starts_with("result")) return suspect(cluster.result_at(port));
    return pin.starts_with("issue") ? suspect(cluster.offered_at(port)) : std::nullopt;
  };
  return {in_stage, at_pin};
}

}  // namespace

CosimCounts cosimulate_cluster(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                               const CosimOptions& options) {
  const rtl::FpuBuild build{design, options.rtl, rtl::Top::cluster};
  rtl::RtlCluster rtl{build.power_on(options.seed)};
  Twins<rtl::RtlCluster> twins{build, other_power_ons(options), options.seed};
  if (options.comparison == Comparison::results) {
    ClusterResultCheck check{design, source, rtl, twins, options};
    host::run_fast(design, check, observers);
    return check.counts();
  }
  require_ports(rtl, design.issue_ports(), design.fpu.write_ports);
  FastCheck fast{design, source};
  ClusterStressor stressor{design, options.seed};
  const auto cluster = std::make_unique<host::PinnedCluster>(design, options.stress ? &stressor : nullptr);
  host::ClusterSimulation& simulation = cluster->simulation();
  Lockstep<rtl::RtlCluster> lockstep{{simulation.wires(), simulation.datapath(), suspects_of(*cluster)},
                                     rtl,
                                     twins,
                                     options.comparison == Comparison::stages,
                                     options.vcd};
  simulation.watch = [&] { lockstep.cycle(); };

  const std::uint64_t cycles = run_in(lockstep, fast, [&] { return cluster->run(fast, with_check(observers, fast)); });
  const host::ResultCounts& results = cluster->counts();
  return {cycles,
          lockstep.stage_outputs(),
          results.checked,
          results.unchecked,
          rtl::Top::cluster,
          stressor.flushes(),
          stressor.flushed()};
}

}  // namespace fpusim::testbench

// What a testbench does to a bare cluster, behind its host's back.
//
// Between the host's cycles it freezes the cluster, or flushes it. A flush may follow some operations from a wrong
// path. The program's operations that it discarded are then offered again, each as many cycles before the present as
// it was at first, so the cluster is back where it was and the host's timing does not change.
#pragma once

#include "host/engines/cluster_hooks.hpp"
#include "testbench/cosim/cluster_junk.hpp"

namespace fpusim::testbench {

class ClusterStressor final : public host::ClusterDisturber {
 public:
  ClusterStressor(const pipeline::Design& design, std::uint64_t seed);

  // Throws host::Mismatch if anything in the model survives a flush.
  void interpose(host::ClusterSimulation& simulation, host::ClusterWork& work) override;
  void disturb(host::ClusterSimulation& simulation) override;

  std::uint64_t flushes() const { return flushes_; }
  std::uint64_t flushed() const { return flushed_; }

 private:
  void offer_junk(host::ClusterInputs& inputs);
  void freeze(host::ClusterSimulation& simulation);
  void take_wrong_path(host::ClusterSimulation& simulation, const host::ClusterWork& work);
  void flush(host::ClusterSimulation& simulation);
  void replay(host::ClusterSimulation& simulation, host::ClusterWork& work);
  void replay_cycle(host::ClusterSimulation& simulation, host::ClusterWork& work, std::uint64_t cycle);

  int ports_;
  int subnormal_penalty_;
  Random random_;
  ClusterJunk junk_;
  // These two change now and then, so that there are calm stretches and wild ones.
  int freeze_percent_ = 10;
  int flushes_in_thousand_ = 20;
  std::uint64_t flushes_ = 0;
  std::uint64_t flushed_ = 0;
};

}  // namespace fpusim::testbench

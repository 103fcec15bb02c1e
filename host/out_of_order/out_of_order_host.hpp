// The out-of-order host: a core, its surroundings, and a memory of what the core has done.
//
// Programs loop, and from the same state and with the same answers the core does the same again. So where a stretch of
// cycles is remembered, only its questions are put to the surroundings, and its events are copied. At an answer that is
// new, the core is put into the state in which the stretch began, and what it does from there is remembered too.
#pragma once

#include "host/engines/timer.hpp"
#include "host/out_of_order/core.hpp"
#include "host/out_of_order/stretch_graph.hpp"

namespace fpusim::host {

// These change the host's speed and size, but no event.
struct StretchLimits {
  // In instructions dispatched. Between the two, a stretch ends where a loop may begin again, so that stretches repeat.
  std::uint64_t shortest = 32;
  std::uint64_t longest = 96;
  std::size_t bytes = std::size_t{64} << 20;  // with more, everything is forgotten; 0 remembers nothing
};

class OutOfOrderHost final : public Timer {
 public:
  OutOfOrderHost(const Design& design, Details details, ClusterPort& cluster, StretchLimits limits = {});

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override { return log_.emptied(); }
  std::uint64_t cycles() const override { return log_.emptied(); }
  // How many instructions committed in stretches that were remembered.
  std::uint64_t recalled() const { return recalled_; }

 private:
  Position position() const { return node_ != nullptr ? origin_ : core_.position(); }
  void advance();
  void recall();
  void learn(StretchGraph::Place fork);
  void run_stretch();
  void enter_graph();
  void leave_graph();
  void commit_all(std::uint64_t end);

  Design design_;
  StretchLimits limits_;
  ClusterPort& cluster_;
  Backlog<isa::Record> records_;
  Surroundings surroundings_;
  Dialogue dialogue_;
  CommitLog log_;
  OutOfOrderCore core_;

  StretchGraph graph_;
  // The run's present node, or null if the run has left the graph. While it is set, the core's state is out of date.
  StretchGraph::Node* node_ = nullptr;
  Position origin_;      // the core's position at that node
  std::int64_t credit_;  // pays for new stretches, which cost more than the core alone
  std::uint64_t recalled_ = 0;
};

}  // namespace fpusim::host

// The execution cluster's logic, with no pins. The modules Cluster and Fpu each put their pins around it; a layer of
// signals between Fpu and this would cost more than all of its control.
//
// In each cycle the owner calls begin_cycle(), then offer() for each issue port in turn, as often as its inputs change.
// At the clock edge it calls start() for what it takes, then advance().
#pragma once

#include "pipeline/design/hazard.hpp"
#include "pipeline/systemc/datapath.hpp"
#include "pipeline/timing/unit_bookings.hpp"

namespace fpusim::pipeline {

class ClusterCore {
 public:
  // See ClusterRequest.
  struct Work {
    Computation computation;
    std::uint8_t tag = 0;
    bool mask = true;
    bool fixed_time = false;
    std::uint8_t addend_wait = 0;
    std::uint8_t addend_tag = 0;
  };

  struct Verdict {
    Rule rule;                 // as it will turn out
    std::uint8_t latency = 0;  // as the hardware knows it at issue: after an early exit, but before a stop
    Hazard hazard = Hazard::none;
    bool exits_early = false;
  };

  ClusterCore(const Design& design, const Replacements& replacements);

  void begin_cycle() {
    view_ = &bookings_;
    first_port_waits_ = false;
  }
  Verdict offer(int port, const Work& work);
  // Higher ports are then told what would be left if this operation were taken.
  void reserve(const Verdict& verdict) {
    with_reserved_ = *view_;
    with_reserved_.book(verdict.rule, datapath_.now());
    view_ = &with_reserved_;
  }

  void start(int port, const Work& work, const Verdict& verdict);
  void advance();
  void flush();

  const Rules& rules() const { return rules_; }
  bool is_busy() const { return bookings_.flags_settled() > datapath_.now(); }
  // Whether the result at this port is masked off. datapath().results() takes no account of the mask.
  bool is_masked_off(int port) const { return (masked_off_[datapath_.now() % horizon] >> port & 1) != 0; }
  Datapath& datapath() { return datapath_; }
  const Datapath& datapath() const { return datapath_; }

 private:
  // The addend that a multiply-add is waiting for, having issued without it.
  struct LateAddend {
    std::uint64_t issued;
    std::uint64_t written;
    std::uint8_t tag;
    Slice* slice;
  };

  // An operation in flight in a unit that the user has replaced.
  struct ForeignWork {
    UnitModule* module;
    Work work;
    std::uint64_t issued;
    std::uint64_t written;
    Request request;
  };

  isa::Value result_tagged(std::uint8_t tag) const;
  void forward_addends();
  void finish_foreign_work();

  Design design_;
  int flen_;
  Rules rules_;
  Datapath datapath_;

  // The state.
  UnitBookings bookings_;
  int held_ = 0;  // cycles of the subnormal penalty that the operation at port 0 has served
  std::array<std::uint8_t, horizon> masked_off_{};  // by cycle, a bit for each result port
  std::vector<LateAddend> late_addends_;
  std::vector<ForeignWork> foreign_work_;

  // Combinational values, from the state and the offers of this cycle.
  const UnitBookings* view_ = &bookings_;
  UnitBookings with_reserved_;
  bool first_port_waits_ = false;
  Hazard first_hazard_ = Hazard::none;
};

}  // namespace fpusim::pipeline

// The cluster as its timing rules describe it. It computes nothing.
#pragma once

#include "host/engines/cluster_port.hpp"
#include "pipeline/timing/unit_bookings.hpp"

namespace fpusim::host {

class BookedCluster final : public ClusterPort {
 public:
  explicit BookedCluster(const Design& design)
      : ClusterPort(design), rules_(design), bookings_(design), subnormal_penalty_(design.fpu.subnormal_penalty) {}

  bool can_transfer() const override { return true; }
  void transfer(Snapshot& snapshot) override {
    ClusterPort::transfer(snapshot);
    bookings_.transfer(snapshot);
  }
  void transfer_penalty(Snapshot& snapshot, std::uint64_t oldest) override {
    ClusterPort::transfer_penalty(snapshot, oldest);
    if (subnormal_penalty_ == 0 || !snapshot.cycle(cycle_, 1)) return;
    snapshot.value(served_);
    snapshot.value(first_hazard_);
  }

 private:
  Reply decide(const isa::Record& record, std::uint64_t /*number*/, std::uint64_t cycle, int port) override {
    using pipeline::Hazard;
    const pipeline::Timing timing = rules_.actual(record);
    const pipeline::Rule& rule = timing.rule;
    if (cycle != cycle_) begin(cycle);

    Hazard hazard = Hazard::none;
    if (timing.held && (port > 0 || served_ != subnormal_penalty_)) {
      hazard = Hazard::subnormal;
    } else if (bookings_.unit_free(rule.unit) > cycle) {
      hazard = rule.unit == Unit::div ? Hazard::divider_busy : Hazard::unit_busy;
    } else if (!bookings_.has_port(rule, cycle)) {
      hazard = Hazard::write_port;
    } else {
      bookings_.book(rule, cycle);
    }
    if (port == 0) first_hazard_ = hazard;
    return {hazard, rule};
  }

  // The penalty's count lasts only while port 0 has an operation waiting in every cycle.
  void begin(std::uint64_t cycle) {
    const bool has_waited = cycle == cycle_ + 1 && first_hazard_ != pipeline::Hazard::none;
    served_ = has_waited ? served_ + (first_hazard_ == pipeline::Hazard::subnormal) : 0;
    cycle_ = cycle;
  }

  pipeline::Rules rules_;
  pipeline::UnitBookings bookings_;
  int subnormal_penalty_;
  int served_ = 0;
  std::uint64_t cycle_ = 0;
  pipeline::Hazard first_hazard_ = pipeline::Hazard::none;  // at port 0, in cycle_
};

}  // namespace fpusim::host

// Holds another engine to the fast one, issue by issue and stall by stall, with producers, stage times and counters.
// It stands between the source and that engine, to time each batch first, and then observes the engine's events.
#pragma once

#include <deque>
#include <string>

#include "host/engines/timer.hpp"

namespace fpusim::testbench {

class FastCheck : public isa::Source, public host::Observer {
 public:
  // Only the first `limit` instructions are checked: the fast engine knows nothing of loads that come late.
  FastCheck(const pipeline::Design& design, isa::Source& source, std::uint64_t limit = UINT64_MAX)
      : details_{.producers = true, .times = design.host.kind != pipeline::HostKind::simple},
        engine_(host::make_fast_timer(design, details_)),
        source_(source),
        limit_(limit) {}

  // Both throw host::Mismatch.
  isa::Batch next(std::uint64_t cycle) override;
  void observe(const host::Events& events) override;
  host::Details needs() const override { return details_; }

  // After a whole run: throws host::Mismatch unless the other engine's counters, and its cycles less the frozen
  // ones, are the same.
  void finish(std::uint64_t cycles) const;

 private:
  struct Stall {
    std::uint64_t instruction;  // in the run
    std::uint32_t cycles;
    host::Cause cause;
    std::uint16_t producer_distance;

    bool operator==(const Stall&) const = default;
    std::string text() const;
  };

  void compare_issues(const host::Events& events);

  host::Details details_;  // the simple host's stage times follow from its issues, and so need no check
  std::unique_ptr<host::Timer> engine_;
  isa::Source& source_;
  std::uint64_t limit_;
  std::deque<host::Issue> issues_;
  std::deque<host::StageTimes> times_;
  std::deque<Stall> stalls_;
  host::Counters fast_counters_;
  host::Counters observed_counters_;
  std::uint64_t timed_ = 0;
  std::uint64_t observed_ = 0;
  std::uint64_t frozen_ = 0;
  bool cycle_read_follows_ = true;
};

}  // namespace fpusim::testbench

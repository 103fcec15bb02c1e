// The FP instructions that have issued, but wait in order for their operands or the FPU.
#pragma once

#include <vector>

#include "host/parts/snapshot.hpp"

namespace fpusim::host {

class FpQueue {
 public:
  explicit FpQueue(const Design& design) : width_(design.host.issue_width), entries_(design.in_order.fp_queue) {}

  bool exists() const { return !entries_.empty(); }

  // What the next FP instruction must wait for. A full queue counts as what its oldest instruction last waited for.
  Hold room() const { return exists() ? entries_[next_] : Hold{}; }

  // The clock of an instruction that enters in `cycle`, from when it is at the head.
  Clock enter(std::uint64_t cycle) const {
    Clock clock{cycle};
    clock.wait({last_.until + (leaving_ == width_), last_.cause, last_.producer});
    return clock;
  }

  void leave(const Clock& clock) {
    leaving_ = clock.cycle() == last_.until ? leaving_ + 1 : 1;
    const Hold& hold = clock.last_hold();
    last_ = {clock.cycle(), hold.cause == Cause::none ? Cause::unit_busy : hold.cause, hold.producer};
    entries_[next_] = {last_.until + 1, last_.cause, last_.producer};
    if (++next_ == entries_.size()) next_ = 0;
  }

  void transfer(Snapshot& snapshot) {
    if (snapshot.hold(last_, 1)) snapshot.value(leaving_);
    Snapshot::ring(entries_, next_, [&](Hold& entry) { snapshot.hold(entry); });
  }

 private:
  int width_;
  std::vector<Hold> entries_;  // a ring: when each is free again
  std::size_t next_ = 0;
  Hold last_;        // of the last instruction to leave
  int leaving_ = 0;  // in that cycle
};

}  // namespace fpusim::host

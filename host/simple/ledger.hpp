// What the FPU owes for the instructions in flight, and the check of each result against its golden record.
#pragma once

#include "host/events/events.hpp"
#include "host/events/mismatch.hpp"
#include "pipeline/systemc/link.hpp"
#include "pipeline/systemc/pins.hpp"

namespace fpusim::pipeline {

class Ledger {
 public:
  struct Entry {
    isa::Record record;
    std::uint64_t number = 0;  // in the run
  };

  struct Counts {
    std::uint64_t checked = 0;
    std::uint64_t unchecked = 0;
  };

  // Notes an instruction that the FPU took in the present cycle. A load's data comes `latency` cycles later.
  void enter(const isa::Record& record, std::uint64_t number, int lane, const IssueReply& reply, int latency);

  // Notes a result of the host's own making, which is not checked.
  void enter_uncounted(const IssueReply& reply);

  // Throws Mismatch unless the pins show what is due in the present cycle. Then moves on to the next.
  void settle(const HostPins& pins) {
    Due& due = due_[cycle_ % reach];
    if (due.result_count > 0 || due.store != nullptr || pins.result[0].read().valid || pins.store.read().valid) {
      check(pins, due);
    }
    due.load = nullptr;
    ++cycle_;
  }

  // The load whose data is due in the present cycle, if any.
  const Entry* load() const { return due_[cycle_ % reach].load; }

  const Entry& issued(std::uint64_t cycles_ago, int lane) const {
    return entries_[(cycle_ - cycles_ago) % reach][lane];
  }
  const Entry* result_due(int port) const {
    const Due& due = due_[cycle_ % reach];
    return port < due.result_count ? due.results[port] : nullptr;
  }
  const Entry* store_due() const { return due_[cycle_ % reach].store; }
  const Counts& counts() const { return counts_; }

 private:
  static constexpr std::size_t reach = 256;  // more than any latency, a load's too

  struct Due {
    const Entry* load = nullptr;
    const Entry* store = nullptr;
    int result_count = 0;
    std::array<const Entry*, max_write_ports> results{};  // by port; null for one that is not checked
  };

  void check(const HostPins& pins, Due& due);
  bool is_checked(const Entry* entry);

  std::uint64_t cycle_ = 0;
  std::array<std::array<Entry, max_issue_width>, reach> entries_;
  std::array<Due, reach> due_;
  Counts counts_;
};

// Names the instruction at fault, if there is one.
Mismatch blame(Mismatch mismatch, const Ledger::Entry* entry);

}  // namespace fpusim::pipeline

// What the FPU owes for the instructions in flight, and the check of each result against its golden record.
#pragma once

#include <bit>

#include "host/engines/dataflow.hpp"
#include "host/simple/hooks.hpp"

namespace fpusim::host {

class Ledger final : public Monitor {
 public:
  using Entry = NumberedRecord;
  using Counts = ResultCounts;

  explicit Ledger(const pipeline::Design& design) : divider_(design.div), shared_ports_(design.shared_ports()) {}

  void on_issue(const isa::Record& record, std::uint64_t number, int slot, const pipeline::IssueReply& reply,
                int latency) override;
  void on_fcsr_setup(const pipeline::IssueReply& reply) override;
  // Throws Mismatch unless the pins show what is due in the present cycle.
  void on_cycle_end(const pipeline::HostPins& pins) override;

  // The instructions that a mismatch found elsewhere may be blamed on.
  const Entry& issued(std::uint64_t cycles_ago, int slot) const {
    return entries_[(cycle_ - cycles_ago) % reach][slot];
  }
  const Entry* result_due(int port) const { return due_[cycle_ % reach].results[port]; }
  const Entry* store_due() const { return due_[cycle_ % reach].store; }
  const Counts& counts() const { return counts_; }

 private:
  static constexpr std::size_t reach = 256;  // more than any latency

  struct Due {
    const Entry* store = nullptr;
    unsigned ports = 0;                                             // a bit for each that has a result
    std::array<const Entry*, pipeline::max_write_ports> results{};  // by port; null for one that is not checked

    void add(int port, const Entry* entry) {
      ports |= 1U << port;
      results[port] = entry;
    }
    int next_shared_port() const { return std::countr_one(ports); }
  };

  int take_divider(int latency);
  void check(const pipeline::HostPins& pins, Due& due);
  bool is_checked(const Entry* entry);

  pipeline::Divider divider_;
  int shared_ports_;
  std::uint64_t cycle_ = 0;
  std::array<std::uint64_t, pipeline::max_unit_count> divider_free_{};  // by copy, if each has a port of its own
  std::array<std::array<Entry, pipeline::max_issue_width>, reach> entries_;
  std::array<Due, reach> due_;
  Counts counts_;
};

}  // namespace fpusim::host

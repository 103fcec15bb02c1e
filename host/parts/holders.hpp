// Which instruction made each booking of a register, a unit or a port, so that a stall can name its producer.
//
// No hazard rule is here. The timing rules note each booking as they make it, and name the one that a stall waits for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "host/parts/snapshot.hpp"

namespace fpusim::host {

enum class Resource : std::uint8_t {
  none,
  destination,  // a register, until its new value can be read
  unit,         // an FPU unit, until it takes another instruction
  write_back,   // a write port and the flags, through the cycle of an FPU's result
  integer_divider,
  front_end,   // until it has refilled
  completion,  // until the instruction has finished
};

struct Booking {
  Resource resource = Resource::none;
  std::uint64_t until = 0;  // the first cycle in which the resource is free again
  std::uint8_t which = 0;   // the number of the register or the unit

  bool operator==(const Booking&) const = default;
};

class Holders {
 public:
  // If not `enabled`, it notes nothing, and so finds no holder.
  explicit Holders(bool enabled) : enabled_(enabled) {}

  bool enabled() const { return enabled_; }

  // A booking by the instruction that issues in `cycle`.
  void note(const Booking& booking, std::uint64_t cycle) {
    if (!enabled_ || !can_stall(booking, cycle)) return;
    if (entries_.size() >= prune_at_) prune(cycle);
    entries_.push_back({booking, issued_});
  }

  // Call it after each instruction's bookings.
  void count_issue() { ++issued_; }

  // How many places before the next instruction the youngest holder of this booking is; 0 if there is none.
  std::uint16_t distance_to(const Booking& booking) const {
    for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
      if (entry->booking != booking) continue;
      return issued_ - entry->holder <= UINT16_MAX ? static_cast<std::uint16_t>(issued_ - entry->holder) : 0;
    }
    return 0;
  }

  // For a booking whose end was not known when it was made.
  void set_end(const Booking& booking, std::uint64_t until) {
    const auto entry = std::ranges::find(entries_, booking, &Entry::booking);
    if (entry != entries_.end()) entry->booking.until = until;
  }

  void transfer(Snapshot& snapshot) {
    prune(snapshot.base);
    snapshot.count_from(issued_);
    entries_.resize(snapshot.fact(entries_.size()));
    for (auto& [booking, holder] : entries_) {
      snapshot.value(booking.resource);
      snapshot.value(booking.which);
      snapshot.cycle(booking.until);
      snapshot.number(holder);
    }
  }

 private:
  struct Entry {
    Booking booking;
    std::uint64_t holder = 0;  // the value of issued_ at the booking
  };

  // No stall is counted in a cycle of issue, so the next can begin only in the cycle after.
  static bool can_stall(const Booking& booking, std::uint64_t last_issue) { return booking.until > last_issue + 1; }

  [[gnu::noinline]] void prune(std::uint64_t last_issue) {
    std::erase_if(entries_, [&](const Entry& entry) { return !can_stall(entry.booking, last_issue); });
    prune_at_ = 2 * entries_.size() + 64;
  }

  bool enabled_;
  std::vector<Entry> entries_;  // the oldest first
  std::size_t prune_at_ = 0;
  std::uint64_t issued_ = 0;
};

// Stands in for Holders in a loop that cannot spare even the test of enabled().
struct NoHolders {
  static void note(const Booking& /*booking*/, std::uint64_t /*cycle*/) {}
  static void count_issue() {}
  static std::uint16_t distance_to(const Booking& /*booking*/) { return 0; }
};

}  // namespace fpusim::host

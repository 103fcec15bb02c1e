// The instructions from their fetch to their commit, in program order.
//
//   committed | dispatched | fetched, or flushed and not dispatched again | not fetched
//             oldest()     next()                                         fetched()
#pragma once

#include "host/out_of_order/calendar.hpp"

namespace fpusim::host {

class ReorderBuffer {
 public:
  // The slots to spare are for the group that waits for entries, and keep the youngest instructions out of the
  // calendar's word for the oldest.
  explicit ReorderBuffer(const pipeline::OutOfOrder& core)
      : window_(core.reorder_buffer * core.instructions_per_entry + Calendar::slots_per_word) {
    for (std::size_t slot = 0; slot < window_.size(); ++slot) {
      window_[slot].slot = static_cast<std::uint16_t>(slot);
      window_[slot].next = &window_[slot + 1];
    }
  }

  std::size_t slots() const { return window_.size(); }
  std::uint64_t oldest() const { return oldest_; }
  std::uint64_t next() const { return next_; }
  std::uint64_t fetched() const { return fetched_; }
  bool is_empty() const { return oldest_ == next_; }
  bool holds(std::uint64_t number) const { return number >= oldest_ && number < next_; }

  // By its number in the run, or by its slot.
  InFlight& operator[](std::uint64_t number) { return window_[number]; }

  // For the slot of the instruction fetched().
  void fetch(InFlight& op) { op.number = fetched_++; }

  void dispatch(int count) { next_ += count; }

  // The instructions that share an entry, and the last of them to complete.
  struct Entry {
    int count;
    const InFlight* slowest;
  };

  // `first` is the oldest instruction.
  Entry oldest_entry(const InFlight& first) const {
    Entry entry{1, &first};
    for (const InFlight* op = first.next; op->joins_entry && oldest_ + entry.count != next_; op = op->next) {
      ++entry.count;
      if (op->completes > entry.slowest->completes) entry.slowest = op;
    }
    return entry;
  }

  void commit(const Entry& entry) { oldest_ += entry.count; }

  // Every instruction that has not committed must be dispatched again.
  void squash() { next_ = oldest_; }

  void transfer(Snapshot& snapshot, std::uint64_t oldest) {
    oldest_ = oldest;
    next_ = oldest + snapshot.fact(next_ - oldest);
    fetched_ = oldest + snapshot.fact(fetched_ - oldest);
    for (std::uint64_t number = oldest_; number < fetched_; ++number) window_[number].number = number;
  }

 private:
  Ring<InFlight> window_;

  // Numbers of instructions in the run.
  std::uint64_t oldest_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t fetched_ = 0;
};

}  // namespace fpusim::host

// The instructions from their arrival in a batch to their commit, in program order.
//
//   committed | dispatched | fetched, or flushed and not dispatched again | not fetched
//             oldest()     next()                                         fetched()
#pragma once

#include <bit>

#include "host/out_of_order/free_list.hpp"

namespace fpusim::host {

class ReorderBuffer {
 public:
  explicit ReorderBuffer(const pipeline::OutOfOrder& core)
      : per_entry_(core.instructions_per_entry),
        entries_(core.reorder_buffer),
        window_(std::bit_ceil(static_cast<unsigned>(core.reorder_buffer * per_entry_ + core.dispatch_width))),
        slot_mask_(window_.size() - 1) {}

  // Forgets the records that have committed, and keeps a copy of the new ones.
  void receive(std::span<const isa::Record> records) {
    records_.erase(records_.begin(), records_.begin() + std::ssize(committed()));
    first_record_ = oldest_;
    records_.insert(records_.end(), records.begin(), records.end());
    received_ += records.size();
    for (std::uint64_t number = oldest_; number < fetched_; ++number) (*this)[number].record = record_of(number);
  }
  // Since the last receive().
  std::span<const isa::Record> committed() const { return {records_.data(), oldest_ - first_record_}; }

  std::uint64_t oldest() const { return oldest_; }
  std::uint64_t next() const { return next_; }
  std::uint64_t fetched() const { return fetched_; }
  std::uint64_t received() const { return received_; }
  bool is_empty() const { return oldest_ == next_; }
  bool holds(std::uint64_t number) const { return number >= oldest_ && number < next_; }

  // By its number in the run, or by its slot.
  InFlight& operator[](std::uint64_t number) { return window_[number & slot_mask_]; }
  std::uint16_t slot_of(const InFlight& op) const { return static_cast<std::uint16_t>(op.number & slot_mask_); }

  InFlight& fetch() {
    InFlight& op = (*this)[fetched_];
    op.record = record_of(fetched_);
    op.number = fetched_++;
    return op;
  }

  // The entries that the older instructions of a group will take, and how many more the last of those can hold.
  struct Claims {
    std::size_t entries = 0;
    int vacancies = 0;
  };

  // The first cycle in which the group's next instruction has an entry.
  std::uint64_t room_for(InFlight& op, Claims& claims) const {
    op.joins_entry = op.plan.shares_entry && claims.vacancies > 0;
    claims.vacancies = op.joins_entry ? claims.vacancies - 1 : (op.plan.shares_entry ? per_entry_ - 1 : 0);
    return op.joins_entry ? 0 : entries_.free_from(claims.entries++);
  }

  void dispatch(const InFlight& op) {
    if (!op.joins_entry) entries_.take();
    ++next_;
  }

  // The instructions of the oldest entry end before `end`, and `slowest` is the last of them to complete.
  struct Entry {
    std::uint64_t end;
    const InFlight* slowest;
  };

  Entry oldest_entry() {
    Entry entry{oldest_ + 1, &(*this)[oldest_]};
    for (; entry.end < next_ && (*this)[entry.end].joins_entry; ++entry.end) {
      if ((*this)[entry.end].completes > entry.slowest->completes) entry.slowest = &(*this)[entry.end];
    }
    return entry;
  }

  void commit(const Entry& entry, std::uint64_t cycle) {
    oldest_ = entry.end;
    entries_.give_back(cycle + 1);
  }

  // Every instruction that has not committed must be dispatched again.
  void squash() {
    next_ = oldest_;
    entries_.squash();
  }

 private:
  const isa::Record* record_of(std::uint64_t number) const { return &records_[number - first_record_]; }

  int per_entry_;
  FreeList entries_;
  std::vector<InFlight> window_;  // a ring, with slots to spare for the group that waits for entries
  std::uint64_t slot_mask_;
  std::vector<isa::Record> records_;

  // Numbers of instructions in the run.
  std::uint64_t first_record_ = 0;
  std::uint64_t oldest_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t fetched_ = 0;
  std::uint64_t received_ = 0;
};

}  // namespace fpusim::host

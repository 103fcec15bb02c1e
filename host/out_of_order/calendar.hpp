// What is due in the coming cycles: micro-ops that become ready, and entries and registers that become free.
#pragma once

#include <cstring>
#include <utility>

#include "host/out_of_order/in_flight.hpp"
#include "host/out_of_order/ring.hpp"

namespace fpusim::host {

// A small count for each issue queue, a byte each.
class QueueCounts {
 public:
  using Wide [[gnu::vector_size(2 * pipeline::max_issue_queues)]] = std::uint16_t;

  int operator[](std::size_t queue) const { return static_cast<std::uint8_t>(bytes_ >> 8 * queue); }
  void add_one(std::size_t queue) { bytes_ += std::uint64_t{1} << 8 * queue; }
  // If that is below 256, the top byte of the product has it.
  int total() const { return static_cast<int>(bytes_ * 0x0101'0101'0101'0101 >> 56); }
  Wide widened() const { return __builtin_convertvector(std::bit_cast<Narrow>(bytes_), Wide); }
  bool operator==(const QueueCounts&) const = default;

  void transfer(Snapshot& snapshot) { snapshot.value(bytes_); }

 private:
  using Narrow [[gnu::vector_size(pipeline::max_issue_queues)]] = std::uint8_t;
  static_assert(std::endian::native == std::endian::little);

  std::uint64_t bytes_ = 0;
};

// The cycles go round a wheel. Nothing is freed further ahead than a turn; a micro-op that is ready later than that
// comes up too early, and must be put back.
class Calendar {
 public:
  static constexpr std::uint64_t turn = 256;
  static_assert(pipeline::max_host_latency < turn);

  // Micro-ops are kept as a bit for each slot of the window, so they come out in program order with no sorting.
  using Slots = std::uint64_t;
  static constexpr std::uint64_t slots_per_word = 64;

  struct Freed {
    QueueCounts queue_entries;
    Room room;

    bool operator==(const Freed&) const = default;
  };

  explicit Calendar(std::size_t slots) : ready_(slots / slots_per_word) {}

  void add(InFlight& op, std::uint64_t ready) {
    op.ready = ready;
    ready_[op.slot / slots_per_word][ready % turn] |= bit_of(op);
    is_marked_[ready % turn] = Mark::yes;
  }
  // If it is there.
  void remove(const InFlight& op) { ready_[op.slot / slots_per_word][op.ready % turn] &= ~bit_of(op); }

  // To add to.
  Freed& freed_in(std::uint64_t cycle) {
    is_marked_[cycle % turn] = Mark::yes;
    return freed_[cycle % turn];
  }

  // A cycle begins with this, and goes on with take_ready() for each word of slots that are in use.
  Freed take_freed(std::uint64_t cycle) {
    is_marked_[cycle % turn] = Mark::no;
    return std::exchange(freed_[cycle % turn], {});
  }
  Slots take_ready(std::size_t word, std::uint64_t cycle) { return std::exchange(ready_[word][cycle % turn], 0); }

  // The first cycle after `cycle` in which something may be due, or `limit` if that is sooner.
  std::uint64_t next_after(std::uint64_t cycle, std::uint64_t limit) const {
    const std::uint64_t end = std::min(limit, cycle + 1 + turn);
    while (++cycle < end) {
      if (is_marked_[cycle % turn] == Mark::yes) return cycle;
    }
    return limit;
  }

  // Nothing is freed more than `reach` cycles ahead. The caller must go on with add() for the micro-ops.
  // A save rebuilds the calendar too, so that the same idle cycles are visited after it as after a restore.
  void transfer(Snapshot& snapshot, int reach) {
    if (snapshot.restores()) {
      std::memset(ready_.data(), 0, std::span{ready_}.size_bytes());
      freed_ = {};
    }
    is_marked_ = {};
    for (std::uint64_t cycle = snapshot.base + 1; cycle <= snapshot.base + reach; ++cycle) {
      if (snapshot.fact(freed_[cycle % turn] == Freed{})) continue;
      freed_in(cycle).queue_entries.transfer(snapshot);
      freed_in(cycle).room.transfer(snapshot);
    }
  }

 private:
  enum class Mark : std::uint8_t { no, yes };

  static Slots bit_of(const InFlight& op) { return Slots{1} << op.slot % slots_per_word; }

  std::vector<std::array<Slots, turn>> ready_;  // by word
  std::array<Freed, turn> freed_{};
  std::array<Mark, turn> is_marked_{};
};

}  // namespace fpusim::host

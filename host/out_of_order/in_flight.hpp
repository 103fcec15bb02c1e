// An instruction between its fetch and its commit.
#pragma once

#include "host/out_of_order/plan.hpp"
#include "host/parts/snapshot.hpp"

namespace fpusim::host {

// A cycle that is not known yet, and so later than any other.
inline constexpr std::uint64_t not_yet = UINT64_MAX;

// The oldest instruction that has not committed, and the next cycle.
struct Position {
  std::uint64_t oldest = 0;
  std::uint64_t cycle = 0;
};

// The cause of a wait and the instruction that is waited for. Many more are noted than ever read, so they share a word.
class Reason {
 public:
  constexpr Reason() = default;
  constexpr Reason(Cause cause, std::uint64_t producer = nobody)
      : bits_(producer << 8 | static_cast<std::uint8_t>(cause)) {}

  constexpr Cause cause() const { return static_cast<Cause>(bits_ & 0xff); }
  // The sign's extension gives nobody back.
  constexpr std::uint64_t producer() const { return static_cast<std::int64_t>(bits_) >> 8; }

  void transfer(Snapshot& snapshot) {
    const Cause saved_cause = snapshot.fact(cause());
    std::uint64_t saved_producer = producer();
    snapshot.producer(saved_producer);
    *this = {saved_cause, saved_producer};
  }

 private:
  std::uint64_t bits_ = nobody << 8;
};

// A Hold in two words.
struct Wait {
  std::uint64_t until = 0;
  Reason reason{};

  // As Snapshot::hold().
  void transfer(Snapshot& snapshot, std::uint64_t margin = 0) {
    if (snapshot.fact(until == not_yet)) {
      until = not_yet;
    } else if (!snapshot.cycle(until, margin)) {
      return;
    }
    reason.transfer(snapshot);
  }
};

// The registers that an instruction reads. With Zfinx, each operand may be a pair.
enum class SourceKind : std::uint8_t { rs1, rs2, upper_rs1, upper_rs2, addend, upper_addend, late_data };
inline constexpr int source_count = static_cast<int>(SourceKind::late_data) + 1;

// One source of one instruction in the window: a link in the list of those that wait for a result.
struct Reader {
  static constexpr std::uint16_t end = UINT16_MAX;

  std::uint16_t slot = end;
  SourceKind source{};
};

// When an instruction's result can be used, or who waits to hear that.
struct Result {
  Wait readable{};
  Reader first_reader{};
  std::uint8_t addend_lead = 0;
};

// A bit for each pipe: max_pipes of them for each issue queue.
using Pipes = std::uint64_t;

// A slot of the window is used over and over, and never cleared: each phase sets the fields under its heading.
struct InFlight {
  // Fixed.
  InFlight* next = nullptr;  // in the ring
  std::uint16_t slot = 0;

  // From its fetch.
  bool ends_group = false;
  bool addend_may_be_late = true;  // false only with Zfinx
  Marks fetch_marks = 0;
  std::uint64_t number = 0;  // in the run
  Plan plan;
  std::uint64_t fetch = 0;
  Wait arrival;  // at the end of the front end

  // From its admission to a group.
  std::array<std::uint8_t, 2> queues{};  // by step
  bool joins_entry = false;              // of the instruction before, in the reorder buffer

  // From its dispatch, which a flush repeats.
  std::uint8_t step = 0;
  bool flushes = false;      // every younger instruction, when it commits
  bool lacks_data = false;   // a store, until it is known when that will be there
  bool was_blocked = false;  // a load, by a store that could not forward
  Work work{};               // of the present step
  std::uint8_t unknown_operands = 0;
  Pipes pipes = 0;               // that the present step may take
  std::uint64_t dispatched = 0;  // in this cycle
  Wait selectable;               // the first cycle in which it could issue, and what its dispatch last waited for
  Wait operands;                 // when those that are known so far can be read, if that is later
  std::uint64_t ready = 0;       // the cycle for which it is in the calendar, if it is
  Reason blocked;                // what last kept it from issuing once they could
  Result result;
  std::uint64_t completes = not_yet;  // it may commit from the next cycle on
  std::array<Reader, source_count> next_reader{};
  std::uint64_t older_loads = 0;
  std::uint64_t parked_on = nobody;  // the store for which a load waits, until a cycle that is not known yet

  // From its issue.
  std::uint64_t finishes = 0;  // the first cycle after all its work
  std::uint64_t issued = 0;    // in this cycle
  Marks access_marks = 0;

  bool is_mispredicted() const { return (fetch_marks & marks::mispredicted) != 0; }

  // The part of a dispatch that is always the same.
  void begin() {
    work = plan.works[0];
    unknown_operands = 0;
    flushes = was_blocked = false;
    lacks_data = plan.late_data != 0;
    blocked = {};
    completes = not_yet;
  }
  void set_result(std::uint64_t until, Cause cause) { result.readable = {until, {cause, number}}; }
};

}  // namespace fpusim::host

// An instruction between its fetch and its commit.
#pragma once

#include "host/out_of_order/plan.hpp"
#include "host/parts/clock.hpp"
#include "host/parts/store_queue.hpp"

namespace fpusim::host {

// A cycle that is not known yet, and so later than any other.
inline constexpr std::uint64_t not_yet = StoreQueue::unknown;

// The cause of a wait and the instruction that is waited for. Many more are noted than ever read, so they share a word.
class Reason {
 public:
  constexpr Reason() = default;
  constexpr Reason(Cause cause, std::uint64_t producer = nobody)
      : bits_(producer << 8 | static_cast<std::uint8_t>(cause)) {}

  constexpr Cause cause() const { return static_cast<Cause>(bits_ & 0xff); }
  // With no producer, a number beyond any run.
  constexpr std::uint64_t producer() const { return bits_ >> 8; }

 private:
  std::uint64_t bits_ = 0;
};

// A Hold in two words.
struct Wait {
  std::uint64_t until = 0;
  Reason reason{};
};

// The registers that an instruction reads. With Zfinx, each operand may be a pair.
enum class Source : std::uint8_t { rs1, rs2, upper_rs1, upper_rs2, addend, upper_addend, late_data };
inline constexpr int source_count = static_cast<int>(Source::late_data) + 1;

// One source of one instruction in the window: a link in the list of those that wait for a result.
struct Reader {
  static constexpr std::uint16_t end = UINT16_MAX;

  std::uint16_t slot = end;
  Source source{};
};

// When an instruction's result can be used, or who waits to hear that.
struct Result {
  Wait readable{};
  Reader first_reader{};
  int addend_lead = 0;
};

// A bit for each pipe: max_pipes of them for each issue queue.
using Pipes = std::uint64_t;

// What only a load or a store has.
struct AccessProgress {
  std::uint64_t older_loads = 0;         // in the whole run
  std::uint64_t awaited_store = nobody;  // that a load is predicted to depend on
  std::uint64_t data = 0;                // when a store's data is there
  std::uint64_t line = 0;                // when a store's line is in the cache
  std::uint64_t parked_on = nobody;      // the store that a load last met unready
  StoreQueue::Store* entry = nullptr;
  bool has_issued = false;  // even if a load must issue again
  bool is_parked = false;   // a load waits for a store, until a cycle that is not known yet
  bool was_blocked = false;
};

// A slot of the window is used over and over, and never cleared: each phase sets the fields under its heading.
struct InFlight {
  // Fixed.
  InFlight* next = nullptr;  // in the ring
  std::uint16_t slot = 0;

  // From its fetch.
  bool ends_group = false;
  bool addend_may_be_late = true;  // false only with Zfinx
  Marks fetch_marks = 0;
  const isa::Record* record = nullptr;
  std::uint64_t number = 0;  // in the run
  Plan plan;
  std::uint64_t fetch = 0;
  Wait arrival;  // at the end of the front end
  std::uint64_t older_branches = 0;

  // From its admission to a group.
  std::array<std::uint8_t, 2> queues{};  // by step
  bool joins_entry = false;              // of the instruction before, in the reorder buffer

  // From its dispatch, which a flush repeats.
  std::uint8_t step = 0;
  bool flushes = false;  // every younger instruction, when it commits
  Work work{};           // of the present step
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

  // From its issue.
  std::uint64_t finishes = 0;  // the first cycle after all its work
  Issue issue{};

  AccessProgress access;

  const isa::Instruction& instruction() const { return record->instruction; }
  bool is_mispredicted() const { return (fetch_marks & marks::mispredicted) != 0; }

  void set_issue(std::uint64_t cycle, int latency, int interval, Unit unit = Unit::none, Marks more_marks = 0) {
    issue = {cycle, static_cast<std::uint16_t>(latency),         static_cast<std::uint16_t>(interval), unit,
             0,     static_cast<Marks>(fetch_marks | more_marks)};
  }
  void set_result(std::uint64_t until, Cause cause) { result.readable = {until, {cause, number}}; }
};

}  // namespace fpusim::host

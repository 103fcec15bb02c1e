// An instruction between its fetch and its commit.
#pragma once

#include "host/parts/clock.hpp"
#include "host/parts/store_queue.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::host {

using pipeline::Work;

// A cycle that is not known yet, and so later than any other.
inline constexpr std::uint64_t not_yet = StoreQueue::unknown;

// Cycles from the issue of a load or a store to the end of its pipeline, and so of its checks.
constexpr int access_depth(const pipeline::Host& host) {
  return std::max(host.load_latency, host.fp_load_latency);
}

// How an instruction passes the machine: as no micro-op if it runs alone, as two if it is a split conversion.
struct Plan {
  std::uint8_t steps = 0;
  std::array<Work, 2> works{};
  bool shares_entry = false;  // of the reorder buffer, with its like

  constexpr bool runs_alone() const { return steps == 0; }
  constexpr bool is(Work work) const { return steps == 1 && works[0] == work; }
  constexpr bool is_access() const { return is(Work::load) || is(Work::store); }
};

// When an instruction's result can be used.
struct Result {
  Hold readable{not_yet};
  int addend_lead = 0;
};

// One source register of one instruction in the window: a link in the list of those that wait for a result.
struct Reader {
  static constexpr std::uint16_t end = UINT16_MAX;

  std::uint16_t slot = end;
  std::uint8_t source = 0;  // 0 for rs1, and from 3 on the upper halves of pairs
};

// What is known of an instruction since its dispatch. A flush starts it afresh.
struct Progress {
  Hold dispatched{};             // the cycle of the dispatch, and what that last waited for
  std::uint64_t selectable = 0;  // the first cycle in which it could issue
  Hold operands{};               // when the operands that are known so far can be read
  Hold blocked{};                // what last kept it from issuing once they could; `until` is not used
  Result result{};
  std::uint64_t completes = not_yet;  // it may commit from the next cycle on
  std::uint64_t finishes = 0;         // the first cycle after all its work
  Issue issue{};

  Reader first_reader{};
  std::array<Reader, 6> next_reader{};  // by source
  std::uint8_t least_latency = 1;       // from its issue to its completion, for the length of its pipeline alone
  std::uint8_t unknown_operands = 0;
  std::uint8_t step = 0;
  std::int8_t data_source = -1;       // the source that a store does not wait for, if its data may be late
  bool crosses_from_integer = false;  // its operands come from the integer registers to the FPU
  bool flushes = false;               // every younger instruction, when it commits
};

// What only a load or a store has.
struct AccessProgress {
  std::uint64_t older_loads = 0;         // in the whole run
  std::uint64_t awaited_store = nobody;  // that a load is predicted to depend on
  std::uint64_t data = not_yet;          // when a store's data is there
  std::uint64_t line = 0;                // when a store's line is in the cache
  std::uint64_t parked_on = nobody;      // the store that a load last met unready
  StoreQueue::Store* entry = nullptr;
  bool has_issued = false;  // even if a load must issue again
  bool is_parked = false;   // a load waits for a store, until a cycle that is not known yet
  bool was_blocked = false;
};

struct InFlight : Progress {
  const isa::Record* record = nullptr;
  std::uint64_t number = 0;  // in the run
  std::uint64_t fetch = 0;
  Hold arrival;  // at the end of the front end
  std::uint64_t older_branches = 0;
  bool ends_group = false;
  Marks fetch_marks = 0;
  Plan plan;
  // These two differ only with Zfinx.
  isa::UpperHalves halves;
  bool addend_may_be_late = true;
  // Chosen just before its dispatch.
  std::array<std::uint8_t, 2> queues{};  // by step
  bool bypasses_queue = false;
  bool joins_entry = false;  // of the instruction before, in the reorder buffer
  AccessProgress access;

  const isa::Instruction& instruction() const { return record->instruction; }
  Work work() const { return plan.works[step]; }
  bool is_mispredicted() const { return (fetch_marks & marks::mispredicted) != 0; }
};

Plan plan_for(const isa::Instruction& instruction, const pipeline::OutOfOrder& core);

}  // namespace fpusim::host

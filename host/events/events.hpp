// What an engine tells the reports. Every engine gives the same events, though not cut into the same batches.
//
// Cycles are counted at one point that instructions pass in program order: their issue, or on the out-of-order host
// their commit. In each cycle either an instruction passes that point or one stall is counted, so
//   cycles = issues in slot 0 + the cycles of all stalls.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "host/events/counters.hpp"
#include "isa/record.hpp"
#include "pipeline/design/design.hpp"
#include "pipeline/design/hazard.hpp"

namespace fpusim::host {

using pipeline::Design;
using pipeline::Unit;

// What the oldest instruction waits for. Where several hold, the host's come before the FPU's, and each side counts
// the first in this order. The values are not those of the FPU's `stall` pin, which carries a pipeline::Hazard.
enum class Cause : std::uint8_t {
  none,
  branch,              // the refill after a misprediction or a trap
  load_use,            // an operand is still being loaded
  fp_dependency,       // an operand is still in an FPU unit
  integer_dependency,  // an operand is still in the integer multiplier or divider, or the divider is busy
  subnormal,           // the penalty for a subnormal operand
  write_order,         // an older write to the same register would come later
  fcsr,                // an access to the flags waits for every result
  divider_busy,
  unit_busy,      // a unit's issue interval
  write_port,     // every port is taken in the cycle of the result
  drain,          // the end of a run or a region, or a read of the cycle count, waits for everything
  cache_miss,     // the host fetches a line of its data cache
  back_pressure,  // the testbench refused a result, which froze the machine
  // The simple host has none of these.
  fetch,  // the front end has not delivered the instruction: too few bytes a cycle, or a taken branch's bubble
  icache_miss,
  window_full,  // an older instruction has not committed
  store_queue_full,
  memory_order,  // a load waits for an older store, or runs again because of one
};
inline constexpr int cause_count = static_cast<int>(Cause::memory_order) + 1;
inline constexpr std::array<std::string_view, cause_count> cause_names{
    "none",        "branch",        "load_use",     "fp_dependency", "integer_dependency", "subnormal",
    "write_order", "fcsr",          "divider_busy", "unit_busy",     "write_port",         "drain",
    "cache_miss",  "back_pressure", "fetch",        "icache_miss",   "window_full",        "store_queue_full",
    "memory_order"};

constexpr Cause cause_of(pipeline::Hazard hazard) {
  switch (hazard) {
    case pipeline::Hazard::none: break;
    case pipeline::Hazard::load_use: return Cause::load_use;
    case pipeline::Hazard::fp_dependency: return Cause::fp_dependency;
    case pipeline::Hazard::subnormal: return Cause::subnormal;
    case pipeline::Hazard::write_order: return Cause::write_order;
    case pipeline::Hazard::fcsr: return Cause::fcsr;
    case pipeline::Hazard::divider_busy: return Cause::divider_busy;
    case pipeline::Hazard::unit_busy: return Cause::unit_busy;
    case pipeline::Hazard::write_port: return Cause::write_port;
  }
  return Cause::none;
}

// What happened to an instruction on its way: a set of these bits.
using Marks = std::uint8_t;
namespace marks {
inline constexpr Marks mispredicted = 1;
inline constexpr Marks icache_miss = 2;
inline constexpr Marks dcache_miss = 4;
inline constexpr Marks forwarded = 8;  // a load took its data from the store queue
}  // namespace marks

struct Issue {
  // In which the instruction entered its unit, from 0; frozen cycles do not advance it. Behind an FP queue, or out of
  // order, it may be later than a younger instruction's.
  std::uint64_t cycle;
  std::uint16_t latency;   // the result is written in cycle + latency
  std::uint16_t interval;  // cycles until the unit takes another instruction
  Unit unit;               // none for the host's instructions, loads and stores
  std::uint8_t slot;       // 0 for the oldest instruction that passes the counting point in a cycle
  Marks marks = 0;

  bool operator==(const Issue&) const = default;
};

// Misses that queue up can take longer than an Issue can tell.
constexpr std::uint16_t saturated_latency(std::uint64_t cycles) {
  return static_cast<std::uint16_t>(std::min<std::uint64_t>(cycles, UINT16_MAX));
}

// The cycles in which an instruction passed the host's other stages, counted as Issue::cycle is.
struct StageTimes {
  std::uint64_t fetch;     // the host began to fetch the instruction
  std::uint64_t dispatch;  // the instruction left the front end, to wait for its issue
  std::uint64_t commit;    // the instruction and every older one have written their results

  bool operator==(const StageTimes&) const = default;
};

struct Stall {
  std::uint32_t instruction;  // index of the record that waited; the number of records if none did
  std::uint32_t cycles;
  Cause cause;
  // Whom the stall's last cycle waited for: the instruction this many places before `instruction`, which may be in an
  // earlier batch. 0 for a penalty, which waits for no instruction, and if no observer asked for producers.
  std::uint16_t producer_distance;

  bool operator==(const Stall&) const = default;
};

// An instruction that ran before some events.
struct Earlier {
  std::uint64_t pc = 0;
  isa::Instruction instruction;
  std::uint16_t distance = 0;  // 1 for the last before them
};

struct Events {
  // Their addresses, operands and results may be missing.
  std::span<const isa::Record> records;  // in program order; may be empty
  std::span<const Issue> issues;         // one for each record
  std::span<const Stall> stalls;         // in the order they passed
  std::span<const StageTimes> times{};   // one for each record, if an observer asked for times
  // Since the run began, and perhaps of some later instructions too; exact with a run's last events. May be null.
  const Counters* counters = nullptr;
  // These are for an observer that grants a Leeway. All of the events happened this many times.
  std::uint64_t repeats = 1;
  // If it asked for producers: those that these or later stalls may name, unless the last events told of them.
  std::span<const Earlier> earlier{};
};

// How much more of a run an observer is content to hear of in any order, with equal events told once. The cycles of
// such events' issues and stages mean nothing.
struct Leeway {
  std::uint64_t records = 0;
  std::uint64_t cycles = 0;

  static constexpr Leeway unlimited() { return {UINT64_MAX, UINT64_MAX}; }
  bool operator==(const Leeway&) const = default;

  // Does nothing, and gives false, if there is not so much left.
  bool spend(std::uint64_t more_records, std::uint64_t more_cycles) {
    if (more_records > records || more_cycles > cycles) return false;
    records -= more_records;
    cycles -= more_cycles;
    return true;
  }
};

// The parts of events that cost time, and so are filled in only if an observer asks.
struct Details {
  bool producers = false;
  bool times = false;
};

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void observe(const Events& events) = 0;
  // An engine asks once, before the run.
  virtual Details needs() const { return {}; }
  // The fast engine asks whenever the observer has heard of everything so far. One that is unlimited at first must stay
  // so.
  virtual Leeway leeway() const { return {}; }
};

using Observers = std::span<Observer* const>;

inline Details needs_of(Observers observers) {
  Details all;
  for (const Observer* observer : observers) {
    const Details needs = observer->needs();
    all = {all.producers || needs.producers, all.times || needs.times};
  }
  return all;
}

}  // namespace fpusim::host

// What an engine tells the reports. Every engine gives the same events, though not cut into the same batches.
//
// In each cycle either something issues or one stall is counted, so
//   cycles = issues in slot 0 + the cycles of all stalls.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

using pipeline::Design;
using pipeline::Unit;

// Why the oldest instruction cannot issue. Where several hold, the host's come before the FPU's, and each side counts
// the first in this order. The values are not those of the FPU's `stall` pin, which carries a pipeline::Hazard.
enum class Cause : std::uint8_t {
  none,
  branch,              // the refill after a taken branch, a jump or a trap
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
};
inline constexpr int cause_count = static_cast<int>(Cause::back_pressure) + 1;
inline constexpr std::array<std::string_view, cause_count> cause_names{
    "none",       "branch",      "load_use",   "fp_dependency", "integer_dependency",
    "subnormal",  "write_order", "fcsr",       "divider_busy",  "unit_busy",
    "write_port", "drain",       "cache_miss", "back_pressure"};

struct Issue {
  std::uint64_t cycle;     // from 0; frozen cycles do not advance it
  std::uint16_t latency;   // the result is written in cycle + latency
  std::uint16_t interval;  // cycles until the unit takes another instruction
  Unit unit;               // none for the host's instructions, loads and stores
  std::uint8_t slot;       // 0 for the oldest instruction that issues in the cycle

  bool operator==(const Issue&) const = default;
};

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

struct Events {
  std::span<const isa::Record> records;  // in program order; may be empty
  std::span<const Issue> issues;         // one for each record
  std::span<const Stall> stalls;         // in the order they passed
  std::span<const StageTimes> times{};   // one for each record, if an observer asked for times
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

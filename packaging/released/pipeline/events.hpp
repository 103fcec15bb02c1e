// The definitions of this header in fpusim 0.1.0, kept as they were for programs written against that version.
// fpusim's own events are in host/events/events.hpp. The FPU's `stall` pin may still be cast to this Cause.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

// Why the oldest instruction cannot issue. Where several hold, the host's come before the FPU's, and each side counts
// the first in this order.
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
  std::uint16_t latency;   // its result is written in cycle + latency
  std::uint16_t interval;  // cycles until its unit takes another
  Unit unit;               // none for the host's instructions, loads and stores
  std::uint8_t lane;

  bool operator==(const Issue&) const = default;
};

struct Stall {
  std::uint32_t instruction;  // index of the record that waited; the number of records if none did
  std::uint32_t cycles;
  Cause cause;

  bool operator==(const Stall&) const = default;
};

struct Events {
  std::span<const isa::Record> records;  // in program order; may be empty
  std::span<const Issue> issues;         // one for each record
  std::span<const Stall> stalls;         // in the order they passed
};

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void observe(const Events& events) = 0;
};

using Observers = std::span<Observer* const>;

}  // namespace fpusim::pipeline

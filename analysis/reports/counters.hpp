// Which of a host's counters a design has, and their rates.
#pragma once

#include <optional>
#include <vector>

#include "host/events/events.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

struct CounterRow {
  host::Counter counter;
  std::optional<host::Counter> whole{};  // if the counter counts some of another's events

  std::string_view name() const { return host::counter_names[static_cast<int>(counter)]; }
  std::string_view whole_name() const { return host::counter_names[static_cast<int>(whole.value())]; }
};

// Those of the parts that the design has, in the order of host::Counter.
std::vector<CounterRow> counters_of(const pipeline::Design& design);

double per_thousand(std::uint64_t count, std::uint64_t instructions);

// An object with "counters" and "rates".
Json counters_json(const host::Counters& counters, std::uint64_t instructions, const pipeline::Design& design);

}  // namespace fpusim::analysis

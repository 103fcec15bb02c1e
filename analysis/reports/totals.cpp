#include "analysis/reports/totals.hpp"

#include <bit>
#include <cstring>
#include <numeric>

#include "isa/zcmp.hpp"

namespace fpusim::analysis {

Cycles& Cycles::operator+=(const Cycles& other) {
  for (int cause = 0; cause < host::cause_count; ++cause) by_cause[cause] += other.by_cause[cause];
  return *this;
}

std::uint64_t Cycles::total() const {
  return std::accumulate(by_cause.begin(), by_cause.end(), std::uint64_t{0});
}

namespace {

// An increment of a counter in memory must wait for the one before it. These counters are bytes side by side in vector
// registers: one for each kind of instruction, then one for each unit.
using ByteCounters [[gnu::vector_size(16)]] = std::uint8_t;
constexpr std::size_t most_in_a_byte = 255;
constexpr int first_unit = isa::kind_count;

struct Increment {
  alignas(ByteCounters) std::array<std::uint8_t, 2 * sizeof(ByteCounters)> bytes{};

  ByteCounters half(int which) const {
    ByteCounters counters;
    std::memcpy(&counters, &bytes[which * sizeof counters], sizeof counters);
    return counters;
  }
};

static_assert(first_unit + pipeline::unit_count < sizeof(Increment));

constexpr auto increments = [] {
  std::array<std::array<Increment, std::bit_ceil(pipeline::unit_count + 1U)>, isa::kind_count> all;
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    for (int unit = 0; unit <= pipeline::unit_count; ++unit) {
      all[kind][unit].bytes[kind] = all[kind][unit].bytes[first_unit + unit] = 1;
    }
  }
  return all;
}();

}  // namespace

void Totals::count(const isa::Record* record, std::span<const host::Issue> issues, std::uint64_t repeats) {
  ByteCounters sums[2]{};
  std::uint64_t in_second_slot = 0;
  for (const host::Issue& issue : issues) {
    const isa::Instruction& instruction = record++->instruction;
    const Increment& increment = increments[static_cast<int>(instruction.kind)][static_cast<int>(issue.unit)];
    sums[0] += increment.half(0);
    sums[1] += increment.half(1);
    in_second_slot += issue.slot != 0;
    // The parts of an instruction count once: a push as a store, a pop as a load, and a move as an addition.
    if (isa::is_part(instruction) && !isa::counts_for_whole(instruction)) [[unlikely]] {
      instructions_[static_cast<int>(instruction.kind)] -= repeats;
    }
    if (issue.interval != 1) [[unlikely]] {
      more_busy_cycles_[static_cast<int>(issue.unit)] += repeats * (issue.interval - 1);
    }
  }
  const auto bytes = std::bit_cast<Increment>(sums).bytes;
  for (int kind = 0; kind < isa::kind_count; ++kind) instructions_[kind] += repeats * bytes[kind];
  for (int unit = 0; unit < pipeline::unit_count; ++unit) uses_[unit] += repeats * bytes[first_unit + unit];
  cycles_[host::Cause::none] += repeats * (issues.size() - in_second_slot);
}

void Totals::observe(const host::Events& events) {
  for (std::size_t first = 0; first < events.issues.size(); first += most_in_a_byte) {
    const auto issues = events.issues.subspan(first, std::min(most_in_a_byte, events.issues.size() - first));
    count(&events.records[first], issues, events.repeats);
  }
  for (const host::Stall& stall : events.stalls) cycles_[stall.cause] += events.repeats * stall.cycles;
  if (events.counters != nullptr) counters_ = *events.counters;
}

std::uint64_t Totals::instructions() const {
  return std::accumulate(instructions_.begin(), instructions_.end(), std::uint64_t{0});
}

std::uint64_t Totals::fp_instructions() const {
  std::uint64_t sum = 0;
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    if (isa::goes_to_fpu(isa::Kind(kind))) sum += instructions(isa::Kind(kind));
  }
  return sum;
}

UnitUse Totals::use(pipeline::Unit unit) const {
  const std::uint64_t uses = uses_[static_cast<int>(unit)];
  return {uses, uses + more_busy_cycles_[static_cast<int>(unit)]};
}

}  // namespace fpusim::analysis

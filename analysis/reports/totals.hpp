// The counts behind the summary. Every run keeps them, so they must cost only a few machine instructions a record.
#pragma once

#include <array>
#include <cstdint>

#include "host/events/events.hpp"

namespace fpusim::analysis {

// Cycles by what they were spent on. Cause::none counts the cycles in which an instruction issued, or,
// out of order, committed.
struct Cycles {
  std::array<std::uint64_t, host::cause_count> by_cause{};

  std::uint64_t& operator[](host::Cause cause) { return by_cause[static_cast<int>(cause)]; }
  std::uint64_t operator[](host::Cause cause) const { return by_cause[static_cast<int>(cause)]; }
  Cycles& operator+=(const Cycles& other);

  std::uint64_t total() const;
  std::uint64_t issuing() const { return (*this)[host::Cause::none]; }
  std::uint64_t stalled() const { return total() - issuing(); }
};

struct UnitUse {
  std::uint64_t instructions = 0;
  std::uint64_t busy_cycles = 0;  // in which a unit could take no other instruction, summed over the units of its kind
};

class Totals final : public host::Observer {
 public:
  void observe(const host::Events& events) override;
  host::Leeway leeway() const override { return host::Leeway::unlimited(); }

  const Cycles& cycles() const { return cycles_; }
  std::uint64_t instructions() const;
  std::uint64_t instructions(isa::Kind kind) const { return instructions_[static_cast<int>(kind)]; }
  std::uint64_t fp_instructions() const;  // every instruction that went to the FPU
  UnitUse use(pipeline::Unit unit) const;
  const host::Counters& counters() const { return counters_; }

 private:
  void count(const isa::Record* record, std::span<const host::Issue> issues, std::uint64_t repeats);

  Cycles cycles_;
  std::array<std::uint64_t, isa::kind_count> instructions_{};
  std::array<std::uint64_t, pipeline::unit_count> uses_{};
  std::array<std::uint64_t, pipeline::unit_count + 1> more_busy_cycles_{};  // beyond the first of each use
  host::Counters counters_;
};

}  // namespace fpusim::analysis

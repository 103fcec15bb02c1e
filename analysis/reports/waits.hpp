// Regroups a run's events by instruction: each issue with the stalls before it, and each stall with its producer.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "host/events/events.hpp"

namespace fpusim::analysis {

struct Issued {
  std::uint64_t number = 0;  // in the run, from 0
  std::uint64_t pc = 0;
  isa::Instruction instruction;
  host::Issue issue{};
  // Both are for diagrams. Without stage times, an instruction is counted at its issue.
  std::optional<host::StageTimes> times{};
  std::uint64_t counted = issue.cycle;  // the cycle after its last stall

  std::uint64_t done() const { return issue.cycle + issue.latency; }
};

struct Wait {
  host::Cause cause;
  std::uint32_t cycles;
  // The number of the instruction waited for: an operand's producer, a unit's or port's holder, or a branch. A penalty
  // has none.
  std::optional<std::uint64_t> producer;

  // Frozen cycles do not advance the cycle of an Issue, so they have no place in a diagram.
  std::uint32_t drawn_cycles() const { return cause == host::Cause::back_pressure ? 0 : cycles; }
};

// The cycle in which an instruction became the next to be counted.
std::uint64_t first_cycle(const Issued& issued, std::span<const Wait> waits);

class WaitObserver : public host::Observer {
 public:
  explicit WaitObserver(bool needs_times = false) : needs_times_(needs_times) {}

  void observe(const host::Events& events) override;
  host::Details needs() const override { return {.producers = true, .times = needs_times_}; }
  host::Leeway leeway() const override { return {std::max(next_wanted(count_), count_ + 1) - count_ - 1, UINT64_MAX}; }

 protected:
  // Before the calls for these events, whose first instruction has this number. An observer that grants more leeway
  // finds their repeats here; its numbers then count only what it is told.
  virtual void on_events(std::uint64_t /*number*/, const host::Events& /*events*/) {}
  // `waits` are the stalls just before the instruction was counted, in order.
  virtual void on_issue(const Issued& issued, std::span<const Wait> waits) = 0;
  // A stall with no instruction waiting.
  virtual void on_idle(const host::Stall& /*stall*/) {}
  // The first instruction, from `number` on, that on_issue must see. Batches before that one are skipped.
  virtual std::uint64_t next_wanted(std::uint64_t number) const { return number; }
  // That of the next instruction.
  std::uint64_t next_number() const { return count_; }

 private:
  void skip(const host::Events& events);

  bool needs_times_;
  std::uint64_t count_ = 0;   // instructions so far
  std::uint64_t cycles_ = 0;  // counted so far, without frozen ones; right only if times are needed
  std::vector<Wait> waits_;
};

}  // namespace fpusim::analysis

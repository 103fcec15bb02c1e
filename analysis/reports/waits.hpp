// Follows a run instruction by instruction, and works out from the issue times whom each stall was waiting for.
#pragma once

#include <array>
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
  pipeline::Issue issue{};

  std::uint64_t done() const { return issue.cycle + issue.latency; }
};

struct Wait {
  pipeline::Cause cause;
  std::uint32_t cycles;
  // What it waited for: an operand's producer, a unit's or port's holder, or a branch. A penalty has none.
  std::optional<Issued> producer;

  // Frozen cycles do not advance the cycle of an Issue, so they have no place in a diagram.
  std::uint32_t drawn_cycles() const { return cause == pipeline::Cause::back_pressure ? 0 : cycles; }
};

// The cycle in which an instruction became the oldest.
std::uint64_t first_cycle(const Issued& issued, std::span<const Wait> waits);

class WaitObserver : public pipeline::Observer {
 public:
  explicit WaitObserver(const pipeline::Design& design) : design_(design) {}
  void observe(const pipeline::Events& events) final;

 protected:
  // `waits` are the stalls just before it, in order.
  virtual void on_issue(const Issued& issued, std::span<const Wait> waits) = 0;
  // A stall with no instruction waiting.
  virtual void on_idle(const pipeline::Stall& /*stall*/) {}
  // The first instruction, from `number` on, that on_issue must see. Those long before it cost nothing.
  virtual std::uint64_t next_wanted(std::uint64_t number) const { return number; }

  const pipeline::Design& design() const { return design_; }

 private:
  // More instructions than can issue during the longest latency.
  static constexpr std::uint64_t reach = 512;
  static_assert(reach > pipeline::max_issue_width * pipeline::max_host_latency);

  void follow(const isa::Record& record, const pipeline::Issue& issue);
  const Issued* recall(std::uint64_t number) const;
  const Issued* producer_of(pipeline::Cause cause, const Issued& waiter, std::uint64_t cycle) const;
  const Issued* slowest_operand(const Issued& waiter, std::uint64_t cycle, auto counts) const;
  const Issued* youngest(auto matches) const;

  pipeline::Design design_;
  std::uint64_t count_ = 0;
  std::vector<Issued> history_{reach};                        // a ring, by number
  std::array<std::uint64_t, isa::register_count> writers_{};  // the number of each register's last writer, plus 1
  std::vector<Wait> waits_;
};

}  // namespace fpusim::analysis

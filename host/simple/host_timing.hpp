// The simple host: when it can issue an instruction, or offer it to the FPU. Both engines use it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "host/events/stall_log.hpp"
#include "host/parts/holders.hpp"
#include "isa/record.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {

using pipeline::Route;
using pipeline::Rule;
using pipeline::Rules;

// Each `holders` is a Holders or a NoHolders, and `index` is the instruction's place in the log's batch.
class HostTiming {
 public:
  explicit HostTiming(const Design& design)
      : branch_penalty_(design.host.branch_penalty), miss_penalty_(design.cache.miss_penalty) {}

  // Whether the host lets the instruction go in this cycle.
  template <Route Known = Route::any>
  bool allows(const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle) const {
    if (refilled_ > cycle) return false;
    if (Known == Route::fp_registers_only) return true;
    if (ready_[instruction.rs1] > cycle || ready_[instruction.rs2] > cycle) return false;
    if (Known == Route::fp_memory) return true;
    if (ready_[instruction.rd] >= cycle + rule.latency) return false;
    if (Known == Route::plain_integer) return true;
    return (instruction.kind != isa::Kind::divide || divider_free_ <= cycle) &&
           (instruction.kind != isa::Kind::read_cycle || finished_ <= cycle);
  }

  std::uint64_t wait_for_refill(std::uint64_t cycle, StallLog& log, std::size_t index, const auto& holders) const {
    return log.wait(index, cycle, refilled_, Cause::branch, [&] {
      return holders.distance_to({Resource::front_end, refilled_});
    });
  }

  // Waits until every instruction has finished.
  std::uint64_t drain(std::uint64_t cycle, StallLog& log, std::size_t index, const auto& holders) const {
    return log.wait(index, cycle, finished_, Cause::drain, [&] {
      return holders.distance_to({Resource::completion, finished_});
    });
  }

  // Waits from `cycle` until allows() holds, logging why, and gives the cycle reached.
  [[gnu::noinline]] std::uint64_t wait(const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle,
                                       StallLog& log, std::size_t index, const auto& holders) const {
    const auto wait_until = [&](std::uint64_t bound, Cause cause, const Booking& awaited) {
      cycle = log.wait(index, cycle, bound, cause, [&] { return holders.distance_to(awaited); });
    };
    cycle = wait_for_refill(cycle, log, index, holders);
    const bool in_order = operand_cause_[instruction.rs1] <= operand_cause_[instruction.rs2];
    const isa::Register first = in_order ? instruction.rs1 : instruction.rs2;
    const isa::Register second = in_order ? instruction.rs2 : instruction.rs1;
    wait_until(ready_[first], operand_cause_[first], booking_of(first));
    wait_until(ready_[second], operand_cause_[second], booking_of(second));
    if (instruction.kind == isa::Kind::divide) {
      wait_until(divider_free_, Cause::integer_dependency, {Resource::integer_divider, divider_free_});
    }
    wait_until(write_in_order(instruction, rule), Cause::write_order, booking_of(instruction.rd));
    return instruction.kind == isa::Kind::read_cycle ? drain(cycle, log, index, holders) : cycle;
  }

  // A miss is served after the host's other waits, and before the access issues.
  std::uint64_t wait_for_line(std::uint64_t cycle, StallLog& log, std::size_t index) const {
    if (miss_penalty_ == 0) return cycle;
    log.add(index, miss_penalty_, Cause::cache_miss);
    return cycle + miss_penalty_;
  }

  // Whether two instructions may share a cycle. If so, allows() says the same of the second before the first issues
  // as after.
  static bool pairs(const isa::Instruction& first, bool first_redirects, const isa::Instruction& second) {
    const bool dependent =
        is_integer_destination(first.rd) && (second.rs1 == first.rd || second.rs2 == first.rd || second.rd == first.rd);
    const bool same_port = (pipeline::uses_memory(first.kind) && pipeline::uses_memory(second.kind)) ||
                           (uses_multiplier(first.kind) && uses_multiplier(second.kind));
    return !first_redirects && !dependent && !same_port && first.kind != isa::Kind::fp_illegal &&
           second.kind != isa::Kind::read_cycle;
  }

  template <Route Known = Route::any>
  void issue(const isa::Record& record, std::uint64_t cycle, int latency, auto& holders) {
    const isa::Instruction& instruction = record.instruction;
    const std::uint64_t written = cycle + latency;
    // An FPU's result is on its pins during the cycle of the write, so the instruction finishes a cycle later.
    const std::uint64_t finished = written + pipeline::goes_to_fpu<Known>(instruction);
    finished_ = std::max(finished_, finished);
    if (finished == finished_) holders.note({Resource::completion, finished}, cycle);
    if (Known == Route::fp_registers_only || Known == Route::fp_memory) return;
    if (is_integer_destination(instruction.rd)) {
      ready_[instruction.rd] = written;
      operand_cause_[instruction.rd] = causes_by_writer[static_cast<std::size_t>(instruction.kind)];
      holders.note(booking_of(instruction.rd), cycle);
    }
    if (record.redirects) {
      refilled_ = cycle + 1 + branch_penalty_;
      holders.note({Resource::front_end, refilled_}, cycle);
    }
    if (Known == Route::any && instruction.kind == isa::Kind::divide) {
      divider_free_ = written;
      holders.note({Resource::integer_divider, written}, cycle);
    }
  }

  // The first cycle in which everything issued has finished.
  std::uint64_t finished() const { return finished_; }

  // What a read of the cycle count gives, if it comes next.
  std::uint64_t cycle_count() const { return std::max(finished_, refilled_); }

  void transfer(Snapshot& snapshot) {
    for (std::uint64_t* cycle : {&refilled_, &divider_free_, &finished_}) snapshot.cycle(*cycle);
    for (int reg = 1; reg < isa::first_fp_register; ++reg) {
      if (snapshot.cycle(ready_[reg])) snapshot.value(operand_cause_[reg]);
    }
  }

 private:
  static constexpr std::array<Cause, isa::kind_count> causes_by_writer = [] {
    std::array<Cause, isa::kind_count> causes{};
    for (int i = 0; i < isa::kind_count; ++i) {
      const auto kind = static_cast<isa::Kind>(i);
      const bool loads = kind == isa::Kind::load || kind == isa::Kind::atomic;
      causes[i] = loads ? Cause::load_use : (isa::goes_to_fpu(kind) ? Cause::fp_dependency : Cause::integer_dependency);
    }
    return causes;
  }();

  static bool is_integer_destination(isa::Register rd) { return rd != 0 && !isa::is_fp(rd); }
  static bool uses_multiplier(isa::Kind kind) { return kind == isa::Kind::multiply || kind == isa::Kind::divide; }

  Booking booking_of(isa::Register reg) const { return {Resource::destination, ready_[reg], reg}; }

  std::uint64_t write_in_order(const isa::Instruction& instruction, const Rule& rule) const {
    return std::max<std::uint64_t>(ready_[instruction.rd] + 1, rule.latency) - rule.latency;
  }

  int branch_penalty_;
  int miss_penalty_;
  std::uint64_t refilled_ = 0;
  std::uint64_t divider_free_ = 0;
  std::uint64_t finished_ = 0;
  // By register. x0 and the FP registers, which the FPU tracks, are always ready.
  std::array<std::uint64_t, isa::register_count> ready_{};
  std::array<Cause, isa::register_count> operand_cause_{};  // what a wait for the register counts as
};

}  // namespace fpusim::host

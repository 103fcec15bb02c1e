// The in-order host: when it can issue an instruction, or offer it to the FPU. Both engines use it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "host/events/stall_log.hpp"
#include "host/parts/data_cache.hpp"
#include "isa/record.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::pipeline {

class HostTiming {
 public:
  explicit HostTiming(const Design& design)
      : branch_penalty_(design.host.branch_penalty), miss_penalty_(design.cache.miss_penalty), cache_(design.cache) {}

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

  std::uint64_t wait_for_refill(std::uint64_t cycle, StallLog& log, std::size_t index) const {
    return log.wait(index, cycle, refilled_, Cause::branch);
  }

  // Waits from `cycle` until it allows(), logging why.
  [[gnu::noinline]] std::uint64_t wait(const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle,
                                       StallLog& log, std::size_t index) const {
    cycle = wait_for_refill(cycle, log, index);
    const bool in_order = producer_[instruction.rs1] <= producer_[instruction.rs2];
    const isa::Register first = in_order ? instruction.rs1 : instruction.rs2;
    const isa::Register second = in_order ? instruction.rs2 : instruction.rs1;
    cycle = log.wait(index, cycle, ready_[first], producer_[first]);
    cycle = log.wait(index, cycle, ready_[second], producer_[second]);
    if (instruction.kind == isa::Kind::divide) cycle = log.wait(index, cycle, divider_free_, Cause::integer_dependency);
    cycle = log.wait(index, cycle, write_in_order(instruction, rule), Cause::write_order);
    return instruction.kind == isa::Kind::read_cycle ? log.wait(index, cycle, finished_, Cause::drain) : cycle;
  }

  bool misses(const isa::Record& record) const { return uses_cache(record) && !cache_.holds(record.address); }

  // A line is fetched once the host would let the access go, and before it does.
  std::uint64_t wait_for_line(const isa::Record& record, std::uint64_t cycle, StallLog& log, std::size_t index) const {
    return misses(record) ? log.wait(index, cycle, cycle + miss_penalty_, Cause::cache_miss) : cycle;
  }

  // Whether the second may share the first one's cycle. If so, the first's issue changes nothing in allows().
  static bool pairs(const isa::Instruction& first, bool first_redirects, const isa::Instruction& second) {
    const bool dependent =
        is_integer_destination(first.rd) && (second.rs1 == first.rd || second.rs2 == first.rd || second.rd == first.rd);
    const bool same_port = (uses_memory(first.kind) && uses_memory(second.kind)) ||
                           (uses_multiplier(first.kind) && uses_multiplier(second.kind));
    return !first_redirects && !dependent && !same_port && first.kind != isa::Kind::fp_illegal &&
           second.kind != isa::Kind::read_cycle;
  }

  template <Route Known = Route::any>
  void issue(const isa::Record& record, std::uint64_t cycle, int latency) {
    const isa::Instruction& instruction = record.instruction;
    const std::uint64_t written = cycle + latency;
    // An FPU's result is on its pins in the cycle of the write, which therefore counts.
    finished_ = std::max(finished_, written + goes_to_fpu<Known>(instruction));
    if (Known == Route::fp_registers_only || Known == Route::fp_memory) return;
    if (is_integer_destination(instruction.rd)) {
      ready_[instruction.rd] = written;
      producer_[instruction.rd] = producer_causes[static_cast<std::size_t>(instruction.kind)];
    }
    if (record.redirects) refilled_ = cycle + 1 + branch_penalty_;
    if (Known == Route::any && instruction.kind == isa::Kind::divide) divider_free_ = written;
    if (Known == Route::any && uses_cache(record)) cache_.touch(record.address);
  }

  // The first cycle in which everything issued has finished.
  std::uint64_t finished() const { return finished_; }

  // What a read of the cycle count gives, if it comes next.
  std::uint64_t cycle_count() const { return std::max(finished_, refilled_); }

  // See snapshot.hpp.
  void transfer(auto& snapshot) {
    for (std::uint64_t* cycle : {&refilled_, &divider_free_, &finished_}) snapshot.cycle(*cycle);
    for (int reg = 1; reg < isa::first_fp_register; ++reg) {
      snapshot.cycle(ready_[reg]);
      if (ready_[reg] > snapshot.base) snapshot.byte(producer_[reg]);
    }
  }

 private:
  static constexpr std::array<Cause, isa::kind_count> producer_causes = [] {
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
  bool uses_cache(const isa::Record& record) const { return cache_.exists() && uses_memory(record.instruction.kind); }

  std::uint64_t write_in_order(const isa::Instruction& instruction, const Rule& rule) const {
    return std::max<std::uint64_t>(ready_[instruction.rd] + 1, rule.latency) - rule.latency;
  }

  int branch_penalty_;
  int miss_penalty_;
  DataCache cache_;
  std::uint64_t refilled_ = 0;
  std::uint64_t divider_free_ = 0;
  std::uint64_t finished_ = 0;
  // By register. x0 and the FP registers, which the FPU tracks, are always ready.
  std::array<std::uint64_t, isa::register_count> ready_{};
  std::array<Cause, isa::register_count> producer_{};
};

}  // namespace fpusim::pipeline

// The FPU's hazards as cycle numbers: its scoreboard, and the loads in flight. The fast engine times instructions with
// this. The SystemC host learns from a pin only why the FPU stalls, and asks this for whom.
#pragma once

#include "host/simple/host_timing.hpp"
#include "pipeline/design/hazard.hpp"
#include "pipeline/timing/scoreboard.hpp"

namespace fpusim::host {

using pipeline::Hazard;

class FpuTiming {
 public:
  explicit FpuTiming(const Design& design)
      : scoreboard_(design), read_delay_(design.fpu.bypass ? 0 : 1), subnormal_penalty_(design.fpu.subnormal_penalty) {}

  // Takes an instruction offered in `cycle` past each hazard in turn, by cycle = wait(cycle, bound, hazard), and gives
  // the cycle of its issue. `held` says that it pays the subnormal penalty.
  template <Route Known>
  std::uint64_t pass(const isa::Instruction& instruction, const Rule& rule, bool held, std::uint64_t cycle,
                     const auto& wait) const;

  // The booking behind a hazard that holds an instruction in `cycle`.
  Booking awaited(Hazard hazard, const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle) const {
    switch (hazard) {
      case Hazard::none:
      case Hazard::subnormal: break;
      case Hazard::load_use:
        return booking_of(std::max({instruction.rs1, instruction.rs2, instruction.rs3},
                                   [this](isa::Register a, isa::Register b) { return loaded_[a] < loaded_[b]; }));
      case Hazard::fp_dependency: return booking_of(scoreboard_.last_operand(instruction));
      case Hazard::write_order: return booking_of(instruction.rd);
      case Hazard::fcsr: return {Resource::write_back, scoreboard_.flags_settled()};
      case Hazard::divider_busy:
      case Hazard::unit_busy: return unit_booking(rule.unit, scoreboard_.unit_free(rule.unit));
      case Hazard::write_port: return write_back_booking(rule, cycle);
    }
    return {};
  }

  // Books what an instruction that issues in `cycle` needs of the FPU. `holders` is a Holders or a NoHolders.
  template <Route Known = Route::any>
  void issue(const isa::Instruction& instruction, const Rule& rule, std::uint64_t cycle, auto& holders) {
    const bool loads =
        Known == Route::any ? instruction.kind == isa::Kind::fp_load : Known == Route::fp_memory && instruction.rd != 0;
    if (loads) {
      loaded_[instruction.rd] = cycle + rule.latency + read_delay_;
      holders.note(booking_of(instruction.rd), cycle);
    }
    if (Known == Route::fp_registers_only || (Known == Route::any && rule.unit != Unit::none)) {
      // A divide with a port of its own keeps no other result out, so it is noted only if the flags wait for it.
      const Booking write_back = write_back_booking(rule, cycle);
      if (!rule.may_stop || write_back.until > scoreboard_.flags_settled()) holders.note(write_back, cycle);
      scoreboard_.book(instruction.rd, rule, cycle);
      holders.note(booking_of(instruction.rd), cycle);
      holders.note(unit_booking(rule.unit, cycle + rule.interval), cycle);
    }
  }

  // In place of issue(), for a load whose data will come at a time that is not yet known.
  void issue_late_load(isa::Register rd, std::uint64_t cycle, Holders& holders) {
    loaded_[rd] = not_yet_known;
    holders.note(booking_of(rd), cycle);
  }

  // Data for the register is on the FPU's pins in `cycle`. Only a late load is affected.
  void deliver_load(isa::Register rd, std::uint64_t cycle, Holders& holders) {
    if (loaded_[rd] != not_yet_known) return;
    holders.set_end(booking_of(rd), cycle + read_delay_);
    loaded_[rd] = cycle + read_delay_;
  }

  void transfer(Snapshot& snapshot) {
    scoreboard_.transfer(snapshot);
    for (std::uint64_t& cycle : std::span{loaded_}.subspan(isa::first_fp_register)) snapshot.cycle(cycle);
  }

 private:
  static constexpr std::uint64_t not_yet_known = UINT64_MAX;

  Booking booking_of(isa::Register reg) const {
    return {Resource::destination, std::max(loaded_[reg], scoreboard_.readable(reg)), reg};
  }
  static Booking unit_booking(Unit unit, std::uint64_t until) {
    return {Resource::unit, until, static_cast<std::uint8_t>(unit)};
  }
  static Booking write_back_booking(const Rule& rule, std::uint64_t issue) {
    return {Resource::write_back, issue + rule.latency + 1};
  }

  pipeline::Scoreboard scoreboard_;
  int read_delay_;
  int subnormal_penalty_;
  std::array<std::uint64_t, isa::register_count> loaded_{};  // the cycle from which a load's data can be read
};

template <Route Known>
std::uint64_t FpuTiming::pass(const isa::Instruction& instruction, const Rule& rule, bool held, std::uint64_t cycle,
                              const auto& wait) const {
  const bool uses_unit = Known == Route::any ? rule.unit != Unit::none : Known == Route::fp_registers_only;
  if (Known == Route::fp_memory) {
    cycle = wait(cycle, loaded_[instruction.rs2], Hazard::load_use);
    cycle = wait(cycle, scoreboard_.readable(instruction.rs2), Hazard::fp_dependency);
  } else {
    cycle = wait(cycle, std::max({loaded_[instruction.rs1], loaded_[instruction.rs2], loaded_[instruction.rs3]}),
                 Hazard::load_use);
    cycle = wait(cycle, scoreboard_.operands_ready(instruction), Hazard::fp_dependency);
  }
  if (held) cycle = wait(cycle, cycle + subnormal_penalty_, Hazard::subnormal);

  // The FPU does not know how long a load takes, so it assumes the least, and lets nothing overtake one.
  if (loaded_[instruction.rd] > cycle || scoreboard_.readable(instruction.rd) > cycle) {
    const std::uint64_t arrival = std::max<std::uint64_t>(loaded_[instruction.rd], read_delay_) - read_delay_;
    const std::uint64_t in_order = scoreboard_.write_in_order(instruction.rd, uses_unit ? rule.least_latency() : 1);
    cycle = wait(cycle, std::max(arrival, in_order), Hazard::write_order);
  }
  if (!uses_unit) return cycle;

  if (Known == Route::any && instruction.kind == isa::Kind::fp_csr && pipeline::accesses_flags(instruction)) {
    cycle = wait(cycle, scoreboard_.flags_settled(), Hazard::fcsr);
  }
  cycle =
      wait(cycle, scoreboard_.unit_free(rule.unit), rule.unit == Unit::div ? Hazard::divider_busy : Hazard::unit_busy);
  while (!scoreboard_.has_port(rule, cycle)) cycle = wait(cycle, cycle + 1, Hazard::write_port);
  return cycle;
}

}  // namespace fpusim::host

// The SystemC FPU: decode, register file, scoreboard, bypass, units, write-back and fcsr, behind the pins of the RTL.
//
//   Wires wires{design};
//   Fpu fpu{"fpu", design};
//   fpu.clock(clock);
//   fpu.pins.bind(wires);
#pragma once

#include "pipeline/systemc/datapath.hpp"
#include "pipeline/timing/scoreboard.hpp"

namespace fpusim::pipeline {

class Fpu : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  FpuPins pins;

  SC_HAS_PROCESS(Fpu);
  Fpu(const sc_core::sc_module_name& name, const Design& design);

  const Datapath& datapath() const { return datapath_; }

 private:
  // What a lane will do at the clock edge, if it is accepted.
  struct Plan {
    bool accepted = false;
    isa::Instruction instruction;
    Rule rule;
    std::array<isa::Value, 3> operands{};
    std::uint8_t rounding = 0;
    std::uint8_t fcsr = 0;         // after a CSR access
    std::uint8_t addend_wait = 0;  // cycles until the addend is written
    bool exits_early = false;
  };

  // An addend that a multiply-add has issued without.
  struct LateAddend {
    std::uint64_t issued;
    std::uint64_t written;
    isa::Register source;
    Slice* slice;
  };

  // The hazards as a lane sees them: with the older lanes' bookings.
  struct Bookings {
    const Scoreboard* scoreboard;
    std::uint32_t unreadable;  // registers whose loads cannot be read yet
    std::uint32_t loading;     // and those whose loads are still to come
  };

  void settle();
  IssueReply consider(const IssueRequest& request, int lane, const Bookings& hazards, Hazard& stall);
  Hazard find_hazard(const IssueRequest& request, int lane, const Bookings& hazards);
  const isa::Instruction& decode(std::uint32_t word);
  isa::Value read(isa::Register source, std::uint64_t integer) const;
  isa::Value loaded_value() const;

  void clock_edge();
  void forward_addends();
  void reset();
  void carry_out(const Plan& plan, int lane);

  Design design_;
  int flen_;
  Rules rules_;
  Datapath datapath_;
  sc_core::sc_event state_changed_;
  std::array<isa::Instruction, 512> decoded_;  // a cache, for speed alone

  // The state.
  std::array<isa::Value, 32> registers_{};
  std::uint8_t fcsr_ = 0;
  Scoreboard scoreboard_;
  std::uint32_t loading_ = 0;
  int held_ = 0;
  StoreData store_;
  std::vector<LateAddend> late_addends_;

  // What follows from it and the pins.
  bool frozen_ = false;
  Hazard stall_ = Hazard::none;
  std::array<Plan, max_issue_width> plans_;
  Scoreboard with_first_lane_;
};

}  // namespace fpusim::pipeline

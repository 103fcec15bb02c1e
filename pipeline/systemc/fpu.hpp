// The FPU as a RISC-V coprocessor, behind the pins of the RTL: decode, the FP registers, their hazards and fcsr, around
// one execution cluster.
//
//   Wires wires{design};
//   Fpu fpu{"fpu", design};
//   fpu.clock(clock);
//   fpu.pins.bind(wires);
#pragma once

#include "pipeline/systemc/cluster_core.hpp"
#include "pipeline/timing/scoreboard.hpp"

// In fpusim 0.1.0 this header also brought Cause and the events.
#if !defined(FPUSIM_OWN_CODE) && __has_include(<pipeline/events.hpp>)
#include <pipeline/events.hpp>
#endif

namespace fpusim::pipeline {

class Fpu : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  FpuPins pins;

  SC_HAS_PROCESS(Fpu);
  Fpu(const sc_core::sc_module_name& name, const Design& design, const Replacements& replacements = {});

  const Datapath& datapath() const { return cluster_.datapath(); }

 private:
  // What an issue slot will do at the clock edge, if it is accepted.
  struct Plan {
    bool accepted = false;
    isa::Instruction instruction;
    ClusterCore::Work work;
    ClusterCore::Verdict verdict;
    std::uint8_t fcsr = 0;  // after a CSR access

    bool uses_unit() const { return instruction.kind != isa::Kind::fp_load && instruction.kind != isa::Kind::fp_store; }
  };

  // The registers as a slot sees them: with what the older slots of this cycle have booked.
  struct View {
    const RegisterBookings* bookings;
    std::uint32_t unreadable;  // registers whose loads cannot be read yet
    std::uint32_t loading;     // and those whose loads are still to come
  };

  void settle();
  IssueReply consider(const IssueRequest& request, int slot, const View& view, Hazard& stall);
  Hazard find_hazard(const IssueRequest& request, int slot, const View& view, std::uint8_t rounding);
  const isa::Instruction& decode(std::uint32_t word);
  isa::Value read(isa::Register source, std::uint64_t integer) const;
  isa::Value loaded_value() const;

  void clock_edge();
  void reset();
  void carry_out(const Plan& plan, int slot);

  Design design_;
  int flen_;
  ClusterCore cluster_;
  std::array<isa::Instruction, 512> decoded_;  // a cache, for speed alone

  // The state.
  std::array<isa::Value, 32> registers_{};
  std::uint8_t fcsr_ = 0;
  RegisterBookings bookings_;
  std::uint32_t loading_ = 0;
  StoreData store_;

  // Combinational values, from the state and the pins.
  bool frozen_ = false;
  std::array<Plan, max_issue_width> plans_;
  RegisterBookings with_first_slot_;
};

}  // namespace fpusim::pipeline

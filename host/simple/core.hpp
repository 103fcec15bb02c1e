// The in-order host core, as far as the FPU can tell: it offers FP instructions, supplies integer operands and load
// data from the records, and takes the results.
#pragma once

#include <exception>

#include "host/parts/memory.hpp"
#include "host/simple/fpu_timing.hpp"
#include "host/simple/hooks.hpp"
#include "host/simple/window.hpp"

namespace fpusim::host {

using pipeline::IssueReply;
using pipeline::IssueRequest;
using pipeline::LoadData;

// What a host puts on the FPU's pins for a record, and to set fcsr.
IssueRequest request_of(const isa::Record& record, int xlen);
LoadData load_of(const isa::Record& load);
IssueRequest fcsr_write(std::uint8_t fcsr);

class HostCore : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  pipeline::HostPins pins;

  SC_HAS_PROCESS(HostCore);
  // The monitor and the disturber may be null.
  HostCore(const sc_core::sc_module_name& name, const Design& design, isa::Source& source, Observers observers,
           Monitor* monitor, Disturber* disturber);

  // Pauses the simulation. conclude() will throw `failure`, unless that is null or an earlier one is kept.
  void abort(std::exception_ptr failure);

  // After the simulation has paused: hands the observers the last events, and throws what stopped the run, if any.
  void conclude();

  // The cycles so far, frozen ones included.
  std::uint64_t cycles() const { return cycle_ + frozen_cycles_; }
  // The records on offer in the present cycle, by slot, and the number of the first in the run.
  std::span<const isa::Record> offered() const { return {window_.peek(0), static_cast<std::size_t>(offered_)}; }
  std::uint64_t oldest_number() const { return window_.number(); }

 private:
  enum class Phase { reset, issuing, draining, loading_state, finished };

  void clock_edge();
  bool is_frozen() const;
  void sample();
  void count_fpu_stall();
  void issue(int slot, const IssueReply& reply);
  bool schedule_load(const isa::Record& load, int latency);
  void next_instruction();
  void advance_phase();
  void choose_outputs();
  void drive_pins();

  Design design_;
  Rules rules_;
  Counters counters_;
  Memory memory_;
  HostTiming timing_;
  Holders holders_;
  FpuTiming fpu_bookings_;  // kept only to name the producers of the FPU's stalls
  Window window_;
  Monitor* monitor_;
  Disturber* disturber_;
  std::array<LoadData, 2 * pipeline::max_host_latency> loads_due_;  // a ring, by the cycle of delivery
  CoreOutputs outputs_;
  std::exception_ptr failure_;

  Phase phase_ = Phase::reset;
  std::uint64_t cycle_ = 0;
  std::uint64_t frozen_cycles_ = 0;
  std::uint64_t resume_at_ = 0;  // when the oldest instruction may be offered, or the FPU has drained
  int offered_ = 0;              // how many instructions are on offer in this cycle, integer ones included
  isa::FpState state_;           // being loaded into the FPU
  int state_step_ = 0;           // cycles spent on the reset, or on loading the state
};

}  // namespace fpusim::host

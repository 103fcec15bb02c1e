// The in-order host core, as far as the FPU can tell: it offers FP instructions, supplies integer operands and load
// data from the records, and takes the results.
#pragma once

#include <exception>

#include "host/simple/host_timing.hpp"
#include "host/simple/ledger.hpp"
#include "host/simple/stress.hpp"
#include "host/simple/window.hpp"

namespace fpusim::pipeline {

// What a host puts on the FPU's pins for a record, and to set fcsr.
IssueRequest request_of(const isa::Record& record, int xlen);
LoadData load_of(const isa::Record& load);
IssueRequest fcsr_write(std::uint8_t fcsr);

class HostCore : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  HostPins pins;

  SC_HAS_PROCESS(HostCore);
  HostCore(const sc_core::sc_module_name& name, const Design& design, isa::Source& source, Observers observers,
           const std::optional<Stress>& stress);

  // Pauses the simulation; conclude() will throw this.
  void abort(std::exception_ptr failure);

  // After the simulation has paused: hands over the last events, and gives the cycles taken.
  std::uint64_t conclude();

  const Ledger& ledger() const { return ledger_; }
  // The instruction on offer in a lane, if any.
  std::optional<Ledger::Entry> offered(int lane) const;

 private:
  enum class Phase { reset, issuing, draining, loading_state, finished };

  void clock_edge();
  bool is_frozen() const;
  void sample();
  void retire(int lane, const IssueReply& reply);
  void next_instruction();
  void advance_phase();
  void drive_pins();
  IssueRequest request_for(int lane);
  void drive_load();
  bool accepts_results();

  Design design_;
  Rules rules_;
  HostTiming timing_;
  Window window_;
  Ledger ledger_;
  std::optional<Stress> stress_;
  Random random_;
  LateLoads late_loads_;
  bool load_must_advance_ = false;  // the cycle that begins has load data which must not meet a freeze
  int refusal_percent_ = 0;
  std::exception_ptr failure_;

  Phase phase_ = Phase::reset;
  std::uint64_t cycle_ = 0;
  std::uint64_t frozen_cycles_ = 0;
  std::uint64_t resume_at_ = 0;  // when the oldest instruction may be offered, or the FPU has drained
  int lanes_ = 0;                // how many instructions are on offer in this cycle, the host's own too
  isa::FpState state_;
  int state_step_ = 0;
};

}  // namespace fpusim::pipeline

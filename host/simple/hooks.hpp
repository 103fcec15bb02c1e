// What a checker or a testbench may attach to the SystemC host core. The core runs with neither.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "pipeline/systemc/pins.hpp"

namespace fpusim::host {

// Watches what passes between the core and the FPU. An exception from it ends the run.
class Monitor {
 public:
  virtual ~Monitor() = default;

  // The FPU took, or refused as illegal, the run's instruction `number` in the present cycle.
  virtual void on_issue(const isa::Record& record, std::uint64_t number, int slot, const pipeline::IssueReply& reply,
                        int latency) = 0;
  // The FPU took the write to fcsr by which the core sets a new state. That instruction is not the program's.
  virtual void on_fcsr_setup(const pipeline::IssueReply& reply) = 0;
  // Ends each cycle in which the FPU is not frozen.
  virtual void on_cycle_end(const pipeline::HostPins& pins) = 0;
};

// What the core drives in one cycle.
struct CoreOutputs {
  std::array<pipeline::IssueRequest, pipeline::max_issue_width> issue;
  pipeline::LoadData load;
  bool result_ready = true;
};

// Changes what the core drives, within the FPU's protocol.
class Disturber {
 public:
  virtual ~Disturber() = default;

  // Whether the disturber, and not the core, will deliver the data of this load, the run's instruction `number`.
  virtual bool takes_load(const pipeline::LoadData& load, std::uint64_t number) = 0;
  virtual bool owes_loads() const = 0;

  // Changes the outputs for the next cycle. `offered` has the record on offer in each slot that has one. The core's
  // own load data must not meet a refusal: without a bypass, a frozen cycle would make the data readable too early.
  virtual void disturb(CoreOutputs& outputs, std::span<const isa::Record> offered) = 0;
  // The same after a frozen cycle. `outputs` are those of that cycle, and their requests must stay.
  virtual void disturb_frozen(CoreOutputs& outputs) = 0;
};

}  // namespace fpusim::host

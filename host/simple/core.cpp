#include "host/simple/core.hpp"

#include "pipeline/stages/request.hpp"

namespace fpusim::host {

namespace {

// Clears the bits above the format's width: boxing the value is the FPU's job.
LoadData unboxed(LoadData load) {
  load.value = isa::low_bits(load.value, isa::info(static_cast<isa::FpFormat>(load.format)).width());
  return load;
}

}  // namespace

IssueRequest request_of(const isa::Record& record, int xlen) {
  const isa::Instruction& instruction = record.instruction;
  const auto integer = [&](isa::Register source, int index) {
    return source == 0 || isa::is_fp(source) ? 0 : static_cast<std::uint64_t>(record.operands[index]);
  };
  const std::uint32_t word =
      isa::length_of(instruction.word) == 4 ? instruction.word : isa::expand(instruction.word, xlen);
  return {true, record.unknown, word, integer(instruction.rs1, 0), integer(instruction.rs2, 1)};
}

LoadData load_of(const isa::Record& load) {
  const isa::Instruction& instruction = load.instruction;
  return {true, static_cast<std::uint8_t>(instruction.rd - isa::first_fp_register),
          static_cast<std::uint8_t>(instruction.format), load.result};
}

IssueRequest fcsr_write(std::uint8_t fcsr) {
  return {true, false, 0x00309073, fcsr, 0};  // csrrw x0, fcsr, x1
}

HostCore::HostCore(const sc_core::sc_module_name& name, const Design& design, isa::Source& source, Observers observers,
                   Monitor* monitor, Disturber* disturber)
    : sc_module(name),
      pins(design),
      design_(design),
      rules_(design),
      memory_(design, counters_),
      timing_(design),
      holders_(needs_of(observers).producers),
      fpu_bookings_(design),
      window_(source, observers, counters_),
      monitor_(monitor),
      disturber_(disturber) {
  SC_METHOD(clock_edge);
  sensitive << clock.pos();
  dont_initialize();
}

void HostCore::abort(std::exception_ptr failure) {
  if (!failure_) failure_ = std::move(failure);
  phase_ = Phase::finished;
  sc_core::sc_pause();
}

void HostCore::conclude() {
  if (!failure_) return window_.flush();
  window_.flush_cut_short();
  std::rethrow_exception(failure_);
}

// An exception must not pass through the SystemC kernel, so it is kept for conclude().
void HostCore::clock_edge() try {
  if (phase_ == Phase::finished) return;
  if (phase_ == Phase::reset) {
    // The FPU resets at the first edge. Stay one more, so that a whole cycle of reset can be seen.
    if (state_step_++ == 0) return;
    pins.reset_n.write(true);
    next_instruction();
    choose_outputs();
  } else if (is_frozen()) {
    ++frozen_cycles_;
    window_.count_frozen_cycle();
    disturber_->disturb_frozen(outputs_);
  } else {
    sample();
    choose_outputs();
  }
  drive_pins();
} catch (...) {
  abort(std::current_exception());
}

// Only a disturber refuses a result.
bool HostCore::is_frozen() const {
  return !outputs_.result_ready && pipeline::has_output(pins);
}

// Reads the FPU's pins for the cycle that ends at this edge.
void HostCore::sample() {
  if (phase_ == Phase::loading_state) {
    if (monitor_ != nullptr) {
      if (state_step_ == 0) monitor_->on_fcsr_setup(pins.reply[0].read());
      monitor_->on_cycle_end(pins);
    }
    if (++state_step_ == static_cast<int>(state_.registers.size())) next_instruction();
    return;
  }
  int issued = 0;
  for (; issued < offered_; ++issued) {
    const IssueReply& reply = pins.reply[issued].read();
    if (!reply.ready && isa::goes_to_fpu(window_.peek(0)->instruction.kind)) break;
    issue(issued, reply);
  }
  if (issued == 0 && offered_ > 0) count_fpu_stall();
  if (monitor_ != nullptr) monitor_->on_cycle_end(pins);
  loads_due_[cycle_ % loads_due_.size()].valid = false;
  ++cycle_;
  if (issued > 0) next_instruction();
}

void HostCore::count_fpu_stall() {
  const Hazard hazard{pins.stall.read()};
  std::uint16_t producer = 0;
  if (holders_.enabled()) {
    const isa::Record& record = *window_.peek(0);
    // An early exit changes the cycle of the result, and so matters only to a wait for a port.
    const Rule rule = hazard == Hazard::write_port ? rules_.actual(record).rule : rules_[record.instruction];
    producer = holders_.distance_to(fpu_bookings_.awaited(hazard, record.instruction, rule, cycle_));
  }
  window_.log().add(window_.head(), 1, cause_of(hazard), producer);
}

void HostCore::issue(int slot, const IssueReply& reply) {
  const isa::Record& record = *window_.peek(0);
  const isa::Instruction& instruction = record.instruction;
  Rule rule = rules_[instruction];
  if (rule.unit != Unit::none && !reply.illegal) {
    // The pins tell of an early exit, but not of a stop at a zero remainder. The monitor sees when the result comes.
    const bool is_usual = reply.latency == rule.latency;
    if (!is_usual || rule.may_stop) rule = rules_.actual(record).rule;
    if (!is_usual) rule.latency = reply.latency;
  }
  if (isa::goes_to_fpu(instruction.kind)) {
    if (monitor_ != nullptr) monitor_->on_issue(record, window_.number(), slot, reply, rule.latency);
    const bool is_late =
        instruction.kind == isa::Kind::fp_load && !reply.illegal && !schedule_load(record, rule.latency);
    if (holders_.enabled() && is_late) fpu_bookings_.issue_late_load(instruction.rd, cycle_, holders_);
    if (holders_.enabled() && !is_late) fpu_bookings_.issue(instruction, rule, cycle_, holders_);
  }
  timing_.issue(record, cycle_, rule.latency, holders_);
  const Marks marks = memory_.serves(record) && !memory_.touch(record.address) ? marks::dcache_miss : Marks{};
  holders_.count_issue();
  window_.issue({cycle_, rule.latency, rule.interval, rule.unit, static_cast<std::uint8_t>(slot), marks});
}

// False if the disturber will deliver the data instead.
bool HostCore::schedule_load(const isa::Record& load, int latency) {
  const LoadData data = unboxed(load_of(load));
  if (disturber_ != nullptr && disturber_->takes_load(data, window_.number())) return false;
  loads_due_[(cycle_ + latency) % loads_due_.size()] = data;
  return true;
}

void HostCore::next_instruction() {
  offered_ = 0;
  window_.fill(design_.host.issue_width, timing_.cycle_count());
  if (const isa::Record* record = window_.peek(0)) {
    const Rule& rule = rules_[record->instruction];
    const bool waits = !timing_.allows(record->instruction, rule, cycle_);
    phase_ = Phase::issuing;
    resume_at_ =
        waits ? timing_.wait(record->instruction, rule, cycle_, window_.log(), window_.head(), holders_) : cycle_;
    if (memory_.would_miss(*record)) resume_at_ = timing_.wait_for_line(resume_at_, window_.log(), window_.head());
  } else {
    phase_ = Phase::draining;
    resume_at_ = timing_.drain(cycle_, window_.log(), window_.head(), holders_);
  }
}

void HostCore::advance_phase() {
  if (cycle_ < resume_at_) return;
  if (phase_ == Phase::issuing) {
    const isa::Record& first = *window_.peek(0);
    const isa::Record* second = design_.host.issue_width > 1 ? window_.peek(1) : nullptr;
    const bool pairs =
        second != nullptr && HostTiming::pairs(first.instruction, first.redirects, second->instruction) &&
        timing_.allows(second->instruction, rules_[second->instruction], cycle_) && !memory_.would_miss(*second);
    offered_ = pairs ? 2 : 1;
  } else if (phase_ == Phase::draining) {
    if (disturber_ != nullptr && disturber_->owes_loads()) {
      window_.log().add(window_.head(), 1, Cause::drain);
      resume_at_ = cycle_ + 1;
    } else if (const auto state = window_.take_state()) {
      // The state goes in through the load pins, one register a cycle. Those cycles are not counted.
      phase_ = Phase::loading_state;
      state_ = *state;
      state_step_ = 0;
    } else {
      abort(nullptr);
    }
  }
}

void HostCore::choose_outputs() {
  advance_phase();
  for (int slot = 0; slot < design_.host.issue_width; ++slot) {
    const bool offers = slot < offered_ && isa::goes_to_fpu(window_.peek(slot)->instruction.kind);
    outputs_.issue[slot] = offers ? request_of(*window_.peek(slot), design_.architecture.xlen) : IssueRequest{};
  }
  const LoadData& due = loads_due_[cycle_ % loads_due_.size()];
  outputs_.load = due.valid ? due : LoadData{};
  if (phase_ == Phase::loading_state) {
    if (state_step_ == 0) outputs_.issue[0] = fcsr_write(state_.fcsr);
    const auto format = static_cast<std::uint8_t>(pipeline::widest_format(design_.architecture));
    outputs_.load = unboxed({true, static_cast<std::uint8_t>(state_step_), format, state_.registers[state_step_]});
  }
  if (disturber_ != nullptr) disturber_->disturb(outputs_, offered());
}

void HostCore::drive_pins() {
  for (int slot = 0; slot < design_.host.issue_width; ++slot) pipeline::drive(pins.issue[slot], outputs_.issue[slot]);
  pipeline::drive(pins.load, outputs_.load);
  pipeline::drive(pins.result_ready, outputs_.result_ready);
  if (outputs_.load.valid) {
    fpu_bookings_.deliver_load(static_cast<isa::Register>(isa::first_fp_register + outputs_.load.rd), cycle_, holders_);
  }
}

}  // namespace fpusim::host

#include "host/simple/core.hpp"

#include "pipeline/stages/request.hpp"

namespace fpusim::pipeline {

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
                   const std::optional<Stress>& stress)
    : sc_module(name),
      pins(design),
      design_(design),
      rules_(design),
      timing_(design),
      window_(source, observers),
      stress_(stress),
      random_(stress ? stress->seed : 0) {
  SC_METHOD(clock_edge);
  sensitive << clock.pos();
  dont_initialize();
}

void HostCore::abort(std::exception_ptr failure) {
  if (!failure_) failure_ = std::move(failure);
  phase_ = Phase::finished;
  sc_core::sc_pause();
}

std::uint64_t HostCore::conclude() {
  const std::uint64_t cycles = cycle_ + frozen_cycles_;
  if (!failure_) {
    window_.flush();
    return cycles;
  }
  window_.flush_cut_short();
  try {
    std::rethrow_exception(failure_);
  } catch (Mismatch& mismatch) {
    if (mismatch.cycle == 0) mismatch.cycle = cycles;
    throw;
  }
}

std::optional<Ledger::Entry> HostCore::offered(int lane) const {
  if (lane >= lanes_) return std::nullopt;
  return Ledger::Entry{*window_.peek(lane), window_.number() + lane};
}

// An exception must not cross the kernel.
void HostCore::clock_edge() try {
  if (phase_ == Phase::finished) return;
  if (phase_ == Phase::reset) {
    // The FPU resets at the first edge. Stay one more, so that a whole cycle of reset can be seen.
    if (state_step_++ == 0) return;
    pins.reset_n.write(true);
    next_instruction();
    drive_pins();
  } else if (stress_ && is_frozen()) {
    ++frozen_cycles_;
    window_.count_frozen_cycle();
    // Some hosts freeze with the FPU, and so repeat their load data.
    if (!random_.one_in(3)) drive_load();
  } else {
    sample();
    drive_pins();
  }
  drive(pins.result_ready, accepts_results());
} catch (...) {
  abort(std::current_exception());
}

bool HostCore::accepts_results() {
  if (!stress_) return true;
  if (random_.one_in(500)) refusal_percent_ = random_.pick({0, 0, 5, 30, 80});
  return load_must_advance_ || !random_.percent(refusal_percent_);
}

bool HostCore::is_frozen() const {
  return (pins.result[0].read().valid || pins.store.read().valid) && !pins.result_ready.read();
}

// Takes in the cycle that ends at this edge.
void HostCore::sample() {
  if (phase_ == Phase::loading_state) {
    if (state_step_ == 0) ledger_.enter_uncounted(pins.reply[0].read());
    ledger_.settle(pins);
    if (++state_step_ == static_cast<int>(state_.registers.size())) next_instruction();
    return;
  }
  int issued = 0;
  for (; issued < lanes_; ++issued) {
    const IssueReply& reply = pins.reply[issued].read();
    if (!reply.ready && isa::goes_to_fpu(window_.peek(0)->instruction.kind)) break;
    retire(issued, reply);
  }
  if (issued == 0 && lanes_ > 0) window_.log().add(window_.head(), 1, static_cast<Cause>(pins.stall.read()));
  ledger_.settle(pins);
  ++cycle_;
  if (issued > 0) next_instruction();
}

void HostCore::retire(int lane, const IssueReply& reply) {
  const isa::Record& record = *window_.peek(0);
  Rule rule = rules_[record.instruction];
  if (rule.unit != Unit::none && !reply.illegal) {
    if (reply.latency != rule.latency) rule = rules_.early_exit();
    rule.latency = reply.latency;
  }
  if (isa::goes_to_fpu(record.instruction.kind)) ledger_.enter(record, window_.number(), lane, reply, rule.latency);
  if (stress_ && window_.number() >= stress_->late_loads_from && record.instruction.kind == isa::Kind::fp_load) {
    late_loads_.add(load_of(record));
  }
  timing_.issue(record, cycle_, rule.latency);
  window_.issue({cycle_, rule.latency, rule.interval, rule.unit, static_cast<std::uint8_t>(lane)});
}

void HostCore::next_instruction() {
  lanes_ = 0;
  window_.fill(design_.host.issue_width, timing_.cycle_count());
  if (const isa::Record* record = window_.peek(0)) {
    const Rule& rule = rules_[record->instruction];
    const bool waits = !timing_.allows(record->instruction, rule, cycle_);
    phase_ = Phase::issuing;
    resume_at_ = waits ? timing_.wait(record->instruction, rule, cycle_, window_.log(), window_.head()) : cycle_;
    resume_at_ = timing_.wait_for_line(*record, resume_at_, window_.log(), window_.head());
  } else {
    phase_ = Phase::draining;
    resume_at_ = window_.log().wait(window_.head(), cycle_, timing_.finished(), Cause::drain);
  }
}

void HostCore::advance_phase() {
  if (cycle_ < resume_at_) return;
  if (phase_ == Phase::issuing) {
    const isa::Record& first = *window_.peek(0);
    const isa::Record* second = design_.host.issue_width > 1 ? window_.peek(1) : nullptr;
    const bool pairs =
        second != nullptr && HostTiming::pairs(first.instruction, first.redirects, second->instruction) &&
        timing_.allows(second->instruction, rules_[second->instruction], cycle_) && !timing_.misses(*second);
    lanes_ = pairs ? 2 : 1;
  } else if (phase_ == Phase::draining) {
    if (!late_loads_.empty()) {
      resume_at_ = window_.log().wait(window_.head(), cycle_, cycle_ + 1, Cause::drain);
    } else if (const auto state = window_.take_state()) {
      // One register a cycle, outside the counted cycles.
      phase_ = Phase::loading_state;
      state_ = *state;
      state_step_ = 0;
    } else {
      abort(nullptr);
    }
  }
}

void HostCore::drive_pins() {
  advance_phase();
  for (int lane = 0; lane < design_.host.issue_width; ++lane) drive(pins.issue[lane], request_for(lane));
  drive_load();
}

IssueRequest HostCore::request_for(int lane) {
  const int xlen = design_.architecture.xlen;
  IssueRequest request;
  if (stress_) {
    request = {false, random_.one_in(2), static_cast<std::uint32_t>(random_.next()),
               static_cast<std::uint64_t>(random_.bits(xlen)), static_cast<std::uint64_t>(random_.bits(xlen))};
    // Junk that is nearly an FP instruction is the more likely to start something.
    if (random_.one_in(2)) request.instruction = (request.instruction & 0x1bffffff & ~0x7fU) | 0x53;
  }
  if (phase_ == Phase::loading_state && state_step_ == 0 && lane == 0) return fcsr_write(state_.fcsr);
  if (lane >= lanes_) return request;

  const isa::Record& record = *window_.peek(lane);
  if (!isa::goes_to_fpu(record.instruction.kind)) return request;
  IssueRequest offer = request_of(record, xlen);
  // The junk stays where the instruction has no integer operand.
  if (isa::is_fp(record.instruction.rs1)) offer.rs1 = request.rs1;
  if (record.instruction.rs2 == 0 || isa::is_fp(record.instruction.rs2)) offer.rs2 = request.rs2;
  return offer;
}

// Data that is on time never meets a freeze: without a bypass, that would make it a cycle early.
void HostCore::drive_load() {
  std::optional<LoadData> load;
  const Ledger::Entry* due = ledger_.load();
  if (phase_ == Phase::loading_state) {
    load = {true, static_cast<std::uint8_t>(state_step_),
            static_cast<std::uint8_t>(widest_format(design_.architecture)), state_.registers[state_step_]};
  } else if (due != nullptr && (!stress_ || due->number < stress_->late_loads_from)) {
    load = load_of(due->record);
  }
  load_must_advance_ = load.has_value();
  isa::Value junk = 0;
  if (stress_) {
    junk = random_.bits(design_.architecture.flen());
    if (!load) load = late_loads_.draw(random_);
    load_must_advance_ |= load && !stress_->loads_in_freezes;
  }
  if (load) {
    const isa::Value mask = isa::low_ones(isa::info(static_cast<isa::FpFormat>(load->format)).width());
    load->value = (load->value & mask) | (junk & ~mask);
  }
  drive(pins.load, load.value_or(LoadData{false, static_cast<std::uint8_t>(junk & 31),
                                          static_cast<std::uint8_t>(junk >> 5 & 7), junk}));
}

}  // namespace fpusim::pipeline

// The in-order host's use of the cluster, and of fcsr.
#include "host/in_order/in_order_host.hpp"

namespace fpusim::host {

using pipeline::FcsrOrder;
using pipeline::Hazard;

// It issues alone. It cannot pass the FP queue, whose instructions have yet to read the rounding mode.
InOrderHost::Execution InOrderHost::access_fcsr(const isa::Instruction& instruction, Clock& clock) {
  const bool writes = isa::writes_csr(instruction.word);
  const Hold& emptied = window_.emptied();
  clock.wait({first_idle_, Cause::fcsr});
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_to_write(instruction.rd, Writer::alu, keys_.fcsr_latency, clock);
  clock.wait(alu_);
  if (fp_queue_.exists()) clock.wait({fp_queue_.enter(clock.cycle()).cycle(), Cause::fcsr});
  if (keys_.fcsr_access == FcsrOrder::after_drain) clock.wait({emptied.until + 1, Cause::fcsr, emptied.producer});
  if (keys_.fcsr_access == FcsrOrder::after_results && pipeline::accesses_flags(instruction)) clock.wait(fp_results_);

  std::uint64_t start = clock.cycle();
  if (keys_.fcsr_access == FcsrOrder::at_commit) {
    start = std::max(start + 1, emptied.until);
    alu_ = {start + 1, Cause::fcsr, number_};
  }
  if (writes) pipeline_ = {start + 1 + keys_.fcsr_write_penalty, Cause::fcsr, number_};
  cluster_.read(number_, start);
  const Execution execution{start, keys_.fcsr_latency};
  registers_.note(instruction.rd, {execution.done, number_, Writer::alu, Cause::fcsr});
  return execution;
}

InOrderHost::Execution InOrderHost::compute(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  lookups_.tape_operands(record);
  int crossing = 0;
  for (const isa::Register source : {instruction.rs1, instruction.rs2}) {
    if (source == 0 || isa::is_fp(source)) continue;
    registers_.wait_for(source, clock);
    crossing = design_.host.from_integer_delay;
  }
  if (design_.architecture.zfinx) wait_for_shared_sources(instruction, clock);
  if (!isa::is_fp(instruction.rd)) {
    const int latency = rules_[instruction].latency + design_.host.to_integer_delay;
    registers_.wait_to_write(instruction.rd, Writer::fpu, latency, clock);
    registers_.wait_to_write(halves_.rd, Writer::fpu, latency, clock);
  }
  clock.wait(fp_queue_.room());

  const Hold crossed{clock.cycle() + crossing, Cause::integer_dependency};
  Clock queued = fp_queue_.enter(clock.cycle());
  Clock& waiting = fp_queue_.exists() ? queued : clock;
  waiting.wait(crossed);
  const Execution execution = start_in_cluster(record, waiting);
  if (fp_queue_.exists()) fp_queue_.leave(queued);
  if (keys_.to_integer_yields && !isa::gives_fp(instruction)) {
    spare_writes_.add(instruction.rd, number_, clock.cycle(), execution.done);
  }
  return execution;
}

// With Zfinx all operands are read before the FP queue, since younger integer instructions may overwrite them.
void InOrderHost::wait_for_shared_sources(const isa::Instruction& instruction, Clock& clock) const {
  registers_.wait_for(halves_.sources[0], clock);
  registers_.wait_for(halves_.sources[1], clock);
  if (addend_may_be_late_) return registers_.wait_for_addend(instruction.rs3, clock);
  registers_.wait_for(instruction.rs3, clock);
  registers_.wait_for(halves_.sources[2], clock);
}

InOrderHost::Execution InOrderHost::start_in_cluster(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const pipeline::Rule& usual = rules_[instruction];
  const bool writes_fp = isa::gives_fp(instruction);
  const bool divides = usual.unit == Unit::div;
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);
  registers_.wait_for_addend(instruction.rs3, clock);
  if (writes_fp) {
    registers_.wait_to_write(instruction.rd, Writer::fpu, divides ? pipeline::divide_overhead : usual.latency, clock);
  }
  wait_for_fp_divide(pipeline::Blocked::arithmetic, clock);
  if (divides && keys_.divide_waits_for_units) clock.retry(fp_pipelines_, replay_period_);

  // A divide's result takes no booked port: the host cannot know its cycle.
  const bool needs_port = writes_fp && !divides;
  const pipeline::Rule rule = offer_until_taken(record, needs_port, clock).rule;
  Execution execution{clock.cycle(), rule.latency, rule.interval, rule.unit};
  const std::uint64_t written = needs_port ? fp_ports_.first_free(execution.done) : execution.done;
  if (needs_port) fp_ports_.book(written, number_);
  const auto extend = [&](Hold& hold, std::uint64_t until, Cause cause) {
    if (until >= hold.until) hold = {until, cause, number_};
  };
  if (divides) extend(fp_divide_, execution.start + rule.interval, Cause::divider_busy);
  if (needs_port) extend(fp_pipelines_, written - 1, Cause::unit_busy);

  const bool is_interlocked = rule.latency <= keys_.fp_interlock;
  const int until_use = is_interlocked ? keys_.fp_interlock - rule.latency : keys_.fp_scoreboard_delay;
  execution.done = written + (writes_fp ? until_use : design_.host.to_integer_delay);
  extend(fp_results_, execution.done, Cause::fcsr);
  const Writer writer = divides ? Writer::fp_divider : Writer::fpu;
  // RegisterTimes adds the want of a bypass only to an FP register.
  const bool is_unbypassed = design_.architecture.zfinx && !design_.fpu.bypass;
  const RegisterTimes::Write write{execution.done + is_unbypassed, number_, writer, Cause::fp_dependency,
                                   rule.addend_lead};
  registers_.note(instruction.rd, write);
  if (halves_.rd != 0) registers_.note(halves_.rd, write);
  return execution;
}

// Without replays, a result waits in its unit for a port, and issue stops only when the unit's stages are full.
void InOrderHost::wait_for_fp_port(int latency, Clock& clock) const {
  if (replay_period_ != 0) return fp_ports_.wait_for(latency, replay_period_, clock);
  const std::uint64_t written = fp_ports_.first_free(clock.cycle() + latency);
  if (written > clock.cycle() + 2 * std::uint64_t(latency)) {
    clock.wait({written - 2 * std::uint64_t(latency), Cause::write_port});
  }
}

ClusterPort::Reply InOrderHost::offer_until_taken(const isa::Record& record, bool needs_port, Clock& clock) {
  // An operation that is serving the subnormal penalty must stay on offer, or the penalty would begin again.
  for (bool must_stay = false;;) {
    if (needs_port && !must_stay) wait_for_fp_port(rules_[record.instruction].latency, clock);
    const ClusterPort::Reply reply = cluster_.offer(record, number_, clock.cycle());
    if (reply.hazard == Hazard::none) return reply;
    must_stay = must_stay || reply.hazard == Hazard::subnormal;
    const auto holder = details_.producers ? cluster_.holder(reply) : std::nullopt;
    clock.wait({clock.cycle() + 1, cause_of(reply.hazard), holder.value_or(nobody)});
  }
}

}  // namespace fpusim::host

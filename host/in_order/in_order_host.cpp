#include "host/in_order/in_order_host.hpp"

#include <utility>

namespace fpusim::host {

using isa::Kind;

InOrderHost::InOrderHost(const Design& design, Details details, ClusterPort& cluster)
    : design_(design),
      details_(details),
      rules_(design),
      cluster_(cluster),
      lookups_(design, looked_up_),
      front_end_(design, lookups_, counters_),
      stores_(design.store_queue),
      registers_(design),
      window_(design.in_order),
      fp_queue_(design),
      spare_writes_(design.in_order),
      fp_ports_(design.in_order.fp_write_ports),
      alu_ports_(design.in_order.multiplier_port == pipeline::MultiplierPort::booked ? design.host.issue_width : 0) {}

Events InOrderHost::time(const isa::Batch& batch) {
  log_.clear();
  issues_.clear();
  times_.clear();
  if (batch.records.empty() || batch.state != nullptr) drain();
  if (batch.state != nullptr) cluster_.load_state(*batch.state);
  for (std::size_t index = 0; index < batch.records.size(); ++index) time_record(batch.records[index], index);
  cluster_.pass_to(next_clock(0).cycle(), number_);
  if (!details_.producers) log_.forget_producers();
  return {batch.records, issues_, log_.stalls(), times_, &((all_counters_ = counters_) += looked_up_)};
}

void InOrderHost::transfer(Snapshot& snapshot) {
  first_idle_ = snapshot.base + 1;
  snapshot.count_from(number_);
  snapshot.value(free_slots_);
  const bool has_multiplied = snapshot.fact(free_slots_ > 0 && last_multiply_ == snapshot.base);
  last_multiply_ = has_multiplied ? snapshot.base : UINT64_MAX;
  for (Hold* hold : {&pipeline_, &alu_, &branch_unit_, &memory_unit_, &fp_divide_, &fp_pipelines_, &fp_results_}) {
    snapshot.hold(*hold);
  }
  spare_writes_.transfer(snapshot);
  const bool may_be_delayed = !spare_writes_.is_empty();
  if (snapshot.hold(divider_, may_be_delayed ? most_delays_in_cycle : 0)) snapshot.number(divider_.producer);
  registers_.transfer(snapshot, may_be_delayed);
  if (design_.architecture.zfinx) forwarding_.transfer(snapshot);
  front_end_.transfer(snapshot);
  stores_.transfer(snapshot);
  window_.transfer(snapshot);
  fp_queue_.transfer(snapshot);
  fp_ports_.transfer(snapshot);
  alu_ports_.transfer(snapshot);
  cluster_.transfer(snapshot);
}

Clock InOrderHost::next_clock(std::size_t index) {
  return {first_idle_ - (free_slots_ > 0), first_idle_, log_, index, number_};
}

// The stall is charged to the first record of the batch.
void InOrderHost::drain() {
  free_slots_ = 0;
  Clock clock = next_clock(0);
  clock.wait(window_.emptied());
  first_idle_ = clock.cycle();
  cluster_.settle(first_idle_);
}

void InOrderHost::time_record(const isa::Record& record, std::size_t index) {
  const isa::Instruction& instruction = record.instruction;
  const FrontEnd::Fetched fetched = front_end_.fetch(record);
  // A replay fetches the instruction again, which takes a cycle more if it lies in two blocks.
  if (keys_.replay_penalty != 0) replay_period_ = keys_.replay_penalty + front_end_.straddles(record);
  Clock clock = next_clock(index);
  clock.wait({fetched.ready, fetched.cause, fetched.follows_jump ? number_ - 1 : nobody});
  clock.wait(window_.room());
  clock.wait(pipeline_);
  wait_for_fp_divide(pipeline::Blocked::everything, clock);
  if (isa::goes_to_fpu(instruction.kind) || design_.architecture.zfinx) cluster_.enter(record, number_);
  if (design_.architecture.zfinx) {
    halves_ = isa::upper_halves_of(instruction, design_.architecture);
    addend_may_be_late_ = forwarding_.pass(instruction, halves_, number_)[2].has_value();
  }

  const Execution execution = execute(record, clock);

  const std::uint64_t issued = clock.cycle();
  const bool is_first = issued >= first_idle_;
  const int slot = is_first ? 0 : design_.host.issue_width - free_slots_;
  free_slots_ = instruction.kind == Kind::fp_csr ? 0 : design_.host.issue_width - slot - 1;
  first_idle_ = issued + 1;
  front_end_.take(issued);
  if (clock.has_retried()) front_end_.empty_queue(issued);
  if (instruction.kind == Kind::branch) lookups_.resolve(record, execution.done - 1);
  if ((fetched.marks & marks::mispredicted) != 0) front_end_.redirect(std::max(issued, execution.done - 1));
  const std::uint64_t commit = window_.add(number_, execution.done);
  // Without a window, a store does not wait for older results.
  if (store_line_)
    stores_.commit(keys_.window != 0 ? commit : execution.done + 1, *std::exchange(store_line_, std::nullopt));

  issues_.push_back({execution.start, saturated_latency(execution.latency),
                     static_cast<std::uint16_t>(execution.interval), execution.unit, static_cast<std::uint8_t>(slot),
                     static_cast<Marks>(fetched.marks | execution.marks)});
  if (details_.times) times_.push_back({fetched.fetch, fp_queue_.exists() ? issued : fetched.ready, commit});
  ++number_;
}

InOrderHost::Execution InOrderHost::execute(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  switch (instruction.kind) {
    case Kind::alu:
    case Kind::system:
    case Kind::fp_illegal: return execute_in_alu(instruction, clock);
    case Kind::branch:
    case Kind::jump: return branch(instruction, clock);
    case Kind::read_cycle: clock.wait(window_.emptied()); return execute_in_alu(instruction, clock);
    case Kind::multiply:
    case Kind::divide: return multiply_or_divide(record, clock);
    case Kind::atomic: clock.wait({stores_.drained(), Cause::memory_order}); return load(record, clock);
    case Kind::load:
    case Kind::fp_load: return load(record, clock);
    case Kind::store:
    case Kind::fp_store: return store(record, clock);
    case Kind::fp_csr: return access_fcsr(instruction, clock);
    default: return compute(record, clock);
  }
}

}  // namespace fpusim::host

#include "host/in_order/in_order_host.hpp"

#include "host/parts/integer_units.hpp"

namespace fpusim::host {

using isa::Kind;
using pipeline::Blocked;

InOrderHost::InOrderHost(const Design& design, Details details, ClusterPort& cluster)
    : design_(design),
      details_(details),
      rules_(design),
      cluster_(cluster),
      memory_(design, counters_),
      front_end_(design, memory_, counters_),
      stores_(design.store_queue),
      registers_(design),
      window_(design.in_order),
      fp_queue_(design),
      fp_ports_(design.in_order.fp_write_ports),
      integer_ports_(design.in_order.multiplier_shares_alu ? design.host.issue_width : 0) {}

Events InOrderHost::time(const isa::Batch& batch) {
  log_.clear();
  issues_.clear();
  times_.clear();
  if (batch.records.empty() || batch.state != nullptr) drain();
  if (batch.state != nullptr) cluster_.load_state(*batch.state);
  for (std::size_t index = 0; index < batch.records.size(); ++index) time_record(batch.records[index], index);
  if (!details_.producers) log_.forget_producers();
  return {batch.records, issues_, log_.stalls(), times_, &counters_};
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
  Clock clock = next_clock(index);
  clock.wait({fetched.ready, fetched.cause, fetched.follows_jump ? number_ - 1 : nobody});
  clock.wait(window_.room());
  if (design_.in_order.divide_blocks == Blocked::everything) wait_for_fpu(clock, Blocked::everything);
  if (isa::goes_to_fpu(instruction.kind)) cluster_.enter(record, number_);

  const Execution execution = execute(record, clock);

  const std::uint64_t issued = clock.cycle();
  const bool is_first = issued >= first_idle_;
  const int slot = is_first ? 0 : design_.host.issue_width - free_slots_;
  free_slots_ = instruction.kind == Kind::fp_csr ? 0 : design_.host.issue_width - slot - 1;
  first_idle_ = issued + 1;
  front_end_.take(issued);
  if ((fetched.marks & marks::mispredicted) != 0) front_end_.redirect(issued);
  const std::uint64_t commit = window_.add(number_, execution.done);
  if (store_line_) stores_.commit(commit, *std::exchange(store_line_, std::nullopt));

  issues_.push_back({execution.start, saturated_latency(execution.latency),
                     static_cast<std::uint16_t>(execution.interval), execution.unit, static_cast<std::uint8_t>(slot),
                     static_cast<Marks>(fetched.marks | execution.marks)});
  if (details_.times) times_.push_back({fetched.fetch, fp_queue_.exists() ? issued : fetched.ready, commit});
  ++number_;
}

InOrderHost::Execution InOrderHost::execute(const isa::Record& record, Clock& clock) {
  switch (record.instruction.kind) {
    case Kind::alu:
    case Kind::system:
    case Kind::fp_illegal: return execute_alu(record, clock);
    case Kind::branch:
    case Kind::jump: {
      clock.wait(branch_unit_);
      const Execution execution = execute_alu(record, clock);
      branch_unit_ = {execution.done, Cause::unit_busy, number_};
      return execution;
    }
    case Kind::read_cycle: clock.wait(window_.emptied()); return execute_alu(record, clock);
    case Kind::multiply:
    case Kind::divide: return multiply_or_divide(record, clock);
    case Kind::atomic: clock.wait({stores_.drained(), Cause::memory_order}); return load(record, clock);
    case Kind::load:
    case Kind::fp_load: return load(record, clock);
    case Kind::store:
    case Kind::fp_store: return store(record, clock);
    case Kind::fp_csr: return access_fcsr(record, clock);
    default: return compute(record, clock);
  }
}

InOrderHost::Execution InOrderHost::execute_alu(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);
  registers_.wait_to_write(instruction.rd, 1, clock);
  clock.wait(alu_);
  integer_ports_.wait_for(1, 0, clock);
  const Execution execution{clock.cycle()};
  integer_ports_.book(execution.done, number_);
  registers_.note(instruction.rd, {.cycle = execution.done, .cause = Cause::integer_dependency, .writer = number_});
  return execution;
}

InOrderHost::Execution InOrderHost::multiply_or_divide(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const bool divides = instruction.kind == Kind::divide;
  // A multiplier that iterates is the divider too.
  const bool iterates = divides || design_.host.multiply_bits_per_cycle != 0;
  const int latency = divides ? divide_latency(design_, record) : multiply_latency(design_, record);
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);
  clock.wait(multiplier_);
  if (iterates) clock.wait(divider_);
  clock.wait(alu_);
  registers_.wait_to_write(instruction.rd, latency, clock);
  integer_ports_.wait_for(latency, 0, clock);

  const Execution execution{clock.cycle(), latency, iterates ? latency : 1};
  integer_ports_.book(execution.done, number_);
  multiplier_ = {execution.start + 1, Cause::integer_dependency, number_};
  if (iterates) divider_ = {execution.done, Cause::integer_dependency, number_};
  if (iterates && design_.in_order.multiplier_shares_alu) alu_ = divider_;
  registers_.note(instruction.rd, {.cycle = execution.done, .cause = Cause::integer_dependency, .writer = number_});
  return execution;
}

// It issues alone. It cannot pass the FP queue, whose instructions have yet to read the rounding mode.
InOrderHost::Execution InOrderHost::access_fcsr(const isa::Record& record, Clock& clock) {
  clock.wait({first_idle_, Cause::fcsr});
  if (pipeline::accesses_flags(record.instruction)) clock.wait(fp_results_);
  if (fp_queue_.exists()) clock.wait({fp_queue_.enter(clock.cycle()).cycle(), Cause::fcsr});
  const Execution execution = execute_alu(record, clock);
  cluster_.read(number_, execution.start);
  return execution;
}

void InOrderHost::wait_for_fpu(Clock& clock, Blocked reason) const {
  if (design_.in_order.divide_blocks >= reason) clock.retry(fp_divide_, design_.in_order.replay_penalty);
}

InOrderHost::Execution InOrderHost::compute(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  bool has_integer_source = false;
  for (const isa::Register source : {instruction.rs1, instruction.rs2}) {
    if (source == 0 || isa::is_fp(source)) continue;
    registers_.wait_for(source, clock);
    has_integer_source = true;
  }
  if (!isa::is_fp(instruction.rd)) {
    registers_.wait_to_write(instruction.rd, rules_[instruction].latency + design_.host.to_integer_delay, clock);
  }
  clock.wait(fp_queue_.room());

  const Hold crossing{clock.cycle() + (has_integer_source ? design_.host.from_integer_delay : 0),
                      Cause::integer_dependency};
  if (!fp_queue_.exists()) {
    clock.wait(crossing);
    return start_in_cluster(record, clock);
  }
  Clock queued = fp_queue_.enter(clock.cycle());
  queued.wait(crossing);
  const Execution execution = start_in_cluster(record, queued);
  fp_queue_.leave(queued);
  return execution;
}

InOrderHost::Execution InOrderHost::start_in_cluster(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const pipeline::Rule& usual = rules_[instruction];
  const bool writes_fp = isa::is_fp(instruction.rd);
  const bool divides = usual.unit == Unit::div;
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);
  registers_.wait_for_addend(instruction.rs3, clock);
  if (writes_fp) registers_.wait_to_write(instruction.rd, divides ? pipeline::divide_overhead : usual.latency, clock);
  wait_for_fpu(clock, Blocked::arithmetic);

  // A divide's result takes no booked port: the host cannot know its cycle.
  const bool needs_port = writes_fp && !divides;
  ClusterPort::Reply reply;
  for (bool is_serving = false;;) {
    if (needs_port && !is_serving) fp_ports_.wait_for(usual.latency, design_.in_order.replay_penalty, clock);
    reply = cluster_.offer(record, number_, clock.cycle());
    if (reply.hazard == pipeline::Hazard::none) break;
    is_serving = is_serving || reply.hazard == pipeline::Hazard::subnormal;
    const auto holder = details_.producers ? cluster_.holder(reply) : std::nullopt;
    clock.wait({clock.cycle() + 1, cause_of(reply.hazard), holder.value_or(nobody)});
  }

  Execution execution{clock.cycle(), reply.rule.latency, reply.rule.interval, reply.rule.unit};
  if (needs_port) fp_ports_.book(execution.done, number_);
  if (divides && execution.done > fp_divide_.until) fp_divide_ = {execution.done, Cause::divider_busy, number_};
  if (execution.done >= fp_results_.until) fp_results_ = {execution.done + 1, Cause::fcsr, number_};
  if (!writes_fp) execution.done += design_.host.to_integer_delay;
  registers_.note(instruction.rd, {execution.done, Cause::fp_dependency, reply.rule.addend_lead, 0, number_});
  return execution;
}

Memory::Access InOrderHost::access_cache(const isa::Record& record, Clock& clock) {
  const Memory::Access access = memory_.access(record, clock.cycle());
  clock.wait({access.start, Cause::cache_miss});
  memory_unit_ = {access.start + 1, Cause::unit_busy, number_};
  return access;
}

InOrderHost::Execution InOrderHost::load(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const bool is_fp = instruction.kind == Kind::fp_load;
  const bool is_queued = is_fp && fp_queue_.exists();
  const bool needs_port = is_fp && design_.in_order.loads_share_ports;
  const int latency = load_latency(design_.host, instruction);
  const int replay_penalty = design_.in_order.replay_penalty;
  const auto wait_for_register = [&](Clock& waiting) {
    registers_.wait_to_write(instruction.rd, latency, waiting);
    if (is_fp) wait_for_fpu(waiting, Blocked::fp);
    if (needs_port) fp_ports_.wait_for(latency, replay_penalty, waiting);
  };
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);  // of an atomic
  clock.wait(memory_unit_);
  if (is_queued) clock.wait(fp_queue_.room());
  if (!is_queued) wait_for_register(clock);

  ++counters_[Counter::loads];
  const std::optional<StoreQueue::Match> match = stores_.match(record, number_, clock.cycle());
  const Hold older_store = match ? Hold{match->until, Cause::memory_order, match->number} : Hold{};
  if (match) ++counters_[match->forwards ? Counter::forwarded_loads : Counter::blocked_loads];
  if (replay_penalty != 0) clock.retry(older_store, replay_penalty);
  const Memory::Access access = access_cache(record, clock);
  // Without a replay, the load waits for the store within the memory unit, and holds up only other accesses.
  if (older_store.until > access.start) memory_unit_ = {older_store.until + 1, Cause::memory_order, match->number};

  std::uint64_t unmissed = std::max(access.start, older_store.until);
  if (is_queued) {
    Clock queued = fp_queue_.enter(clock.cycle());
    wait_for_register(queued);
    fp_queue_.leave(queued);
    unmissed = std::max(unmissed, queued.cycle());
  }
  if (needs_port) fp_ports_.book(unmissed + latency, number_);
  const bool forwards = match && match->forwards;
  const std::uint64_t begun = forwards ? unmissed : std::max(unmissed, access.line);
  const auto marks = static_cast<Marks>((access.missed ? marks::dcache_miss : 0) | (forwards ? marks::forwarded : 0));
  const Execution execution{access.start, static_cast<int>(begun + latency - access.start), 1, Unit::none, marks};
  const Cause cause = older_store.until > access.start ? Cause::memory_order : Cause::load_use;
  registers_.note(instruction.rd, {execution.done, cause, 0, saturated_latency(begun - unmissed), number_});
  return execution;
}

InOrderHost::Execution InOrderHost::store(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const bool is_fp = instruction.kind == Kind::fp_store;
  const bool is_queued = is_fp && fp_queue_.exists();
  const auto wait_for_data = [&](Clock& waiting) {
    if (!design_.store_queue.late_data) registers_.wait_for(instruction.rs2, waiting);
    if (is_fp) wait_for_fpu(waiting, Blocked::fp);
  };
  registers_.wait_for(instruction.rs1, clock);
  clock.wait(memory_unit_);
  if (is_queued) clock.wait(fp_queue_.room());
  if (!is_queued) wait_for_data(clock);
  clock.wait({stores_.oldest().left, Cause::store_queue_full, stores_.oldest().number});
  const Memory::Access access = access_cache(record, clock);

  std::uint64_t data = std::max(access.start, registers_.readable(instruction.rs2));
  if (is_queued) {
    Clock queued = fp_queue_.enter(clock.cycle());
    wait_for_data(queued);
    fp_queue_.leave(queued);
    data = std::max(data, queued.cycle());
  }
  if (is_fp) cluster_.read(number_, data);
  stores_.add(record, number_).data = data;
  store_line_ = access.line;
  ++counters_[Counter::stores];
  counters_[Counter::late_stores] += data > access.start;
  return {access.start, static_cast<int>(data + 1 - access.start), 1, Unit::none,
          access.missed ? marks::dcache_miss : Marks{}};
}

}  // namespace fpusim::host

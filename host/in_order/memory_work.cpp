// Loads and stores on the in-order host. Behind an FP queue, an FP access goes to the cache at its issue, and only its
// use of a register waits in the queue.
#include "host/in_order/in_order_host.hpp"

namespace fpusim::host {

Memory::Access InOrderHost::wait_for_cache(const Memory::Access& access, Clock& clock) {
  counters_[Counter::dcache_accesses] += design_.cache.size_kib != 0;
  clock.wait({access.start, Cause::cache_miss});
  memory_unit_ = {access.start + 1, Cause::unit_busy, number_};
  return access;
}

InOrderHost::Execution InOrderHost::load(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const bool is_fp = instruction.kind == isa::Kind::fp_load;
  const bool is_queued = is_fp && fp_queue_.exists();
  const bool needs_port = is_fp && keys_.loads_share_ports;
  const int latency = load_latency(design_.host, instruction);
  const auto wait_for_register = [&](Clock& waiting) {
    registers_.wait_to_write(instruction.rd, Writer::memory, latency, waiting);
    if (is_fp) wait_for_fp_divide(pipeline::Blocked::fp, waiting);
  };
  registers_.wait_for(instruction.rs1, clock);
  registers_.wait_for(instruction.rs2, clock);  // of an atomic
  clock.wait(memory_unit_);
  if (is_queued) clock.wait(fp_queue_.room());
  if (!is_queued) wait_for_register(clock);

  ++counters_[Counter::loads];
  std::optional<StoreQueue::Match> match;
  auto found = lookups_.load(record, clock.cycle(), stores_.under_way(clock.cycle()));
  if (const auto* older = std::get_if<OlderStore>(&found)) match = stores_.match(*older);
  const Hold older_store = match ? Hold{match->until, Cause::memory_order, match->number} : Hold{};
  if (match) ++counters_[match->forwards ? Counter::forwarded_loads : Counter::blocked_loads];
  if (replay_period_ != 0) clock.retry(older_store, replay_period_);
  if (match) found = lookups_.load(record, clock.cycle(), 0);
  const Memory::Access access = wait_for_cache(std::get<Memory::Access>(found), clock);
  if (!is_fp && design_.host.load_latency <= keys_.write_stage) take_alu_port(access.start);
  stores_.yield_to_load(access.start);
  // Without a replay, the load waits for the store within the memory unit, and holds up only other accesses.
  if (older_store.until > access.start) memory_unit_ = {older_store.until + 1, Cause::memory_order, match->number};

  std::uint64_t unmissed = std::max(access.start, older_store.until);
  if (is_queued) {
    Clock queued = fp_queue_.enter(clock.cycle());
    const std::uint64_t at_head = queued.cycle();
    wait_for_register(queued);
    fp_queue_.leave(queued);
    // A load whose register is not free stays in the memory unit, which learns of the change a cycle later.
    const bool was_held = queued.cycle() > at_head;
    unmissed = std::max(unmissed, queued.cycle() + was_held);
    if (was_held && unmissed >= memory_unit_.until) {
      memory_unit_ = {unmissed + 1, queued.last_hold().cause, queued.last_hold().producer};
    }
  }
  if (needs_port && fp_ports_.seize(unmissed + latency, number_)) registers_.hold_back_fpu(unmissed + latency);
  const bool forwards = match && match->forwards;
  const std::uint64_t begun = forwards ? unmissed : std::max(unmissed, access.line);
  const auto marks = static_cast<Marks>((access.missed ? marks::dcache_miss : 0) | (forwards ? marks::forwarded : 0));
  const Execution execution{access.start, static_cast<int>(begun + latency - access.start), 1, Unit::none, marks};
  const Cause cause = older_store.until > access.start ? Cause::memory_order : Cause::load_use;
  registers_.note(instruction.rd,
                  {execution.done, number_, Writer::memory, cause, 0, saturated_latency(begun - unmissed)});
  return execution;
}

InOrderHost::Execution InOrderHost::store(const isa::Record& record, Clock& clock) {
  const isa::Instruction& instruction = record.instruction;
  const bool is_fp = instruction.kind == isa::Kind::fp_store;
  const bool is_queued = is_fp && fp_queue_.exists();
  const auto wait_for_data = [&](Clock& waiting) {
    if (is_fp && !design_.store_queue.late_data) registers_.wait_for(instruction.rs2, waiting);
    if (!is_fp && (!design_.store_queue.late_data || keys_.integer_stores_wait)) {
      registers_.wait_for_late_operand(instruction.rs2, waiting);
    }
    if (is_fp) wait_for_fp_divide(pipeline::Blocked::fp, waiting);
  };
  registers_.wait_for(instruction.rs1, clock);
  clock.wait(memory_unit_);
  if (is_queued) clock.wait(fp_queue_.room());
  if (!is_queued) wait_for_data(clock);
  clock.wait({stores_.oldest().left, Cause::store_queue_full, stores_.oldest().number});
  const Memory::Access access = wait_for_cache(lookups_.store(record, clock.cycle()), clock);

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

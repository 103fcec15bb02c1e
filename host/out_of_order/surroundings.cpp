#include "host/out_of_order/surroundings.hpp"

namespace fpusim::host {

Surroundings::Surroundings(const Design& design, ClusterPort& cluster, const Backlog<isa::Record>& records)
    : design_(design),
      fetch_bytes_(design.fetch.bytes_for(design.host)),
      cluster_(cluster),
      records_(records),
      memory_(design, counters_),
      branches_(design.branch, counters_),
      rules_(design),
      multiply_divide_(design),
      accesses_(design, records, memory_, counters_),
      older_branches_(most_in_flight(design.out_of_order)) {}

// The rest of the timing follows from these two.
std::uint32_t Surroundings::time_operands(Occasion op) {
  const pipeline::Timing timing = rules_.actual(records_[op.number]);
  return 2U * timing.rule.latency + timing.held;
}

Steering Surroundings::steer(Occasion op) {
  older_branches_[op.number] = branches_.branch_count();
  fetched_blocks_ += op.detail;
  return branches_.steer(records_[op.number], fetched_blocks_, op.cycle);
}

bool Surroundings::pass_registers(Occasion op) {
  const isa::Instruction& instruction = records_[op.number].instruction;
  return forwarding_.pass(instruction, isa::upper_halves_of(instruction, design_.architecture), op.number)[2]
      .has_value();
}

void Surroundings::commit_store(Occasion store) {
  const bool is_fp = records_[store.number].instruction.kind == isa::Kind::fp_store;
  if (is_fp) cluster_.read(store.number, accesses_.data_taken(store.number));
  accesses_.commit_store(store.number, store.cycle);
}

IntegerAnswer Surroundings::time_integer(Occasion op) {
  const IntegerTiming timing = multiply_divide_.time(records_[op.number]);
  return {static_cast<std::uint16_t>(timing.latency), static_cast<std::uint16_t>(timing.interval), timing.iterates};
}

std::uint32_t Surroundings::time_to_restart(Occasion op) {
  const std::uint64_t restarted = accesses_.drained() + design_.out_of_order.restart_delay;
  return static_cast<std::uint32_t>(std::max(restarted, op.cycle) - op.cycle);
}

AtomicAnswer Surroundings::run_atomic(Occasion atomic) {
  ++counters_[Counter::loads];
  const Memory::Access access = memory_.access(records_[atomic.number], atomic.cycle);
  return {static_cast<std::uint32_t>(access.line - atomic.cycle), access.missed};
}

}  // namespace fpusim::host

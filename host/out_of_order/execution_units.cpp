#include "host/out_of_order/execution_units.hpp"

namespace fpusim::host {
namespace {

int move_latency(const Design& design, pipeline::Operation move) {
  return pipeline::latency_of(design, pipeline::unit_for(design, move), isa::FpFormat::f32);
}

Attempt wait_for_unit(InFlight& op, const Wait& unit) {
  op.blocked = unit.reason;
  return {Outcome::refused, unit.until};
}

Attempt stay(InFlight& op, AccessAnswer answer, std::uint64_t cycle) {
  const std::uint64_t store = answer.store() != 0 ? op.number - answer.store() : nobody;
  if (answer.cause() != Cause::none) op.blocked = {answer.cause(), store};
  op.parked_on = answer.notes(AccessAnswer::parked) ? store : nobody;
  return {answer.outcome(), cycle + answer.retry()};
}

}  // namespace

ExecutionUnits::ExecutionUnits(const Design& design, Details details, const Backlog<isa::Record>& records,
                               ReorderBuffer& window, ClusterPort& cluster, Dialogue& dialogue, CommitLog& log)
    : design_(design),
      names_holders_(details.producers),
      records_(records),
      window_(window),
      cluster_(cluster),
      dialogue_(dialogue),
      log_(log),
      access_depth_(access_depth(design.host)),
      move_in_latency_(move_latency(design, pipeline::Operation::move_from_integer)),
      move_out_latency_(move_latency(design, pipeline::Operation::move_to_integer)),
      fp_dividers_(design.div.count) {}

Attempt ExecutionUnits::issue_longer(InFlight& op, std::uint64_t cycle) {
  const Work work = op.work;
  if (work == Work::load) return issue_load(op, cycle);
  if (work == Work::store) return issue_store(op, cycle);
  if (work == Work::multiply || work == Work::divide) return multiply_or_divide(op, cycle);
  if (work == Work::auipc) {
    run_integer(op, cycle, design_.out_of_order.auipc_latency, design_.out_of_order.auipc_latency);
    return {};
  }
  if (op.plan.steps == 1 || work == Work::fp_convert) return offer(op, cycle);
  // The FPU converts in one operation, so a split conversion's move only takes time.
  run_fp(op, cycle, work == Work::fp_move ? move_in_latency_ : move_out_latency_);
  return {};
}

Attempt ExecutionUnits::issue_load(InFlight& load, std::uint64_t cycle) {
  if (load.older_loads - committed_loads_ >= static_cast<std::uint64_t>(design_.out_of_order.load_queue)) {
    load.blocked = Cause::window_full;
    return {Outcome::refused};
  }
  if (still_waits(load)) return {Outcome::refused};

  const AccessAnswer answer = dialogue_.ask<&Surroundings::issue_load>({load.number, cycle, load.plan.load_bytes});
  load.was_blocked |= answer.notes(AccessAnswer::blocked);
  if (answer.outcome() != Outcome::issued) return stay(load, answer, cycle);
  const std::uint64_t checked = cycle + answer.start() + access_depth_;
  const std::uint64_t begun = cycle + answer.start() + answer.wait();
  const std::uint64_t written = begun + load.plan.load_latency;
  log_.add_issue(load, cycle, saturated_latency(written - cycle), 1, Unit::none, answer.marks());
  load.set_result(written + load.plan.read_delay, begun > cycle ? Cause::cache_miss : Cause::load_use);
  load.flushes = answer.notes(AccessAnswer::flushes);
  load.finishes = std::max(written, checked);
  load.completes = design_.out_of_order.early_commit ? checked : load.finishes;
  return {};
}

// Whether the store that a parked load waits for can still not tell how long: it lacks its data, or has to leave first.
bool ExecutionUnits::still_waits(const InFlight& load) const {
  const std::uint64_t store = load.parked_on;
  return store != nobody && window_.holds(store) && (load.was_blocked || window_[store].lacks_data);
}

Attempt ExecutionUnits::issue_store(InFlight& store, std::uint64_t cycle) {
  const AccessAnswer answer = dialogue_.ask<&Surroundings::issue_store>({store.number, cycle});
  if (answer.outcome() != Outcome::issued) return stay(store, answer, cycle);
  store.completes = store.finishes = cycle + answer.start() + access_depth_;
  log_.add_issue(store, cycle, 1, 1, Unit::none, answer.marks());
  store.set_result(store.completes, Cause::cache_miss);
  store.flushes = answer.notes(AccessAnswer::flushes);
  return {};
}

Attempt ExecutionUnits::multiply_or_divide(InFlight& op, std::uint64_t cycle) {
  const IntegerAnswer timing = dialogue_.ask<&Surroundings::time_integer>({op.number, cycle});
  // A pipelined multiplier that takes two cycles for an instruction holds up the next one.
  Wait& unit = timing.iterates ? integer_divider_ : multiplier_;
  if (unit.until > cycle) return wait_for_unit(op, unit);
  if (timing.iterates || timing.interval > 1) unit = {cycle + timing.interval, {Cause::integer_dependency, op.number}};
  if (op.work == Work::divide) dialogue_.ask<&Surroundings::start_divide>({op.number, cycle});
  run_integer(op, cycle, timing.latency, timing.interval);
  return {};
}

Attempt ExecutionUnits::offer(InFlight& op, std::uint64_t cycle) {
  Wait* divider = op.work == Work::fp_divide ? &*std::ranges::min_element(fp_dividers_, {}, &Wait::until) : nullptr;
  if (divider != nullptr && divider->until > cycle) return wait_for_unit(op, *divider);

  if (op.plan.depends_on_operands) dialogue_.note_operands({op.number, cycle});
  const ClusterPort::Reply reply = cluster_.offer(records_[op.number], op.number, cycle);
  if (reply.hazard != pipeline::Hazard::none) {
    const auto holder = names_holders_ ? cluster_.holder(reply) : std::nullopt;
    return wait_for_unit(op, {cycle + 1, {cause_of(reply.hazard), holder.value_or(nobody)}});
  }
  const pipeline::Rule& rule = reply.rule;
  if (divider != nullptr) *divider = {cycle + rule.interval, {Cause::divider_busy, op.number}};
  log_.add_issue(op, cycle, rule.latency, rule.interval, rule.unit);
  op.result.addend_lead = rule.addend_lead;
  run_fp(op, cycle, rule.latency);
  return {};
}

// A result is on the FPU's pins during the cycle of its write, so the instruction finishes a cycle later.
void ExecutionUnits::run_fp(InFlight& op, std::uint64_t cycle, int latency) const {
  const bool is_last = op.step + 1 == op.plan.steps;
  const bool crosses = is_last && !isa::is_fp(op.plan.rd);
  const std::uint64_t readable = cycle + latency + (crosses ? design_.host.to_integer_delay : 0);
  const std::uint64_t written = crosses ? readable : std::max(readable, cycle + design_.out_of_order.fp_write_latency);
  op.set_result(readable + (is_last ? op.plan.read_delay : 0), Cause::fp_dependency);
  op.finishes = written + 1;
  op.completes = design_.out_of_order.early_commit ? cycle + 1 : written;
}

void ExecutionUnits::transfer(Snapshot& snapshot) {
  if (snapshot.restores()) squash();
  multiplier_.transfer(snapshot);
  integer_divider_.transfer(snapshot);
  // Of the dividers that are free, the next divide takes the one that has been so the longest. So their order matters.
  for (Wait& divider : fp_dividers_) {
    const auto is_earlier = [&](const Wait& other) { return other.until < divider.until; };
    const auto rank = snapshot.fact(std::ranges::count_if(fp_dividers_, is_earlier));
    divider.transfer(snapshot);
    if (snapshot.restores() && divider.until == snapshot.base) divider.until = rank;
  }
}

}  // namespace fpusim::host

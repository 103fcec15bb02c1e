#include "host/out_of_order/execution_units.hpp"

namespace fpusim::host {
namespace {

int move_latency(const Design& design, pipeline::Operation move) {
  return pipeline::latency_of(design, pipeline::unit_for(design, move), isa::FpFormat::f32);
}

Attempt wait_for_unit(InFlight& op, const Wait& unit) {
  op.blocked = unit.reason;
  return {Attempt::Outcome::refused, unit.until};
}

}  // namespace

ExecutionUnits::ExecutionUnits(const Design& design, Details details, ClusterPort& cluster)
    : design_(design),
      names_holders_(details.producers),
      cluster_(cluster),
      multiply_divide_(design),
      move_in_latency_(move_latency(design, pipeline::Operation::move_from_integer)),
      move_out_latency_(move_latency(design, pipeline::Operation::move_to_integer)),
      fp_dividers_(design.div.count) {}

Attempt ExecutionUnits::issue_longer(InFlight& op, std::uint64_t cycle) {
  const Work work = op.work;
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

Attempt ExecutionUnits::multiply_or_divide(InFlight& op, std::uint64_t cycle) {
  const IntegerTiming timing = multiply_divide_.time(*op.record);
  // A pipelined multiplier that takes two cycles for an instruction holds up the next one.
  Wait& unit = timing.iterates ? integer_divider_ : multiplier_;
  if (unit.until > cycle) return wait_for_unit(op, unit);
  if (timing.iterates || timing.interval > 1) unit = {cycle + timing.interval, {Cause::integer_dependency, op.number}};
  multiply_divide_.start(*op.record);
  run_integer(op, cycle, timing.latency, timing.interval);
  return {};
}

Attempt ExecutionUnits::offer(InFlight& op, std::uint64_t cycle) {
  Wait* divider = op.work == Work::fp_divide ? &*std::ranges::min_element(fp_dividers_, {}, &Wait::until) : nullptr;
  if (divider != nullptr && divider->until > cycle) return wait_for_unit(op, *divider);

  const ClusterPort::Reply reply = cluster_.offer(*op.record, op.number, cycle);
  if (reply.hazard != pipeline::Hazard::none) {
    const auto holder = names_holders_ ? cluster_.holder(reply) : std::nullopt;
    return wait_for_unit(op, {cycle + 1, {cause_of(reply.hazard), holder.value_or(nobody)}});
  }
  const pipeline::Rule& rule = reply.rule;
  if (divider != nullptr) *divider = {cycle + rule.interval, {Cause::divider_busy, op.number}};
  op.set_issue(cycle, rule.latency, rule.interval, rule.unit);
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

}  // namespace fpusim::host

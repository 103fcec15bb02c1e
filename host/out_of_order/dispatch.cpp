// The out-of-order core's last phase: from the front end, through renaming, into the reorder buffer and the queues.
#include "host/out_of_order/core.hpp"

namespace fpusim::host {

bool OutOfOrderCore::dispatch() {
  if (waits_for(resumes_)) return false;
  if (!free_.covers(awaited_room_) && !window_.is_empty()) return false;
  awaited_room_ = {};
  const Group group = admit_group();
  if (group.count == 0) return false;

  free_ -= group.room;
  queues_.take(group.queue_entries);
  InFlight* op = &window_[window_.next()];
  bool follows_move = false;
  bool may_loop = false;
  for (int left = group.count; left > 0; --left, op = op->next) {
    dispatch_one(*op, follows_move);
    follows_move |= op->plan.copied != 0;
    may_loop |= op->plan.may_loop;
  }
  may_have_looped_ = may_loop;
  window_.dispatch(group.count);
  fetcher_.take_until(window_.next(), cycle_);
  dispatch_wait_.until = 0;
  return true;
}

OutOfOrderCore::Group OutOfOrderCore::admit_group() {
  const std::uint64_t first = window_.next();
  const auto most = static_cast<int>(std::min<std::uint64_t>(group_size_, received_ - first));
  Group group;
  int vacancies = 0;  // in the group's last entry of the reorder buffer
  for (InFlight* op = &window_[first]; group.count < most; op = op->next) {
    if (first + group.count == window_.fetched()) fetch(*op);
    if (waits_for(op->arrival)) break;
    if (op->plan.runs_alone() && (group.count > 0 || !may_run_alone(*op))) break;

    Room room = group.room;
    room += op->plan.registers;
    op->joins_entry = op->plan.shares_entry && vacancies > 0;
    if (!op->joins_entry) {
      room += Room::entries(1);
      vacancies = op->plan.shares_entry ? core_.instructions_per_entry : 1;
    }
    --vacancies;
    if (!free_.covers(room)) {
      // Before the room is there, only a want of ports could cut the group off sooner, and so let it go.
      const bool has_ports = group.queue_entries.total() <= core_.queue_ports;
      group = cut_short(group);
      if (group.count == 0 && has_ports) awaited_room_ = room;
      break;
    }

    const IssueQueues::Admission admission = queues_.admit(*op, group.queue_entries);
    if (admission == IssueQueues::Admission::full) return cut_short(group);
    if (admission == IssueQueues::Admission::no_port) break;
    group.room = room;
    ++group.count;
    if (op->ends_group) break;
  }
  return group;
}

// What goes of a group whose next instruction finds no room. One that is too big for an empty machine must go in parts.
OutOfOrderCore::Group OutOfOrderCore::cut_short(const Group& group) {
  dispatch_wait_ = {not_yet, Cause::window_full};
  return core_.whole_groups && !window_.is_empty() ? Group{} : group;
}

void OutOfOrderCore::fetch(InFlight& op) {
  window_.fetch(op);
  const FrontEnd::Fetched fetched = fetcher_.fetch_instruction(op.number, cycle_);
  const isa::Record& record = records_[op.number];
  op.fetch = fetched.fetch;
  op.arrival = {fetched.ready, {fetched.cause, fetched.follows_jump ? op.number - 1 : nobody}};
  op.fetch_marks = fetched.marks;
  op.plan = plans_.of(record.instruction);
  op.ends_group = fetched.ends_group || op.is_mispredicted() || op.plan.runs_alone();
  if (!op.plan.enters_cluster) return;
  cluster_.enter(record, op.number);
  if (design_.architecture.zfinx)
    op.addend_may_be_late = dialogue_.ask<&Surroundings::pass_registers>({op.number, cycle_});
}

bool OutOfOrderCore::waits_for(const Wait& wait) {
  if (wait.until <= cycle_) return false;
  dispatch_wait_ = wait;
  return true;
}

[[gnu::noinline]] bool OutOfOrderCore::may_run_alone(const InFlight& op) {
  std::uint64_t restarted = not_yet;
  if (window_.is_empty()) {
    const std::uint64_t after_stores = cycle_ + dialogue_.ask<&Surroundings::time_to_restart>({op.number, cycle_});
    restarted = std::max(log_.emptied() + core_.restart_delay, after_stores);
  }
  return !waits_for({restarted, {cause_of_running_alone(op), log_.finished().producer}});
}

void OutOfOrderCore::dispatch_one(InFlight& op, bool follows_move) {
  const std::uint64_t cycle = cycle_;
  op.begin();
  // With the pipeline empty, one that runs alone needs no queue and issues in the next cycle.
  const std::uint64_t selectable = op.plan.runs_alone() ? cycle + 1 : queues_.enter(op, cycle);
  op.dispatched = cycle;
  op.selectable = {selectable, std::exchange(dispatch_wait_.reason, Cause::fetch)};
  op.operands = op.selectable;
  units_.note_dispatch(op);
  if (op.work == Work::load && core_.load_speculation == pipeline::LoadSpeculation::predicted)
    dialogue_.ask<&Surroundings::predict_dependence>({op.number, cycle});
  if (op.work == Work::store) dialogue_.ask<&Surroundings::dispatch_store>({op.number, cycle});
  read_sources(op, follows_move);
  renamer_.write(op);
  if (op.plan.runs_alone()) {
    run_alone(op);
  } else if (op.unknown_operands == 0) {
    calendar_.add(op, op.operands.until);
  }
  if (op.ends_group && (op.plan.runs_alone() || op.is_mispredicted())) resumes_ = {not_yet, {Cause::branch, op.number}};
}

void OutOfOrderCore::read_sources(InFlight& op, bool follows_move) {
  const auto read = [&](SourceKind source, isa::Register reg) {
    if (reg == 0) return;
    if (follows_move) reg = renamer_.past_move(reg, op, window_.next());
    if (const Result* value = renamer_.read(op, source, reg)) {
      deliver(op, source, *value);
    } else if (source != SourceKind::late_data) {
      ++op.unknown_operands;
    }
  };
  const Plan& plan = op.plan;
  read(SourceKind::rs1, plan.operands[0]);
  read(SourceKind::rs2, plan.operands[1]);
  read(SourceKind::addend, plan.operands[2]);
  read(SourceKind::late_data, plan.late_data);
  if (!design_.architecture.zfinx) return;
  read(SourceKind::upper_rs1, plan.halves.sources[0]);
  read(SourceKind::upper_rs2, plan.halves.sources[1]);
  read(SourceKind::upper_addend, plan.halves.sources[2]);
}

// What the cycles around the instruction count as. It is mispredicted if it traps.
Cause OutOfOrderCore::cause_of_running_alone(const InFlight& op) const {
  const isa::Kind kind = records_[op.number].instruction.kind;
  if (op.is_mispredicted()) return Cause::branch;
  if (kind == isa::Kind::atomic) return Cause::memory_order;
  return kind == isa::Kind::fp_csr ? Cause::fcsr : Cause::drain;
}

[[gnu::noinline]] void OutOfOrderCore::run_alone(InFlight& op) {
  const std::uint64_t start = op.selectable.until;
  const isa::Kind kind = records_[op.number].instruction.kind;
  std::uint64_t latency = core_.csr_latency;
  Marks marks = 0;
  if (kind == isa::Kind::atomic) {
    const AtomicAnswer answer = dialogue_.ask<&Surroundings::run_atomic>({op.number, start});
    latency = answer.line + op.plan.load_latency;
    marks = answer.missed != 0 ? marks::dcache_miss : 0;
  }
  if (kind == isa::Kind::fp_csr) cluster_.read(op.number, start);
  op.completes = op.finishes = start + latency;
  log_.add_issue(op, start, saturated_latency(latency), 1, Unit::none, marks);
  op.set_result(op.completes, cause_of_running_alone(op));
}

}  // namespace fpusim::host

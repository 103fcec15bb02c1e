// The out-of-order host's last phase: from the front end, through renaming, into the reorder buffer and the queues.
#include "host/out_of_order/out_of_order_host.hpp"

namespace fpusim::host {
namespace {

// What the cycles around an instruction that runs alone count as.
Cause cause_of_running_alone(const isa::Record& record) {
  if (record.redirects) return Cause::branch;
  if (record.instruction.kind == isa::Kind::atomic) return Cause::memory_order;
  return record.instruction.kind == isa::Kind::fp_csr ? Cause::fcsr : Cause::drain;
}

}  // namespace

bool OutOfOrderHost::dispatch() {
  if (waits_for(resumes_)) return false;
  if (!free_.covers(awaited_room_) && !window_.is_empty()) return false;
  awaited_room_ = {};
  const Group group = admit_group();
  if (group.count == 0) return false;

  free_ -= group.room;
  queues_.take(group.queue_entries);
  InFlight* op = &window_[window_.next()];
  bool follows_move = false;
  for (int left = group.count; left > 0; --left, op = op->next) {
    dispatch_one(*op, follows_move);
    follows_move |= op->plan.copied != 0;
  }
  window_.dispatch(group.count);
  dispatch_wait_.until = 0;
  return true;
}

OutOfOrderHost::Group OutOfOrderHost::admit_group() {
  const std::uint64_t first = window_.next();
  const auto most = static_cast<int>(std::min<std::uint64_t>(group_size_, end_ - first));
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
OutOfOrderHost::Group OutOfOrderHost::cut_short(const Group& group) {
  dispatch_wait_ = {not_yet, Cause::window_full};
  return core_.whole_groups && !window_.is_empty() ? Group{} : group;
}

void OutOfOrderHost::fetch(InFlight& op) {
  window_.fetch(op);
  const FrontEnd::Fetched fetched = front_end_.fetch(*op.record);
  op.fetch = fetched.fetch;
  op.arrival = {fetched.ready, {fetched.cause, fetched.follows_jump ? op.number - 1 : nobody}};
  op.older_branches = fetched.older_branches;
  op.fetch_marks = fetched.marks;
  op.plan = plans_.of(*op.record);
  op.ends_group = fetched.ends_group || op.is_mispredicted() || op.plan.runs_alone();
  if (!op.plan.enters_cluster) return;
  cluster_.enter(*op.record, op.number);
  if (design_.architecture.zfinx) {
    op.addend_may_be_late = forwarding_.pass(op.instruction(), op.plan.halves, op.number)[2].has_value();
  }
}

bool OutOfOrderHost::waits_for(const Wait& wait) {
  if (wait.until <= cycle_) return false;
  dispatch_wait_ = wait;
  return true;
}

[[gnu::noinline]] bool OutOfOrderHost::may_run_alone(const InFlight& op) {
  const std::uint64_t finished = std::max(log_.emptied(), accesses_.drained());
  const std::uint64_t restarted = window_.is_empty() ? finished + core_.restart_delay : not_yet;
  return !waits_for({restarted, {cause_of_running_alone(*op.record), log_.finished().producer}});
}

void OutOfOrderHost::dispatch_one(InFlight& op, bool follows_move) {
  const std::uint64_t cycle = cycle_;
  if (op.number == taken_) {
    front_end_.take(cycle);
    ++taken_;
  }
  // With the pipeline empty, one that runs alone needs no queue and issues in the next cycle.
  const std::uint64_t selectable = op.plan.runs_alone() ? cycle + 1 : queues_.enter(op, cycle);
  op.dispatched = cycle;
  op.selectable = {selectable, std::exchange(dispatch_wait_.reason, Cause::fetch)};
  op.operands.until = selectable;
  op.unknown_operands = 0;
  op.blocked = {};
  op.flushes = false;
  op.completes = not_yet;
  if (op.plan.is_access) accesses_.dispatch(op);
  read_sources(op, follows_move);
  renamer_.write(op);
  if (op.plan.runs_alone()) {
    run_alone(op);
  } else if (op.unknown_operands == 0) {
    calendar_.add(op, op.operands.until);
  }
  if (op.ends_group && (op.plan.runs_alone() || op.is_mispredicted())) resumes_ = {not_yet, {Cause::branch, op.number}};
}

void OutOfOrderHost::read_sources(InFlight& op, bool follows_move) {
  const auto read = [&](Source source, isa::Register reg) {
    if (reg == 0) return;
    if (follows_move) reg = renamer_.past_move(reg, op, window_.next());
    if (const Result* value = renamer_.read(op, source, reg)) {
      deliver(op, source, *value);
    } else if (source != Source::late_data) {
      ++op.unknown_operands;
    }
  };
  const Plan& plan = op.plan;
  read(Source::rs1, plan.operands[0]);
  read(Source::rs2, plan.operands[1]);
  read(Source::addend, plan.operands[2]);
  read(Source::late_data, plan.late_data);
  if (!design_.architecture.zfinx) return;
  read(Source::upper_rs1, plan.halves.sources[0]);
  read(Source::upper_rs2, plan.halves.sources[1]);
  read(Source::upper_addend, plan.halves.sources[2]);
}

[[gnu::noinline]] void OutOfOrderHost::run_alone(InFlight& op) {
  const isa::Record& record = *op.record;
  const std::uint64_t start = op.selectable.until;
  std::uint64_t written = start + core_.csr_latency;
  Marks marks = 0;
  if (record.instruction.kind == isa::Kind::atomic) {
    const Memory::Access access = lookups_.memory().access(record, start);
    written = access.line + load_latency(design_.host, record.instruction);
    marks = access.missed ? marks::dcache_miss : 0;
    ++counters_[Counter::loads];
  }
  if (record.instruction.kind == isa::Kind::fp_csr) cluster_.read(op.number, start);
  op.set_issue(start, saturated_latency(written - start), 1, Unit::none, marks);
  op.set_result(written, cause_of_running_alone(record));
  op.completes = op.finishes = written;
}

}  // namespace fpusim::host

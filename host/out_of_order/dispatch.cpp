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
  const int count = admit_group();
  for (int i = 0; i < count; ++i) dispatch_one(window_[window_.next()]);
  return count > 0;
}

// How many instructions are dispatched in this cycle. They have their entries in the issue queues afterwards.
int OutOfOrderHost::admit_group() {
  const auto most = static_cast<int>(std::min<std::uint64_t>(group_size_, end_ - window_.next()));
  ReorderBuffer::Claims entries;
  std::array<std::size_t, 2> registers{};
  for (int count = 0; count < most; ++count) {
    const std::uint64_t number = window_.next() + count;
    InFlight& op = number < window_.fetched() ? window_[number] : fetch_next();
    if (waits_for(op.arrival)) return count;
    if (op.plan.runs_alone() && (count > 0 || !may_run_alone(op))) return count;

    std::uint64_t room = std::max(window_.room_for(op, entries), renamer_.room_for(op.instruction().rd, registers));
    if (op.halves.rd != 0) room = std::max(room, renamer_.room_for(op.halves.rd, registers));
    if (room <= cycle_) {
      const IssueQueues::Admission admission = queues_.enter(op);
      if (admission == IssueQueues::Admission::no_port) return count;
      if (admission == IssueQueues::Admission::full) room = not_yet;
    }
    if (waits_for({room, Cause::window_full})) {
      // A group that is too big for an empty machine must go in parts.
      if (!core_.whole_groups || window_.is_empty()) return count;
      queues_.withdraw_group();
      return 0;
    }
    if (op.ends_group) return count + 1;
  }
  return most;
}

InFlight& OutOfOrderHost::fetch_next() {
  InFlight& op = window_.fetch();
  const FrontEnd::Fetched fetched = front_end_.fetch(*op.record);
  op.fetch = fetched.fetch;
  op.arrival = {fetched.ready, fetched.cause, fetched.follows_jump ? op.number - 1 : nobody};
  op.older_branches = fetched.older_branches;
  op.fetch_marks = fetched.marks;
  op.plan = plan_for(op.instruction(), core_);
  op.ends_group = fetched.ends_group || op.is_mispredicted() || op.plan.runs_alone();
  if (isa::goes_to_fpu(op.instruction().kind) || design_.architecture.zfinx) cluster_.enter(*op.record, op.number);
  if (design_.architecture.zfinx) {
    op.halves = isa::upper_halves_of(op.instruction(), design_.architecture);
    op.addend_may_be_late = forwarding_.pass(op.instruction(), op.halves, op.number)[2].has_value();
  }
  return op;
}

bool OutOfOrderHost::waits_for(const Hold& hold) {
  if (hold.until <= cycle_) return false;
  dispatch_wait_ = hold;
  return true;
}

bool OutOfOrderHost::may_run_alone(const InFlight& op) {
  const std::uint64_t finished = std::max(log_.emptied(), accesses_.drained());
  const std::uint64_t restarted = window_.is_empty() ? finished + core_.restart_delay : not_yet;
  return !waits_for({restarted, cause_of_running_alone(*op.record), log_.finished().producer});
}

void OutOfOrderHost::dispatch_one(InFlight& op) {
  if (op.number == taken_) {
    front_end_.take(cycle_);
    ++taken_;
  }
  static_cast<Progress&>(op) = no_progress_;
  op.dispatched = {cycle_, dispatch_wait_.cause, dispatch_wait_.producer};
  dispatch_wait_ = {.cause = Cause::fetch};
  if (op.plan.is_access()) accesses_.dispatch(op);
  read_sources(op);
  renamer_.write(op);
  window_.dispatch(op);
  if (op.plan.runs_alone()) {
    run_alone(op);
  } else {
    op.selectable = cycle_ + 1 + (op.bypasses_queue ? 0 : core_.queue_delay);
    if (op.unknown_operands == 0) queues_.wake(op, op.operands.until);
  }
  if (op.plan.runs_alone() || op.is_mispredicted()) resumes_ = {not_yet, Cause::branch, op.number};
}

void OutOfOrderHost::read_sources(InFlight& op) {
  const isa::Instruction& instruction = op.instruction();
  if (op.plan.is(Work::store)) {
    if (design_.store_queue.late_data) op.data_source = 1;
    if (!design_.store_queue.late_data || instruction.rs2 == 0) LoadStoreUnit::supply_data(op, 0);
  }
  op.crosses_from_integer = is_computed(instruction.kind) && !isa::is_fp(instruction.rs1);
  const auto read = [&](std::uint8_t first, const std::array<isa::Register, 3>& sources) {
    for (std::uint8_t source = first; source < first + 3; ++source) {
      isa::Register reg = sources[source - first];
      if (reg == 0) continue;
      if (core_.move_bypass) reg = renamer_.past_move(reg, cycle_, design_.architecture);
      if (const Result* value = renamer_.read(op, source, reg)) {
        deliver(op, source, *value);
      } else if (source != op.data_source) {
        ++op.unknown_operands;
      }
    }
  };
  read(0, {instruction.rs1, instruction.rs2, instruction.rs3});
  if (design_.architecture.zfinx) read(3, op.halves.sources);
}

// With the pipeline empty it needs no queue, and issues in the next cycle.
void OutOfOrderHost::run_alone(InFlight& op) {
  const isa::Record& record = *op.record;
  const std::uint64_t start = op.selectable = cycle_ + 1;
  std::uint64_t written = start + core_.csr_latency;
  Marks marks = 0;
  if (record.instruction.kind == isa::Kind::atomic) {
    const Memory::Access access = memory_.access(record, start);
    written = access.line + load_latency(design_.host, record.instruction);
    marks = access.missed ? marks::dcache_miss : 0;
    ++counters_[Counter::loads];
  }
  if (record.instruction.kind == isa::Kind::fp_csr) cluster_.read(op.number, start);
  op.issue = {start, saturated_latency(written - start), 1, Unit::none, 0, marks};
  op.result.readable = {written, cause_of_running_alone(record), op.number};
  op.completes = op.finishes = written;
}

}  // namespace fpusim::host

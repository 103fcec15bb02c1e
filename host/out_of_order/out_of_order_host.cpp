#include "host/out_of_order/out_of_order_host.hpp"

#include <stdexcept>

namespace fpusim::host {

OutOfOrderHost::OutOfOrderHost(const Design& design, Details details, ClusterPort& cluster)
    : design_(design),
      core_(design.out_of_order.filled_in(design.host)),
      group_size_(std::min(core_.dispatch_width, design.fetch.queue_for(design.host))),
      cluster_(cluster),
      memory_(design, counters_),
      front_end_(design, memory_, counters_),
      window_(core_),
      renamer_(core_, window_),
      queues_(core_, design.host, window_),
      units_(design, details, cluster),
      accesses_(design, core_, window_, memory_, counters_),
      log_(details) {}

Events OutOfOrderHost::time(const isa::Batch& batch) {
  const std::uint64_t first = window_.received();
  log_.begin_batch();
  window_.receive(batch.records);
  if (batch.records.empty() || batch.state != nullptr) {
    run_until_committed(first);
    log_.drain(first);
    cycle_ = log_.emptied();
    cluster_.settle(cycle_);
  }
  if (batch.state != nullptr) cluster_.load_state(*batch.state);

  // A cycle begins only if dispatch cannot run out of records in it, so that the cut into batches changes nothing.
  end_ = window_.received();
  while (window_.next() + core_.dispatch_width <= end_) step();
  if (batch.cycle_read_follows) run_until_committed(end_);
  cluster_.pass_to(cycle_, window_.oldest());
  return log_.events(window_.committed(), counters_);
}

void OutOfOrderHost::run_until_committed(std::uint64_t end) {
  end_ = end;
  while (window_.oldest() < end) step();
}

// What one phase frees or makes, an earlier phase sees in the next cycle.
[[gnu::flatten]] void OutOfOrderHost::step() {
  const bool has_committed = commit();
  const bool has_issued = issue();
  const bool has_dispatched = dispatch();
  cycle_ = has_committed || has_issued || has_dispatched ? cycle_ + 1 : next_change();
}

// After a cycle in which nothing moved, only the passing of time can move anything.
std::uint64_t OutOfOrderHost::next_change() {
  std::uint64_t next = queues_.next_change(cycle_);
  if (dispatch_wait_.until > cycle_) next = std::min(next, dispatch_wait_.until);
  const std::uint64_t completes = window_.is_empty() ? not_yet : window_.oldest_entry().slowest->completes;
  if (completes != not_yet) next = std::min(next, completes + 1);
  if (next == not_yet) throw std::logic_error("the out-of-order host waits for nothing that can happen");
  return next;
}

bool OutOfOrderHost::commit() {
  const std::uint64_t first = window_.oldest();
  for (int count = 0; count < core_.commit_width && !window_.is_empty(); ++count) {
    const ReorderBuffer::Entry entry = window_.oldest_entry();
    const InFlight& slowest = *entry.slowest;
    if (slowest.completes >= cycle_) break;
    log_.explain_wait(slowest, slowest.number - window_.oldest(), cycle_);
    for (std::uint64_t number = window_.oldest(); number < entry.end; ++number) commit_one(window_[number]);
    window_.commit(entry, cycle_);
    if (!slowest.flushes) continue;
    window_.squash();
    renamer_.squash();
    queues_.squash();
    accesses_.squash();
    cluster_.squash(window_.oldest());
    refetch_after(slowest, Cause::memory_order);
  }
  return window_.oldest() != first;
}

void OutOfOrderHost::commit_one(const InFlight& op) {
  log_.add(op, cycle_);
  renamer_.commit(op, cycle_);
  if (op.plan.runs_alone()) {
    refetch_after(op, op.result.readable.cause);
  } else if (op.is_mispredicted() && core_.recovery == pipeline::Recovery::at_commit) {
    const std::uint64_t restored = std::max(cycle_, log_.finished().until) + core_.restart_delay;
    resumes_ = {std::max(restored, op.issue.cycle + design_.host.branch_penalty), Cause::branch, op.number};
  }
  if (!op.plan.is_access()) return;
  if (op.instruction().kind == isa::Kind::fp_store) cluster_.read(op.number, op.access.entry->data);
  accesses_.commit(op, cycle_);
}

// FrontEnd counts the penalty up to an issue, which is a cycle after the dispatch.
void OutOfOrderHost::refetch_after(const InFlight& op, Cause cause) {
  if (op.flushes || op.plan.runs_alone()) front_end_.flush();
  front_end_.redirect(cycle_ - 1);
  resumes_ = dispatch_wait_ = {cycle_ + design_.host.branch_penalty, cause, op.number};
}

bool OutOfOrderHost::issue() {
  return queues_.select(cycle_, [this](InFlight& op) { return issue_one(op); });
}

Attempt OutOfOrderHost::issue_one(InFlight& op) {
  const Work work = op.work();
  const Attempt attempt = work == Work::load    ? accesses_.issue_load(op, cycle_)
                          : work == Work::store ? accesses_.issue_store(op, cycle_)
                                                : units_.issue(op, cycle_);
  if (attempt.outcome != Attempt::Outcome::issued) return attempt;

  if (op.step + 1 < op.plan.steps) {
    ++op.step;
    queues_.wake(op, std::exchange(op.result.readable, {not_yet}).until);
    op.completes = not_yet;
    return attempt;
  }
  publish(op);
  if (op.instruction().kind == isa::Kind::branch) front_end_.resolve(op.older_branches, cycle_);
  if (op.is_mispredicted()) {
    refetch_after(op, Cause::branch);
    if (core_.recovery == pipeline::Recovery::at_commit) resumes_.until = not_yet;
  }
  return attempt;
}

void OutOfOrderHost::publish(InFlight& op) {
  op.result.readable.producer = op.number;
  const bool shares_file = design_.architecture.zfinx && is_computed(op.instruction().kind);
  if (!design_.fpu.bypass && (isa::is_fp(op.instruction().rd) || shares_file)) ++op.result.readable.until;
  renamer_.publish(op, [&](InFlight& reader, int source) {
    deliver(reader, source, op.result);
    const bool is_operand = source != reader.data_source;
    if (is_operand && --reader.unknown_operands == 0) queues_.wake(reader, reader.operands.until);
  });
}

void OutOfOrderHost::deliver(InFlight& reader, int source, const Result& value) const {
  Hold ready = value.readable;
  if (source == reader.data_source) return LoadStoreUnit::supply_data(reader, ready.until);
  if ((source == 2 || source == 5) && reader.addend_may_be_late)
    ready.until -= std::min<std::uint64_t>(value.addend_lead, ready.until);
  if (reader.crosses_from_integer) ready.until += design_.host.from_integer_delay;
  if (ready.until > reader.operands.until) reader.operands = ready;
}

}  // namespace fpusim::host

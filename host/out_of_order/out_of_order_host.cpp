#include "host/out_of_order/out_of_order_host.hpp"

#include <stdexcept>

namespace fpusim::host {

OutOfOrderHost::OutOfOrderHost(const Design& design, Details details, ClusterPort& cluster)
    : design_(design),
      core_(design.out_of_order.filled_in(design.host)),
      group_size_(std::min(core_.dispatch_width, design.fetch.queue_for(design.host))),
      cluster_(cluster),
      lookups_(design, counters_),
      front_end_(design, lookups_, counters_),
      plans_(design),
      window_(core_),
      calendar_(window_.slots()),
      renamer_(window_),
      queues_(core_, design.host, window_, calendar_),
      units_(design, details, cluster),
      accesses_(design, core_, window_, lookups_.memory(), counters_),
      log_(details),
      // Of each file, as many registers as a program can name hold the committed values.
      free_(core_.reorder_buffer, core_.integer_registers - isa::first_fp_register,
            core_.fp_registers - isa::first_fp_register) {}

Events OutOfOrderHost::time(const isa::Batch& batch) {
  const std::uint64_t first = window_.received();
  window_.receive(batch.records);
  log_.begin_batch(window_.received() - window_.oldest());
  if (batch.records.empty() || batch.state != nullptr) {
    run_until(first, first);
    log_.drain(first);
    pass_to(log_.emptied());
    cluster_.settle(cycle_);
  }
  if (batch.state != nullptr) cluster_.load_state(*batch.state);

  // A cycle begins only if dispatch cannot run out of records in it, so that the cut into batches changes nothing.
  end_ = window_.received();
  run_until(end_ - std::min<std::uint64_t>(core_.dispatch_width - 1, end_), batch.cycle_read_follows ? end_ : 0);
  cluster_.pass_to(cycle_, window_.oldest());
  return log_.events(window_.committed(), counters_);
}

// Until so many instructions of the run have been dispatched, and so many have committed. What one phase frees or
// makes, an earlier phase sees in the next cycle.
[[gnu::flatten]] void OutOfOrderHost::run_until(std::uint64_t dispatched, std::uint64_t committed) {
  while (window_.next() < dispatched || window_.oldest() < committed) {
    free_what_is_due(cycle_);
    const bool has_committed = commit();
    const bool has_issued = issue();
    const bool has_dispatched = dispatch();
    cycle_ = has_committed || has_issued || has_dispatched ? cycle_ + 1 : next_change();
  }
}

// With an empty window.
void OutOfOrderHost::pass_to(std::uint64_t cycle) {
  for (std::uint64_t passed = cycle_; passed < std::min(cycle, cycle_ + Calendar::turn); ++passed) {
    free_what_is_due(passed);
  }
  cycle_ = cycle;
}

void OutOfOrderHost::free_what_is_due(std::uint64_t cycle) {
  const Calendar::Freed freed = calendar_.take_freed(cycle);
  free_ += freed.room;
  queues_.give_back(freed.queue_entries);
}

// After a cycle in which nothing moved, only the passing of time can move anything.
std::uint64_t OutOfOrderHost::next_change() {
  std::uint64_t next = dispatch_wait_.until > cycle_ ? dispatch_wait_.until : not_yet;
  if (!window_.is_empty()) {
    const std::uint64_t completes = window_.oldest_entry(window_[window_.oldest()]).slowest->completes;
    if (completes != not_yet) next = std::min(next, completes + 1);
  }
  next = calendar_.next_after(cycle_, next);
  if (next == not_yet) throw std::logic_error("the out-of-order host waits for nothing that can happen");
  return next;
}

bool OutOfOrderHost::commit() {
  const std::uint64_t cycle = cycle_;
  const InFlight* op = &window_[window_.oldest()];
  int entries = 0;
  int slot = 0;
  Room registers;
  while (entries < core_.commit_width && !window_.is_empty() && op->completes < cycle) {
    const ReorderBuffer::Entry entry = window_.oldest_entry(*op);
    const InFlight& slowest = *entry.slowest;
    if (slowest.completes >= cycle) break;
    if (entries++ == 0) log_.begin_cycle(slowest, slowest.number - op->number, cycle);
    for (const int end = slot + entry.count; slot != end; op = op->next) {
      registers += op->plan.registers;
      commit_one(*op, slot++);
    }
    window_.commit(entry);
    if (slowest.flushes) [[unlikely]] {
      squash_after(slowest);
    }
  }
  if (entries == 0) return false;
  calendar_.freed_in(cycle + 1).room += Room::entries(entries);
  calendar_.freed_in(cycle + core_.release_delay).room += registers;
  return true;
}

void OutOfOrderHost::commit_one(const InFlight& op, int slot) {
  log_.add(op, slot, cycle_);
  renamer_.commit(op);
  if (op.plan.is_access) {
    if (op.work == Work::store && op.instruction().kind == isa::Kind::fp_store) {
      cluster_.read(op.number, op.access.entry->data);
    }
    accesses_.commit(op, cycle_);
  }
  if (!op.ends_group) return;
  if (op.plan.runs_alone()) {
    refetch_after(op, op.result.readable.reason.cause());
  } else if (op.is_mispredicted() && core_.recovery == pipeline::Recovery::at_commit) {
    const std::uint64_t restored = std::max(cycle_, log_.finished().until) + core_.restart_delay;
    resumes_ = {std::max(restored, op.issue.cycle + design_.host.branch_penalty), {Cause::branch, op.number}};
  }
}

// What the younger instructions have taken is free at once.
[[gnu::noinline]] void OutOfOrderHost::squash_after(const InFlight& op) {
  for (std::uint64_t number = window_.oldest(); number < window_.next(); ++number) {
    free_ += window_[number].plan.registers;
    free_ += Room::entries(!window_[number].joins_entry);
  }
  queues_.squash(cycle_);
  window_.squash();
  renamer_.squash();
  accesses_.squash();
  cluster_.squash(window_.oldest());
  refetch_after(op, Cause::memory_order);
}

// FrontEnd counts the penalty up to an issue, which is a cycle after the dispatch.
[[gnu::noinline]] void OutOfOrderHost::refetch_after(const InFlight& op, Cause cause) {
  if (op.flushes || op.plan.runs_alone()) front_end_.flush();
  front_end_.redirect(cycle_ - 1);
  resumes_ = dispatch_wait_ = {cycle_ + design_.host.branch_penalty, {cause, op.number}};
}

bool OutOfOrderHost::issue() {
  const std::uint64_t cycle = cycle_;
  const auto attempt = [&](InFlight& op) {
    return op.work == Work::load    ? accesses_.issue_load(op, cycle)
           : op.work == Work::store ? accesses_.issue_store(op, cycle)
                                    : units_.issue(op, cycle);
  };
  return queues_.select(cycle, attempt, [this](InFlight& op) { finish_step(op); });
}

void OutOfOrderHost::finish_step(InFlight& op) {
  if (op.step + 1 < op.plan.steps) [[unlikely]] {
    queues_.advance(op, std::max(std::exchange(op.result.readable.until, not_yet), cycle_ + 1));
    op.completes = not_yet;
    return;
  }
  // A reader issues no earlier than the next cycle, whatever the lead of its addend.
  renamer_.publish(op, [&](InFlight& reader, Source source) {
    deliver(reader, source, op.result);
    if (source == Source::late_data || --reader.unknown_operands != 0) return;
    calendar_.add(reader, std::max(reader.operands.until, cycle_ + 1));
  });
  if (op.work == Work::branch && op.instruction().kind == isa::Kind::branch) {
    front_end_.resolve(op.older_branches, cycle_);
  }
  if (op.is_mispredicted()) {
    refetch_after(op, Cause::branch);
    if (core_.recovery == pipeline::Recovery::at_commit) resumes_.until = not_yet;
  }
}

void OutOfOrderHost::deliver(InFlight& reader, Source source, const Result& value) {
  std::uint64_t until = value.readable.until;
  if (source >= Source::addend) {
    if (source == Source::late_data) return LoadStoreUnit::supply_data(reader, until);
    if (reader.addend_may_be_late) until -= std::min<std::uint64_t>(value.addend_lead, until);
  }
  until += reader.plan.crossing_delay;
  if (until > reader.operands.until) reader.operands = {until, value.readable.reason};
}

}  // namespace fpusim::host

#include "host/out_of_order/core.hpp"

#include <stdexcept>

namespace fpusim::host {

OutOfOrderCore::OutOfOrderCore(const Design& design, Details details, const Backlog<isa::Record>& records,
                               ClusterPort& cluster, Dialogue& dialogue, CommitLog& log)
    : design_(design),
      core_(design.out_of_order),
      details_(details),
      group_size_(std::min(core_.dispatch_width, design.fetch.queue_for(design.host))),
      records_(records),
      cluster_(cluster),
      dialogue_(dialogue),
      log_(log),
      fetcher_(design, records, dialogue, log.counters()),
      plans_(design),
      window_(core_),
      calendar_(window_.slots()),
      renamer_(window_),
      queues_(core_, design.host, window_, calendar_),
      units_(design, details, records, window_, cluster, dialogue, log),
      // Of each file, as many registers as a program can name hold the committed values.
      free_(core_.reorder_buffer, core_.integer_registers - isa::first_fp_register,
            core_.fp_registers - isa::first_fp_register) {}

// What one phase frees or makes, an earlier phase sees in the next cycle.
[[gnu::flatten]] void OutOfOrderCore::run(Goal goal) {
  received_ = goal.received;
  while (window_.next() < goal.dispatched || window_.oldest() < goal.committed) {
    free_what_is_due(cycle_);
    const bool has_committed = commit();
    const bool has_issued = issue();
    const bool has_dispatched = dispatch();
    cycle_ = has_committed || has_issued || has_dispatched ? cycle_ + 1 : next_change();
  }
}

void OutOfOrderCore::pass_to(std::uint64_t cycle) {
  for (std::uint64_t passed = cycle_; passed < std::min(cycle, cycle_ + Calendar::turn); ++passed) {
    free_what_is_due(passed);
  }
  cycle_ = cycle;
}

void OutOfOrderCore::free_what_is_due(std::uint64_t cycle) {
  const Calendar::Freed freed = calendar_.take_freed(cycle);
  free_ += freed.room;
  queues_.give_back(freed.queue_entries);
}

// After a cycle in which nothing moved, only the passing of time can move anything.
std::uint64_t OutOfOrderCore::next_change() {
  std::uint64_t next = dispatch_wait_.until > cycle_ ? dispatch_wait_.until : not_yet;
  if (!window_.is_empty()) {
    const std::uint64_t completes = window_.oldest_entry(window_[window_.oldest()]).slowest->completes;
    if (completes != not_yet) next = std::min(next, completes + 1);
  }
  next = calendar_.next_after(cycle_, next);
  if (next == not_yet) throw std::logic_error("the out-of-order host waits for nothing that can happen");
  return next;
}

bool OutOfOrderCore::commit() {
  const std::uint64_t cycle = cycle_;
  const InFlight* op = &window_[window_.oldest()];
  int entries = 0;
  int slot = 0;
  Room registers;
  while (entries < core_.commit_width && !window_.is_empty() && op->completes < cycle) {
    const ReorderBuffer::Entry entry = window_.oldest_entry(*op);
    const InFlight& slowest = *entry.slowest;
    if (slowest.completes >= cycle) break;
    if (entries++ == 0) log_.begin_cycle(slowest, cycle);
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

void OutOfOrderCore::commit_one(const InFlight& op, int slot) {
  log_.add_commit(op, slot, cycle_);
  renamer_.commit(op);
  if (op.work == Work::load) {
    units_.commit_load();
    Counters& counters = log_.counters();
    ++counters[Counter::loads];
    counters[Counter::forwarded_loads] += (op.access_marks & marks::forwarded) != 0;
    counters[Counter::blocked_loads] += op.was_blocked;
  } else if (op.work == Work::store) {
    dialogue_.ask<&Surroundings::commit_store>({op.number, cycle_});
  }
  if (!op.ends_group) return;
  if (op.plan.runs_alone()) {
    refetch_after(op, op.result.readable.reason.cause());
  } else if (op.is_mispredicted() && core_.recovery == pipeline::Recovery::at_commit) {
    const std::uint64_t restored = std::max(cycle_, log_.finished().until) + core_.restart_delay;
    resumes_ = {std::max(restored, op.issued + design_.host.branch_penalty), {Cause::branch, op.number}};
  }
}

// What the younger instructions have taken is free at once.
[[gnu::noinline]] void OutOfOrderCore::squash_after(const InFlight& op) {
  for (std::uint64_t number = window_.oldest(); number < window_.next(); ++number) {
    free_ += window_[number].plan.registers;
    free_ += Room::entries(!window_[number].joins_entry);
  }
  const auto count = static_cast<int>(window_.next() - window_.oldest());
  dialogue_.ask<&Surroundings::squash>({window_.oldest(), cycle_, count});
  queues_.squash(cycle_);
  window_.squash();
  renamer_.squash();
  units_.squash();
  cluster_.squash(window_.oldest());
  ++log_.counters()[Counter::order_violations];
  refetch_after(op, Cause::memory_order);
}

[[gnu::noinline]] void OutOfOrderCore::refetch_after(const InFlight& op, Cause cause) {
  fetcher_.redirect(cycle_, op.flushes || op.plan.runs_alone());
  resumes_ = dispatch_wait_ = {cycle_ + design_.host.branch_penalty, {cause, op.number}};
}

bool OutOfOrderCore::issue() {
  const std::uint64_t cycle = cycle_;
  const auto attempt = [&](InFlight& op) { return units_.issue(op, cycle); };
  return queues_.select(cycle, attempt, [this](InFlight& op) { finish_step(op); });
}

void OutOfOrderCore::finish_step(InFlight& op) {
  if (op.step + 1 < op.plan.steps) [[unlikely]] {
    queues_.advance(op, std::max(std::exchange(op.result.readable.until, not_yet), cycle_ + 1));
    op.completes = not_yet;
    return;
  }
  // A reader issues no earlier than the next cycle, whatever the lead of its addend.
  renamer_.publish(op, [&](InFlight& reader, SourceKind source) {
    deliver(reader, source, op.result);
    if (source == SourceKind::late_data || --reader.unknown_operands != 0) return;
    calendar_.add(reader, std::max(reader.operands.until, cycle_ + 1));
  });
  if (op.plan.resolves) dialogue_.ask<&Surroundings::resolve>({op.number, cycle_});
  if (op.is_mispredicted()) {
    refetch_after(op, Cause::branch);
    if (core_.recovery == pipeline::Recovery::at_commit) resumes_.until = not_yet;
  }
}

void OutOfOrderCore::deliver(InFlight& reader, SourceKind source, const Result& value) {
  std::uint64_t until = value.readable.until;
  if (source >= SourceKind::addend) {
    if (source == SourceKind::late_data) {
      reader.lacks_data = false;
      return dialogue_.ask<&Surroundings::supply_data>({reader.number, std::max(until, cycle_ + 1)});
    }
    if (reader.addend_may_be_late) until -= std::min<std::uint64_t>(value.addend_lead, until);
  }
  until += reader.plan.crossing_delay;
  if (until > reader.operands.until) reader.operands = {until, value.readable.reason};
}

}  // namespace fpusim::host

// Saving and restoring the core. The snapshot's base is the cycle before the next.
#include "host/out_of_order/core.hpp"

namespace fpusim::host {

std::string OutOfOrderCore::save() {
  Snapshot snapshot{cycle_ - 1, details_.producers};
  transfer(snapshot, window_.oldest());
  return std::move(snapshot.bytes);
}

void OutOfOrderCore::restore(const char* saved, Position position) {
  cycle_ = position.cycle;
  Snapshot snapshot{cycle_ - 1, details_.producers, saved};
  transfer(snapshot, position.oldest);
}

[[gnu::flatten]] void OutOfOrderCore::transfer(Snapshot& snapshot, std::uint64_t oldest) {
  window_.transfer(snapshot, oldest);
  snapshot.count_from(window_.fetched());
  free_.transfer(snapshot);
  awaited_room_.transfer(snapshot);
  resumes_.transfer(snapshot);
  dispatch_wait_.until = 0;  // each cycle's dispatch finds that anew
  dispatch_wait_.reason.transfer(snapshot);

  std::uint64_t issued = oldest;
  while (!snapshot.restores() && issued < window_.next() && window_[issued].completes != not_yet) ++issued;
  const bool all_have_issued = snapshot.fact(issued == window_.next());
  log_.transfer(snapshot, all_have_issued);
  fetcher_.transfer(snapshot, window_.fetched());
  calendar_.transfer(snapshot, std::max(core_.release_delay, access_depth(design_.host)));
  renamer_.transfer(snapshot, design_.host.from_integer_delay);
  queues_.transfer(snapshot);
  units_.transfer(snapshot);
  cluster_.transfer(snapshot);
  cluster_.transfer_penalty(snapshot, oldest);

  for (std::uint64_t number = oldest; number < window_.fetched(); ++number) {
    transfer_fetch(snapshot, window_[number]);
    if (number < window_.next()) transfer_dispatch(snapshot, window_[number], all_have_issued);
  }
}

// The records are there for a restore too. The instruction is saved only to tell one state from another.
void OutOfOrderCore::transfer_fetch(Snapshot& snapshot, InFlight& op) {
  const isa::Instruction& instruction = records_[op.number].instruction;
  snapshot.distinguish_by(instruction);
  if (snapshot.restores()) op.plan = plans_.of(instruction);
  snapshot.value(op.ends_group);
  snapshot.value(op.fetch_marks);
  if (design_.architecture.zfinx) snapshot.value(op.addend_may_be_late);
  if (details_.times) snapshot.any_cycle(op.fetch);
  op.arrival.transfer(snapshot);
}

void OutOfOrderCore::transfer_dispatch(Snapshot& snapshot, InFlight& op, bool all_have_issued) {
  if (snapshot.restores()) {
    op.begin();
    renamer_.write(op);
    units_.note_dispatch(op);
  }
  const bool is_load = op.plan.works[0] == Work::load;
  snapshot.value(op.joins_entry);
  if (details_.times) snapshot.any_cycle(op.dispatched);
  if (op.plan.late_data != 0) snapshot.value(op.lacks_data);
  if (is_load) snapshot.value(op.was_blocked);

  if (snapshot.fact(op.completes == not_yet)) {
    transfer_waits(snapshot, op);
    renamer_.transfer_readers(snapshot, op);
    queues_.transfer_waiting(snapshot, op);
    if (is_load) snapshot.number(op.parked_on);
    if (op.step == 0 || op.plan.works[0] != Work::fp_convert) return;
    snapshot.any_cycle(op.issued);
    snapshot.value(op.result.addend_lead);
    return;
  }

  // One that could have committed in the last cycle will not be the reason for a stall.
  const bool may_explain_stall = snapshot.cycle(op.completes, 1);
  if (may_explain_stall) transfer_waits(snapshot, op);
  if (may_explain_stall || op.is_mispredicted()) snapshot.any_cycle(op.issued);
  Wait& readable = op.result.readable;
  if (snapshot.cycle(readable.until, design_.host.from_integer_delay) || may_explain_stall || op.plan.runs_alone()) {
    op.set_result(readable.until, snapshot.fact(readable.reason.cause()));
    snapshot.value(op.result.addend_lead);
  }
  CommitLog::transfer_finish(snapshot, op.finishes, all_have_issued);
  if (op.plan.is_access) snapshot.value(op.flushes);
  if (is_load) op.access_marks = snapshot.fact<Marks>(op.access_marks & marks::forwarded);
  // It is logged at its dispatch as issuing in the next cycle, and so may be in the next excerpt too.
  if (op.plan.runs_alone()) snapshot.value(op.access_marks);
}

void OutOfOrderCore::transfer_waits(Snapshot& snapshot, InFlight& op) const {
  const std::uint64_t margin = snapshot.base - log_.last_harmless_issue(op);
  op.selectable.transfer(snapshot, margin);
  op.operands.transfer(snapshot, margin);
  op.blocked.transfer(snapshot);
}

}  // namespace fpusim::host

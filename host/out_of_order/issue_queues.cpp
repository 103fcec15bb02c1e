#include "host/out_of_order/issue_queues.hpp"

#include <climits>

namespace fpusim::host {
namespace {

static_assert(pipeline::max_pipes == 8 && pipeline::max_issue_queues == 8, "the pipes are the bits of one word");

// The pipe of `others` that has the same rank as `pipe` has among `own`; none if there are too few.
Pipes counterpart(Pipes pipe, Pipes own, Pipes others) {
  for (Pipes lower = own & (pipe - 1); lower != 0; lower &= lower - 1) others &= others - 1;
  return others & (0 - others);
}

}  // namespace

IssueQueues::IssueQueues(const pipeline::OutOfOrder& core, const pipeline::Host& host, ReorderBuffer& window,
                         Calendar& calendar)
    : window_(window),
      calendar_(calendar),
      core_(core),
      issue_width_(host.issue_width),
      access_depth_(access_depth(host)),
      staying_(window.slots() / Calendar::slots_per_word) {
  for (int work = 0; work < pipeline::work_count; ++work) {
    Choices& choices = choices_[work];
    for (int pipe = 0; pipe < pipeline::max_issue_queues * pipeline::max_pipes; ++pipe) {
      const pipeline::WorkSet works = core.queues[pipe / pipeline::max_pipes].pipes[pipe % pipeline::max_pipes];
      choices.pipes |= Pipes{works >> work & 1} << pipe;
    }
    if (choices.pipes == 0) choices.pipes = pipes_for(Work::alu);  // only auipc may be left out
    for (std::uint8_t queue = 0; queue < pipeline::max_issue_queues; ++queue) {
      if ((choices.pipes & pipes_of(queue)) != 0) choices.queues[choices.count++] = queue;
    }
  }
}

IssueQueues::Admission IssueQueues::admit(InFlight& op, QueueCounts& claims) const {
  if (op.plan.steps == 1) [[likely]] {
    return admit_step(op, 0, claims);
  }
  QueueCounts with_steps = claims;
  for (int step = 0; step < op.plan.steps; ++step) {
    if (const Admission admission = admit_step(op, step, with_steps); admission != Admission::admitted)
      return admission;
  }
  claims = with_steps;
  return Admission::admitted;
}

IssueQueues::Admission IssueQueues::admit_step(InFlight& op, int step, QueueCounts& claims) const {
  const Choices& choices = choices_[static_cast<std::size_t>(op.plan.works[step])];
  const std::size_t queue = choices.count == 1                                  ? choices.queues[0]
                            : core_.steering == pipeline::QueueChoice::emptiest ? emptiest(choices, claims)
                                                                                : next_in_turn(choices, claims);
  const Admission admission = admission_to(queue, claims);
  if (admission == Admission::admitted) {
    op.queues[step] = static_cast<std::uint8_t>(queue);
    claims.add_one(queue);
  }
  return admission;
}

IssueQueues::Admission IssueQueues::admission_to(std::size_t queue, QueueCounts claims) const {
  if (claims[queue] == core_.queue_ports) return Admission::no_port;
  return held_[queue] + claims[queue] == core_.queues[queue].entries ? Admission::full : Admission::admitted;
}

// Of equals the first is chosen, as it is if none has room.
std::size_t IssueQueues::emptiest(const Choices& choices, QueueCounts claims) const {
  const auto fullness = [&](std::size_t queue) {
    return admission_to(queue, claims) == Admission::admitted ? held_[queue] + claims[queue] : INT_MAX;
  };
  return std::ranges::min(std::span{choices.queues.data(), choices.count}, {}, fullness);
}

// The turns begin anew in each cycle, which favours the first queue. So while that one holds two more than the next, it
// is passed over as if it had no port left.
std::size_t IssueQueues::next_in_turn(const Choices& choices, QueueCounts claims) const {
  std::size_t chosen = choices.queues[0];
  int fewest = held_[chosen] >= held_[choices.queues[1]] + 2 ? core_.queue_ports : claims[chosen];
  for (int choice = 1; fewest > 0 && choice < choices.count; ++choice) {
    const std::size_t queue = choices.queues[choice];
    if (claims[queue] >= fewest) continue;
    chosen = queue;
    fewest = claims[queue];
  }
  return chosen;
}

// A micro-op that finds none waiting in its queue bypasses that.
std::uint64_t IssueQueues::enter(InFlight& op, std::uint64_t cycle) {
  begin_step(op, 0);
  const bool bypasses = waiting_[op.queues[0]]++ == 0;
  if (op.plan.steps == 2) ++waiting_[op.queues[1]];
  return cycle + 1 + (bypasses ? 0 : core_.queue_delay);
}

void IssueQueues::begin_step(InFlight& op, int step) const {
  op.step = static_cast<std::uint8_t>(step);
  op.work = op.plan.works[step];
  op.pipes = pipes_for(op.work) & pipes_of(op.queues[step]);
}

void IssueQueues::leave(const InFlight& op, Pipes pipe, std::uint64_t cycle) {
  const std::size_t queue = std::countr_zero(pipe) / pipeline::max_pipes;
  --waiting_[queue];
  calendar_.freed_in(cycle + (op.plan.is_access ? access_depth_ : 1)).queue_entries.add_one(queue);
  if (op.work >= Work::fp_misc) held_over_ |= pipes_held_over(op, pipe);
}

Pipes IssueQueues::pipes_held_over(const InFlight& op, Pipes pipe) const {
  if (op.work == Work::auipc) return core_.auipc_latency > 1 ? pipe : 0;
  if (!core_.moves_borrow_pipes) return 0;
  // The value reaches the other register file by way of the pipe there that moves in the other direction.
  if (op.work == Work::fp_move) return counterpart(pipe, pipes_for(op.work), pipes_for(Work::fp_misc));
  return isa::is_fp(op.plan.rd) ? 0 : counterpart(pipe, pipes_for(op.work), pipes_for(Work::fp_move));
}

void IssueQueues::squash(std::uint64_t cycle) {
  held_ = QueueCounts::Wide{};
  waiting_ = {};
  std::ranges::fill(staying_, 0);
  for (std::uint64_t number = window_.oldest(); number < window_.next(); ++number) calendar_.remove(window_[number]);
  for (int later = 1; later <= access_depth_; ++later) calendar_.freed_in(cycle + later).queue_entries = {};
}

void IssueQueues::transfer(Snapshot& snapshot) {
  for (int queue = 0; queue < pipeline::max_issue_queues; ++queue) {
    held_[queue] = snapshot.fact(held_[queue]);
    snapshot.value(waiting_[queue]);
  }
  snapshot.value(held_over_);
  std::ranges::fill(staying_, 0);
}

void IssueQueues::transfer_waiting(Snapshot& snapshot, InFlight& op) {
  snapshot.value(op.step);
  for (int step = op.step; step < op.plan.steps; ++step) snapshot.value(op.queues[step]);
  begin_step(op, op.step);
  snapshot.value(op.unknown_operands);
  if (op.unknown_operands != 0) return;
  const std::uint64_t next_cycle = snapshot.base + 1;
  const std::uint64_t ready = next_cycle + snapshot.fact(std::max(op.ready, next_cycle) - next_cycle);
  calendar_.add(op, ready);
}

}  // namespace fpusim::host

#include "host/out_of_order/issue_queues.hpp"

namespace fpusim::host {
namespace {

static_assert(pipeline::max_pipes == 8 && pipeline::max_issue_queues == 8, "the pipes are the bits of one word");

// The pipe of `others` that has the same rank as `pipe` has among `own`; none if there are too few.
std::uint64_t counterpart(std::uint64_t pipe, std::uint64_t own, std::uint64_t others) {
  for (int rank = std::popcount(own & (pipe - 1)); rank > 0; --rank) others &= others - 1;
  return others & (0 - others);
}

}  // namespace

IssueQueues::IssueQueues(const pipeline::OutOfOrder& core, const pipeline::Host& host, ReorderBuffer& window)
    : window_(window), core_(core), issue_width_(host.issue_width), access_depth_(access_depth(host)) {
  for (int work = 0; work < pipeline::work_count; ++work) {
    for (int pipe = 0; pipe < pipeline::max_issue_queues * pipeline::max_pipes; ++pipe) {
      const pipeline::WorkSet works = core.queues[pipe / pipeline::max_pipes].pipes[pipe % pipeline::max_pipes];
      pipes_for_[work] |= Pipes{works >> work & 1} << pipe;
    }
    if (pipes_for_[work] == 0) pipes_for_[work] = pipes_for(Work::alu);  // only auipc may be left out
    for (std::uint8_t queue = 0; queue < pipeline::max_issue_queues; ++queue) {
      if ((pipes_for_[work] & pipes_of(queue)) != 0) queues_for_[work].push_back(queue);
    }
  }
}

IssueQueues::Admission IssueQueues::enter(InFlight& op) {
  for (int step = 0; step < op.plan.steps; ++step) {
    const std::size_t queue = choose_queue(op.plan.works[step]);
    if (const Admission admission = admission_to(queue); admission != Admission::entered) {
      if (step > 0) --entered_[op.queues[0]];
      return admission;
    }
    op.queues[step] = static_cast<std::uint8_t>(queue);
    if (step == 0) op.bypasses_queue = waiting_[queue] + entered_[queue] == 0;
    ++entered_[queue];
  }
  return Admission::entered;
}

IssueQueues::Admission IssueQueues::admission_to(std::size_t queue) const {
  if (entered_[queue] == core_.queue_ports) return Admission::no_port;
  return held_[queue] + entered_[queue] == core_.queues[queue].entries ? Admission::full : Admission::entered;
}

// Of the queues that have a pipe for the work, the one with the lowest rank, and the first of those.
std::size_t IssueQueues::choose_queue(Work work) const {
  const std::vector<std::uint8_t>& queues = queues_for_[static_cast<std::size_t>(work)];
  if (queues.size() == 1) return queues[0];
  constexpr int last = 2 * pipeline::max_queue_entries;
  const auto fullness = [&](std::size_t queue) {
    return admission_to(queue) == Admission::entered ? held_[queue] + entered_[queue] : last;
  };
  if (core_.steering == pipeline::QueueChoice::emptiest) return std::ranges::min(queues, {}, fullness);

  // The turns begin anew in each cycle, which favours the first queue. So that one is passed over while it holds two
  // more than the next.
  const bool is_unbalanced = held_[queues[0]] >= held_[queues[1]] + 2;
  const auto turn = [&](std::size_t queue) {
    if (entered_[queue] == core_.queue_ports) return last;
    return entered_[queue] + (is_unbalanced && queue == queues[0] ? core_.queue_ports : 0);
  };
  return std::ranges::min(queues, {}, turn);
}

void IssueQueues::begin_cycle(std::uint64_t cycle) {
  for (int queue = 0; queue < pipeline::max_issue_queues; ++queue) {
    held_[queue] = static_cast<std::uint16_t>(held_[queue] + entered_[queue] - left_[queue]);
    waiting_[queue] = static_cast<std::uint16_t>(waiting_[queue] + entered_[queue]);
  }
  entered_ = left_ = {};
  for (; !releases_.empty() && releases_.front().cycle <= cycle; releases_.pop_front())
    --held_[releases_.front().queue];

  for (const Candidate& woken : woken_) {
    candidates_.push_back(woken);
    auto place = candidates_.end() - 1;
    for (; place != candidates_.begin() && place[-1].number > woken.number; --place) *place = place[-1];
    *place = woken;
  }
  woken_.clear();
}

void IssueQueues::leave(Work work, const InFlight& op, std::size_t queue, Pipes pipe, std::uint64_t cycle) {
  --waiting_[queue];
  if (op.plan.is_access()) return releases_.push_back({cycle + access_depth_, queue});
  ++left_[queue];
  if (work == Work::auipc && core_.auipc_latency > 1) held_over_ |= pipe;
  if (!core_.moves_borrow_pipes) return;
  // The value reaches the other register file by way of the pipe there that moves in the other direction.
  if (work == Work::fp_move) held_over_ |= counterpart(pipe, pipes_for(work), pipes_for(Work::fp_misc));
  if (work == Work::fp_misc && !isa::is_fp(op.instruction().rd)) {
    held_over_ |= counterpart(pipe, pipes_for(work), pipes_for(Work::fp_move));
  }
}

std::uint64_t IssueQueues::next_change(std::uint64_t cycle) const {
  if (was_held_over_) return cycle + 1;
  std::uint64_t next = releases_.empty() ? not_yet : releases_.front().cycle;
  for (const Candidate& candidate : candidates_) {
    if (candidate.ready > cycle) next = std::min(next, candidate.ready);
  }
  return next;
}

void IssueQueues::squash() {
  held_ = entered_ = left_ = waiting_ = {};
  releases_.clear();
  candidates_.clear();
  woken_.clear();
}

}  // namespace fpusim::host

#include "host/out_of_order/issue_queues.hpp"

namespace fpusim::host {

IssueQueues::IssueQueues(const pipeline::OutOfOrder& core, int issue_width, ReorderBuffer& window)
    : window_(window), issue_width_(issue_width), ports_(core.queue_ports) {
  for (int queue = 0; queue < pipeline::max_issue_queues; ++queue) {
    queues_[queue].entries = core.queues[queue].entries;
    for (int pipe = 0; pipe < pipeline::max_pipes; ++pipe) {
      for (int work = 0; work < pipeline::work_count; ++work) {
        if ((core.queues[queue].pipes[pipe] >> work & 1) == 0) continue;
        queues_[queue].pipes_for[work] |= 1 << pipe;
        queues_for_[work] |= 1 << queue;
      }
    }
  }
}

bool IssueQueues::enter(InFlight& op) {
  for (int step = 0; step < op.plan.steps; ++step) {
    const int queue = choose_queue(op.plan.works[step]);
    if (queue < 0) {
      if (step > 0) --traffic_.entered[op.queues[0]];
      return false;
    }
    op.queues[step] = static_cast<std::uint8_t>(queue);
    ++traffic_.entered[queue];
  }
  return true;
}

// The emptiest queue that has a pipe for the work and room in this cycle, or -1.
int IssueQueues::choose_queue(Work work) const {
  int best = -1;
  int fewest = pipeline::max_queue_entries;
  for (unsigned rest = queues_for_[static_cast<std::size_t>(work)]; rest != 0; rest &= rest - 1) {
    const int queue = std::countr_zero(rest);
    const int held = queues_[queue].held + traffic_.entered[queue];
    if (held >= fewest || held == queues_[queue].entries || traffic_.entered[queue] == ports_) continue;
    best = queue;
    fewest = held;
  }
  return best;
}

// An entry is free in the cycle after its micro-op has issued.
void IssueQueues::begin_cycle() {
  for (int queue = 0; queue < pipeline::max_issue_queues; ++queue) {
    queues_[queue].held += traffic_.entered[queue] - traffic_.left[queue];
  }
  traffic_ = {};
  for (const Candidate& woken : woken_) {
    candidates_.push_back(woken);
    auto place = candidates_.end() - 1;
    for (; place != candidates_.begin() && place[-1].number > woken.number; --place) *place = place[-1];
    *place = woken;
  }
  woken_.clear();
}

std::uint64_t IssueQueues::next_ready(std::uint64_t cycle) const {
  std::uint64_t next = not_yet;
  for (const Candidate& candidate : candidates_) {
    if (candidate.ready > cycle) next = std::min(next, candidate.ready);
  }
  return next;
}

void IssueQueues::squash() {
  for (Queue& queue : queues_) queue.held = 0;
  traffic_ = {};
  candidates_.clear();
  woken_.clear();
}

}  // namespace fpusim::host

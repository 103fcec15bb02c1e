#include "host/out_of_order/out_of_order_host.hpp"

namespace fpusim::host {
namespace {

// Learning a stretch loses several times what recalling one gains, so it is paid for with credit, by the instruction.
// Without credit the core runs alone, which slowly earns enough for another try. A program that never repeats itself
// thus spends little of its time on learning.
constexpr std::int64_t credit_for_running = 1;
constexpr std::int64_t credit_for_recalling = 16;
constexpr std::int64_t cost_of_learning = 96;
constexpr std::int64_t credit_for_a_try = 4096 * cost_of_learning;
constexpr std::int64_t first_credit = 16 * credit_for_a_try;
constexpr std::int64_t most_credit = 128 * credit_for_a_try;

Design with_sizes(Design design) {
  design.out_of_order = design.out_of_order.filled_in(design.host);
  return design;
}

}  // namespace

OutOfOrderHost::OutOfOrderHost(const Design& design, Details details, ClusterPort& cluster, StretchLimits limits)
    : design_(with_sizes(design)),
      limits_(limits),
      cluster_(cluster),
      surroundings_(design_, cluster, records_),
      dialogue_(surroundings_),
      log_(details),
      core_(design_, details, records_, cluster, dialogue_, log_),
      credit_(first_credit) {}

Events OutOfOrderHost::time(const isa::Batch& batch) {
  const std::uint64_t oldest = position().oldest;
  const std::uint64_t first = records_.end();
  const std::size_t count = batch.records.size();
  std::copy_n(batch.records.data(), count, records_.extend(count, oldest));
  log_.begin_batch(count, oldest);
  if (batch.records.empty() || batch.state != nullptr) {
    commit_all(first);
    log_.drain(first);
    core_.pass_to(log_.emptied());
    cluster_.settle(log_.emptied());
  }
  if (batch.state != nullptr) cluster_.load_state(*batch.state);

  advance();
  if (batch.cycle_read_follows) commit_all(records_.end());
  cluster_.pass_to(position().cycle, position().oldest);
  return log_.events(records_.between(oldest, position().oldest), surroundings_.counters(), batch.records.empty());
}

void OutOfOrderHost::commit_all(std::uint64_t end) {
  leave_graph();
  core_.run({.received = end, .committed = end});
}

// A stretch begins only if it cannot run out of records, so that the cut into batches changes nothing. The core alone
// keeps as many back, so that its events are never ahead of those of a host that remembers, which checks it.
void OutOfOrderHost::advance() {
  const std::uint64_t kept_back = limits_.longest + design_.out_of_order.dispatch_width + Runs::longest;
  const std::uint64_t goal = records_.end() - std::min(kept_back, records_.end());
  const bool may_enter = credit_ >= credit_for_a_try && limits_.bytes != 0 && core_.can_save();
  if (node_ == nullptr && may_enter && core_.dispatched() < goal) enter_graph();
  while (node_ != nullptr && origin_.oldest + node_->dispatched < goal) {
    recall();
    if (credit_ < 0) leave_graph();
  }
  if (node_ == nullptr) {
    const std::uint64_t dispatched = core_.dispatched();
    core_.run({.received = records_.end(), .dispatched = goal});
    credit_ += credit_for_running * static_cast<std::int64_t>(core_.dispatched() - dispatched);
  }
  credit_ = std::min(credit_, most_credit);
}

// Goes from the present node to the next.
void OutOfOrderHost::recall() {
  if (node_->first == StretchGraph::nowhere) return learn(StretchGraph::nowhere);
  const Exchange& last = dialogue_.repeat(graph_[node_->first], origin_);
  if (last.repeat != nullptr) return learn(graph_.place_of(last));

  const StretchGraph::Stretch& stretch = graph_.ended_by(last);
  const std::uint64_t committed = stretch.events.committed;
  log_.repeat(stretch.events, origin_);
  origin_ = {origin_.oldest + committed, origin_.cycle + stretch.cycles};
  node_ = stretch.next;
  recalled_ += committed;
  credit_ += credit_for_recalling * static_cast<std::int64_t>(committed);
}

// `fork` is the exchange that has just had a new answer, if the stretch has begun.
void OutOfOrderHost::learn(StretchGraph::Place fork) {
  std::vector<Exchange> past;
  std::size_t shared = 0;
  if (fork != StretchGraph::nowhere) {
    past = graph_.way_to(fork);
    past.back().answer = dialogue_.new_answer();
    shared = past.size() - 1;
  }

  StretchGraph::Node& from = *node_;
  const Position start = origin_;
  const CommitLog::Bookmark bookmark = log_.bookmark(start);
  leave_graph();
  dialogue_.begin_recording(start, core_.fetched(), past);
  run_stretch();
  const std::span exchanges = dialogue_.end_recording();
  credit_ -= cost_of_learning * static_cast<std::int64_t>(core_.dispatched() - start.oldest - from.dispatched);

  const bool forgets = graph_.bytes() + surroundings_.runs().bytes() > limits_.bytes;
  if (forgets) {
    graph_.clear();
    surroundings_.runs() = {};
  }
  enter_graph();
  if (forgets) return;
  graph_.add(from,
             {.events = log_.excerpt(bookmark, origin_.oldest, core_.fetched()),
              .cycles = origin_.cycle - start.cycle,
              .next = node_,
              .fork = fork},
             exchanges.subspan(shared));
}

void OutOfOrderHost::run_stretch() {
  const std::uint64_t first = core_.dispatched();
  core_.run({.received = records_.end(), .dispatched = first + limits_.shortest});
  while (!core_.may_have_looped() && core_.dispatched() < first + limits_.longest) {
    core_.run({.received = records_.end(), .dispatched = core_.dispatched() + 1});
  }
}

void OutOfOrderHost::enter_graph() {
  origin_ = core_.position();
  node_ = &graph_.node_of(core_.save(), core_.dispatched() - origin_.oldest);
}

// If no stretch has been recalled since the core last ran, it is at the node already.
void OutOfOrderHost::leave_graph() {
  if (node_ != nullptr && core_.position().cycle != origin_.cycle) core_.restore(node_->state, origin_);
  node_ = nullptr;
}

}  // namespace fpusim::host

#include "host/engines/fast_engine.hpp"

#include <cstring>

namespace fpusim::host {
namespace {

// An edge ends at a taken branch, so that a loop repeats its edges. Short edges would cost more than they save.
constexpr std::size_t shortest_edge = 10;
constexpr std::size_t longest_edge = 128;
constexpr std::size_t most_edges = 16;  // from one node
constexpr std::size_t most_bytes = std::size_t{8} << 20;

// Learning an edge is paid for with credit, counted in instructions: each recalled one earns 1, and every 16 timed
// without the graph earn 1. So a program that never repeats itself spends about a sixteenth of its time on learning.
constexpr std::int64_t cost_of_learning = 200;
constexpr std::int64_t most_credit = 2000 * cost_of_learning;
constexpr std::int64_t instructions_for_credit = 16;

// All that timing reads of an instruction, but for a CSR's number: its kind, format and registers.
std::uint64_t fields_of(const isa::Instruction& instruction) {
  static_assert(offsetof(isa::Instruction, op) + sizeof(std::uint64_t) == sizeof instruction);
  std::uint64_t fields = 0;
  std::memcpy(&fields, reinterpret_cast<const char*>(&instruction) + offsetof(isa::Instruction, op), sizeof fields);
  return fields;
}

}  // namespace

FastEngine::FastEngine(const Design& design, Details details)
    : pass_(design, details.producers), remembers_(design.cache.size_kib == 0), credit_(most_credit) {
  if (details.times) stage_timer_.emplace();
}

Events FastEngine::time(const isa::Batch& batch) {
  const std::span records = batch.records;
  pass_.log().clear();
  if (records.empty() || batch.state != nullptr) {
    leave_graph();
    pass_.drain();
  }
  if (issues_.size() < records.size()) issues_.resize(records.size());

  std::size_t done = recall(records, 0);
  while (done < records.size() && remembers_ && credit_ > 0) done = recall(records, learn(records, done));
  if (done < records.size()) {
    leave_graph();
    pass_.time(records.data(), done, records.size(), issues_.data());
    credit_ += static_cast<std::int64_t>(records.size() - done) / instructions_for_credit;
  }
  credit_ = std::min(credit_, most_credit);
  Events events{records, {issues_.data(), records.size()}, pass_.log().stalls(), {}, &pass_.counters()};
  if (stage_timer_) events.times = stage_timer_->times_of(events);
  return events;
}

// Whether the records begin with the edge's instructions. Fills in `issues` as it compares; after a mismatch the caller
// overwrites them.
inline bool FastEngine::follows(const Edge& edge, const isa::Record* records, Issue* issues) const {
  const std::uint64_t start = next_cycle_;
  const isa::Record* record = records;
  for (const Edge::Step& step : edge.steps) {
    if (((fields_of(record->instruction) ^ step.fields) | (record->redirects ^ step.redirects)) != 0) return false;
    *issues = step.issue;
    issues++->cycle = start + step.issue.cycle;
    ++record;
  }
  return std::ranges::all_of(edge.conditions, [&](const Edge::Condition& condition) {
    return pass_.circumstances(records[condition.instruction]) == condition.circumstances;
  });
}

// Follows edges from records[first] on, and gives the index of the first record that none covers.
std::size_t FastEngine::recall(std::span<const isa::Record> records, std::size_t first) {
  std::size_t done = first;
  while (node_ != nullptr) {
    Edge* const most_used = node_->edges.data();
    Edge* const end = most_used + node_->edges.size();
    Edge* edge = most_used;
    while (edge != end &&
           (edge->steps.size() > records.size() - done || !follows(*edge, &records[done], &issues_[done]))) {
      ++edge;
    }
    if (edge == end) break;
    pass_.log().repeat(edge->stalls, done);
    done += edge->steps.size();
    next_cycle_ += edge->cycles;
    node_ = edge->next;
    ++edge->uses;
    if (edge != most_used && edge->uses > 2 * edge[-1].uses) std::swap(*edge, edge[-1]);
  }
  recalled_ += done - first;
  credit_ += static_cast<std::int64_t>(done - first);
  return done;
}

// Times one stretch from records[first], and gives the index of the record after it.
std::size_t FastEngine::learn(std::span<const isa::Record> records, std::size_t first) {
  std::size_t last = first + 1;
  while (last < std::min(records.size(), first + longest_edge) &&
         (last < first + shortest_edge || !records[last - 1].redirects)) {
    ++last;
  }

  Node* from = node_;
  leave_graph();
  if (bytes_ > most_bytes) {
    nodes_.clear();
    bytes_ = 0;
    from = nullptr;
  }
  const std::uint64_t start = pass_.next_cycle();
  const std::size_t earlier_stalls = pass_.log().stalls().size();
  pass_.time(records.data(), first, last, issues_.data());
  credit_ -= cost_of_learning;
  node_ = present_node();
  next_cycle_ = pass_.next_cycle();
  if (from == nullptr) return last;

  if (from->edges.size() == most_edges) from->edges.pop_back();
  Edge& edge = from->edges.emplace_back();
  for (std::size_t i = first; i < last; ++i) {
    // An instruction in the second slot may issue a cycle before `start`. The difference then wraps, as does the sum
    // when the edge is recalled.
    edge.steps.push_back({fields_of(records[i].instruction), records[i].redirects, issues_[i]});
    edge.steps.back().issue.cycle -= start;
    if (const auto bits = pass_.circumstances(records[i])) {
      edge.conditions.push_back({static_cast<std::uint32_t>(i - first), *bits});
    }
  }
  for (const Stall& stall : pass_.log().stalls().subspan(earlier_stalls)) {
    edge.stalls.emplace_back(stall).instruction -= static_cast<std::uint32_t>(first);
  }
  edge.cycles = next_cycle_ - start;
  edge.next = node_;
  bytes_ += sizeof edge + edge.steps.capacity() * sizeof(Edge::Step) + edge.stalls.capacity() * sizeof(Stall);
  return last;
}

FastEngine::Node* FastEngine::present_node() {
  const auto [entry, is_new] = nodes_.try_emplace(pass_.save());
  if (is_new) {
    entry->second = {entry->first, pass_.cycle_count() - pass_.next_cycle(), {}};
    bytes_ += sizeof *entry + entry->first.capacity();
  }
  return &entry->second;
}

void FastEngine::leave_graph() {
  if (node_ != nullptr) pass_.restore(node_->state, next_cycle_);
  node_ = nullptr;
}

}  // namespace fpusim::host

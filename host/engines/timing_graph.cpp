#include "host/engines/timing_graph.hpp"

namespace fpusim::host {

const Node* TimingGraph::node(std::string_view key, std::uint64_t until_count, std::span<const Earlier> earlier) {
  if (const auto found = nodes_.find(key); found != nodes_.end()) return &found->second;
  bytes_ += bytes_for_entry;
  const char* const state = keep<char>(key).data();
  return &(nodes_[{state, key.size()}] = {state, until_count, keep(earlier)});
}

Edge* TimingGraph::search(const Node* from, std::uint64_t leg_id) const {
  const auto found = roots_.find({from, leg_id});
  return found != roots_.end() ? found->second : nullptr;
}

Edge& TimingGraph::add(const Node* from, const isa::Leg& leg, const Tape& tape, const Check* parting) {
  const Edge* const sibling = parting != nullptr ? parting->edge : nullptr;
  Edge edge;
  edge.leg_id = leg.id;
  edge.steps = static_cast<std::uint16_t>(leg.steps.size());
  edge.words = leg.words;
  edge.from = from;
  edge.leg_steps = sibling != nullptr ? sibling->leg_steps : keep(leg.steps).data();
  edge.redirects = leg.redirects;
  Edge& kept = keep<Edge>({&edge, 1}).front();
  if (sibling == nullptr) {
    bytes_ += bytes_for_entry;
    roots_[{from, leg.id}] = &kept;
  }
  if (tape.questions.empty()) return kept;

  checks_.clear();
  for (const Question& question : tape.questions) checks_.push_back({question, nullptr, &kept});
  checks_.push_back({{Topic::end}, nullptr, &kept});
  const std::span checks = keep<Check>(checks_);
  kept.checks = checks.data();
  const std::size_t shared = sibling != nullptr ? parting - sibling->checks + 1 : 0;  // questions
  for (std::size_t index = 0; index < tape.questions.size(); ++index) {
    Check& check = checks[index];
    const isa::LegStep& step = leg.steps[check.question.step];
    check.question.note = step.has_address ? step.note : 0;
    if (index < shared) check.fork = sibling->checks[index].fork;
    if (index + 1 < shared) continue;
    Fork*& list = check.fork != nullptr ? check.fork->next : check.fork;
    const Fork own{check.question.answer, &check, list};
    list = keep<Fork>({&own, 1}).data();
  }
  return kept;
}

}  // namespace fpusim::host

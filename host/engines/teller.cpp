#include "host/engines/teller.hpp"

namespace fpusim::host {
namespace {

void broadcast(const Events& events, Observers observers) {
  for (Observer* observer : observers) observer->observe(events);
}

}  // namespace

Teller::Teller(Observers observers) {
  for (Observer* observer : observers)
    (observer->leeway() == Leeway::unlimited() ? patient_ : watchful_).push_back(observer);
  ask_for_leeway();
}

[[gnu::noinline]] void Teller::note_untold(Edge& edge) {
  untold_.push_back(&edge);
}

void Teller::ask_for_leeway() {
  leeway = Leeway::unlimited();
  for (const Observer* observer : watchful_) {
    const Leeway own = observer->leeway();
    leeway = {std::min(leeway.records, own.records), std::min(leeway.cycles, own.cycles)};
  }
}

void Teller::put_by(Edge& edge, std::uint64_t visits) {
  if (edge.put_by == 0) put_by_.push_back(&edge);
  edge.put_by += visits;
}

Events Teller::events_of(const Edge& edge, std::uint64_t repeats) {
  for (std::size_t i = 0; i < edge.steps; ++i) {
    records_[i].instruction = edge.leg_steps[i].instruction;
    records_[i].pc = edge.leg_steps[i].pc;
    records_[i].redirects = edge.redirects && i + 1 == edge.steps;
  }
  const std::span times{edge.times, edge.times != nullptr ? edge.steps : 0U};
  return {{records_.data(), edge.steps},
          {edge.issues, edge.steps},
          edge.stalls,
          times,
          nullptr,
          repeats,
          edge.from->earlier};
}

void Teller::tell_watchful() {
  for (Edge* edge : untold_) {
    if (!watchful_.empty()) broadcast(events_of(*edge, edge->untold), watchful_);
    put_by(*edge, std::exchange(edge->untold, 0));
  }
  untold_.clear();
}

void Teller::catch_up() {
  tell_watchful();
  for (Edge* edge : put_by_) {
    const std::uint64_t visits = std::exchange(edge->put_by, 0);
    broadcast(events_of(*edge, visits), patient_);
    for (int counter = 0; counter < counter_count; ++counter)
      counted_.values[counter] += visits * edge->counted[counter];
  }
  put_by_.clear();
}

void Teller::tell_in_order(Edge& edge, std::span<const isa::Record> records, std::uint64_t start) {
  tell_watchful();
  issues_.assign(edge.issues, edge.issues + edge.steps);
  for (Issue& issue : issues_) issue.cycle += start;
  if (edge.times != nullptr) times_.assign(edge.times, edge.times + edge.steps);
  for (StageTimes& times : times_) times = {times.fetch + start, times.dispatch + start, times.commit + start};
  broadcast({records, issues_, edge.stalls, times_, nullptr, 1, edge.from->earlier}, watchful_);
  put_by(edge, 1);
  ask_for_leeway();
}

// Whatever is new has just been worked out by the host, so no visit to an edge need be looked at.
bool Teller::has_novelty(const Events& events) {
  bool has_any = false;
  if (!watchful_.empty()) novelty_.note(events, [&](std::size_t) { has_any = true; });
  return has_any;
}

void Teller::tell(const Events& events, std::uint64_t cycles) {
  broadcast(events, patient_);
  const bool may_jump_ahead = !untold_.empty() && !has_novelty(events);
  if (may_jump_ahead && leeway.spend(events.records.size(), cycles)) return broadcast(events, watchful_);
  tell_watchful();
  broadcast(events, watchful_);
  ask_for_leeway();
}

}  // namespace fpusim::host

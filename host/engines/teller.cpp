#include "host/engines/teller.hpp"

namespace fpusim::host {

[[gnu::noinline]] void Teller::note_untold(Edge& edge) {
  untold_.push_back(&edge);
}

void Teller::ask_for_leeway() {
  leeway = Leeway::unlimited();
  for (const Observer* observer : observers_) {
    const Leeway own = observer->leeway();
    leeway = {std::min(leeway.records, own.records), std::min(leeway.cycles, own.cycles)};
  }
}

void Teller::broadcast(const Events& events) {
  for (Observer* observer : observers_) observer->observe(events);
}

void Teller::tell_of(const Edge& edge, Events events, std::uint64_t repeats) {
  for (int counter = 0; counter < counter_count; ++counter) counted_.values[counter] += repeats * edge.counted[counter];
  events.stalls = edge.stalls;
  events.repeats = repeats;
  events.earlier = edge.from->earlier;
  broadcast(events);
}

void Teller::catch_up() {
  for (Edge* edge : untold_) {
    for (std::size_t i = 0; i < edge->steps; ++i) {
      records_[i].instruction = edge->leg_steps[i].instruction;
      records_[i].pc = edge->leg_steps[i].pc;
    }
    const std::span times{edge->times, edge->times != nullptr ? edge->steps : 0U};
    tell_of(*edge, {{records_.data(), edge->steps}, {edge->issues, edge->steps}, {}, times},
            std::exchange(edge->untold, 0));
  }
  untold_.clear();
}

void Teller::tell_in_order(const Edge& edge, std::span<const isa::Record> records, std::uint64_t start) {
  catch_up();
  issues_.assign(edge.issues, edge.issues + edge.steps);
  for (Issue& issue : issues_) issue.cycle += start;
  if (edge.times != nullptr) times_.assign(edge.times, edge.times + edge.steps);
  for (StageTimes& times : times_) times = {times.fetch + start, times.dispatch + start, times.commit + start};
  tell_of(edge, {records, issues_, {}, times_}, 1);
  ask_for_leeway();
}

void Teller::tell(const Events& events, std::uint64_t cycles) {
  if (!untold_.empty() && leeway.spend(events.records.size(), cycles)) return broadcast(events);
  catch_up();
  broadcast(events);
  ask_for_leeway();
}

}  // namespace fpusim::host

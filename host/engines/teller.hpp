// Tells the observers of the fast engine's events. Within their leeway it only counts the visits to each edge, and
// tells of each edge once, with its count, when the leeway runs out. Those whose leeway has no limit hear of the
// edges only in catch_up().
#pragma once

#include "host/engines/timing_graph.hpp"
#include "host/events/novelty.hpp"

namespace fpusim::host {

class Teller {
 public:
  explicit Teller(Observers observers);

  Leeway leeway;  // what is left of it

  // Visits for which the leeway has been spent.
  void count(Edge& edge, std::size_t visits) {
    if (edge.untold == 0) [[unlikely]] {
      note_untold(edge);
    }
    edge.untold += visits;
  }
  // A visit beyond the leeway, which began in `start`.
  void tell_in_order(Edge& edge, std::span<const isa::Record> records, std::uint64_t start);
  // Events that a host has worked out. They took this many cycles.
  void tell(const Events& events, std::uint64_t cycles);
  // Tells of every visit that was counted.
  void catch_up();

  // What the host would have counted in the visits told since the last call.
  Counters take_counted() { return std::exchange(counted_, {}); }

 private:
  void note_untold(Edge& edge);
  void ask_for_leeway();
  bool has_novelty(const Events& events);
  void tell_watchful();
  void put_by(Edge& edge, std::uint64_t visits);
  Events events_of(const Edge& edge, std::uint64_t repeats);

  std::vector<Observer*> watchful_;
  std::vector<Observer*> patient_;
  std::vector<Edge*> untold_;  // to the watchful
  std::vector<Edge*> put_by_;  // for the patient
  Novelty novelty_;
  Counters counted_;
  std::vector<isa::Record> records_{isa::Leg::longest};
  std::vector<Issue> issues_;
  std::vector<StageTimes> times_;
};

}  // namespace fpusim::host

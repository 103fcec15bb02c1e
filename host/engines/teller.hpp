// Tells the observers of the fast engine's events. Within their leeway it only counts the visits to each edge, and
// tells of each edge once, with its count, when the leeway runs out.
#pragma once

#include "host/engines/timing_graph.hpp"

namespace fpusim::host {

class Teller {
 public:
  explicit Teller(Observers observers) : observers_(observers) { ask_for_leeway(); }

  // What is left of the leeway. The engine spends it, in a copy of its own while it follows edges.
  Leeway leeway;

  // Visits for which the leeway has been spent.
  void count(Edge& edge, std::size_t visits) {
    if (edge.untold == 0) [[unlikely]] {
      note_untold(edge);
    }
    edge.untold += visits;
  }
  // A visit beyond the leeway, which began in `start`.
  void tell_in_order(const Edge& edge, std::span<const isa::Record> records, std::uint64_t start);
  // Events that a host has worked out. They took this many cycles.
  void tell(const Events& events, std::uint64_t cycles);
  // Tells of every visit that was counted.
  void catch_up();

  // What the host would have counted in the visits told since the last call.
  Counters take_counted() { return std::exchange(counted_, {}); }

 private:
  void note_untold(Edge& edge);
  void ask_for_leeway();
  void broadcast(const Events& events);
  void tell_of(const Edge& edge, Events events, std::uint64_t repeats);

  Observers observers_;
  std::vector<Edge*> untold_;
  Counters counted_;
  std::vector<isa::Record> records_{isa::Leg::longest};
  std::vector<Issue> issues_;
  std::vector<StageTimes> times_;
};

}  // namespace fpusim::host

// What the core has been seen to do: a graph whose nodes are its states and whose edges are stretches of cycles.
//
// The stretches that leave a node form a tree. They begin with the same exchanges, and part where the surroundings have
// given different answers to one question. So each is kept only from that question on.
#pragma once

#include <string>
#include <unordered_map>

#include "host/out_of_order/commit_log.hpp"
#include "host/out_of_order/dialogue.hpp"

namespace fpusim::host {

class StretchGraph {
 public:
  // An exchange's place in the graph.
  using Place = std::uint32_t;
  static constexpr Place nowhere = UINT32_MAX;

  struct Node {
    const char* state = nullptr;
    std::uint64_t dispatched = 0;  // the instructions in the window
    Place first = nowhere;         // if a stretch leaves it
  };

  struct Stretch {
    CommitLog::Excerpt events;
    std::uint64_t cycles = 0;
    Node* next = nullptr;
    Place first = nowhere;  // of its own exchanges
    Place fork = nowhere;   // the same question in an older stretch, with which it shares all before that
  };

  Node& node_of(std::string state, std::uint64_t dispatched);

  const Exchange& operator[](Place place) const { return exchanges_[place]; }
  Place place_of(const Exchange& exchange) const { return static_cast<Place>(&exchange - exchanges_.data()); }
  // After a stretch's exchanges comes one with no question, whose answer is the stretch's index.
  const Stretch& ended_by(const Exchange& end) const { return stretches_[answer_from<std::size_t>(end.answer)]; }

  // The exchanges from a node to this one, which is the last of them.
  std::vector<Exchange> way_to(Place place) const;
  // The stretch parts from the others at `stretch.fork`, and `own` are its exchanges from there on.
  void add(Node& from, Stretch stretch, std::span<const Exchange> own);

  // Roughly.
  std::size_t bytes() const { return bytes_; }
  void clear();

 private:
  void append_way(Place end, std::vector<Exchange>& way) const;

  std::unordered_map<std::string, Node> nodes_;
  std::vector<Stretch> stretches_;
  std::vector<Exchange> exchanges_;
  std::size_t bytes_ = 0;
};

}  // namespace fpusim::host

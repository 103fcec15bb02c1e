// What the fast engine remembers. Its nodes are states of a host. An edge is a visit to a leg, from one state to the
// next, with the answers that the host's lookups gave and the events that followed.
//
// The edges of one leg from one node form a tree. They ask the same questions until an answer differs, so a visit can
// begin with any of them, and change to another where it must.
#pragma once

#include <memory_resource>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "host/parts/lookups.hpp"

namespace fpusim::host {

struct Node {
  const char* state;                 // for a Snapshot
  std::uint64_t until_count;         // Timer::cycle_count() less the next cycle
  std::span<const Earlier> earlier;  // see Events
};

struct Edge;

struct Check;

// A list of the answers that a question of a tree has had, each with the check of an edge that goes on from there.
struct Fork {
  std::uint64_t answer;
  const Check* check;
  Fork* next = nullptr;
};

// An edge's checks lie side by side, and one with Topic::end follows them.
struct Check {
  Question question;
  Fork* fork = nullptr;
  Edge* edge = nullptr;
};

struct Edge {
  std::uint64_t leg_id = 0;
  Edge* successor = nullptr;      // the edge that followed this one last time, which saves most searches
  const Check* checks = nullptr;  // null if it has none
  std::uint64_t untold = 0;       // visits that the observers have not heard of
  std::uint32_t cycles = 0;
  std::uint16_t steps = 0;
  std::uint16_t words = 0;  // of a visit in a walk

  std::uint64_t put_by = 0;  // visits that some of them have heard of
  const Node* from = nullptr;
  const Node* to = nullptr;
  const isa::LegStep* leg_steps = nullptr;
  bool redirects = false;
  std::array<std::uint8_t, counter_count> counted{};  // by the host itself, and not in its lookups

  // Cycles are counted from the start of the edge. One before it wraps, and so does the sum that restores it.
  const Issue* issues = nullptr;
  const StageTimes* times = nullptr;
  std::span<const Stall> stalls;
};

class TimingGraph {
 public:
  // `key` begins with the state, and tells the earlier instructions apart too.
  const Node* node(std::string_view key, std::uint64_t until_count, std::span<const Earlier> earlier);

  // An edge of a tree, or null.
  Edge* find(const Node* from, std::uint64_t leg_id) {
    Edge*& recent = recent_[Hash{}({from, leg_id}) % recent_.size()];
    if (recent == nullptr || recent->from != from || recent->leg_id != leg_id) recent = search(from, leg_id);
    return recent;
  }

  // An edge of a leg. It parts from another edge at that one's check; with no such check, it begins a tree.
  Edge& add(const Node* from, const isa::Leg& leg, const Tape& tape, const Check* parting);

  // A copy that lasts as long as the graph.
  template <class T>
  std::span<T> keep(std::span<const T> items) {
    bytes_ += items.size_bytes();
    T* const first = static_cast<T*>(memory_.allocate(std::max<std::size_t>(items.size_bytes(), 1), alignof(T)));
    std::uninitialized_copy(items.begin(), items.end(), first);
    return {first, items.size()};
  }

  std::size_t bytes() const { return bytes_; }  // roughly

 private:
  using Key = std::pair<const Node*, std::uint64_t>;
  struct Hash {
    std::size_t operator()(const Key& key) const noexcept {
      constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
      return (reinterpret_cast<std::uintptr_t>(key.first) + key.second * odd) * odd >> 32;
    }
  };
  static constexpr std::size_t bytes_for_entry = 96;  // of a map

  Edge* search(const Node* from, std::uint64_t leg_id) const;

  std::pmr::monotonic_buffer_resource memory_;
  std::size_t bytes_ = 0;
  std::pmr::unordered_map<std::string_view, Node> nodes_{&memory_};
  std::pmr::unordered_map<Key, Edge*, Hash> roots_{&memory_};
  std::array<Edge*, 8192> recent_{};  // direct-mapped
  std::vector<Check> checks_;
};

}  // namespace fpusim::host

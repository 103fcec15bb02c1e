// The fast engine: a host on the FPU's timing rules, and a memory of what it has worked out.
//
// Programs loop, and a leg takes the same cycles whenever it starts from the same state and its lookups give the same
// answers. So while a run follows the edges of a TimingGraph, the engine only asks the lookups and counts the visits.
// Where it follows none, the host is put into the node's state, and what the host finds is a new edge. The events are
// exactly those that the host alone would give.
#pragma once

#include "host/engines/cursors.hpp"
#include "host/engines/teller.hpp"
#include "host/engines/timer.hpp"

namespace fpusim::host {

class FastEngine {
 public:
  static constexpr std::size_t usual_graph_bytes = std::size_t{48} << 20;

  // When the graph outgrows its bytes, the engine starts a new one.
  FastEngine(const Design& design, Observers observers, std::size_t graph_bytes = usual_graph_bytes);

  // As those of Timer. The observers have heard of everything once the batch that ends the run has been timed.
  void time(const isa::Batch& batch);
  std::uint64_t cycle_count() const {
    return last_ != nullptr ? cycle_ + last_->to->until_count : timer_->cycle_count();
  }
  std::uint64_t cycles() const { return timer_->cycles(); }

  // How many records were timed by following the graph.
  std::uint64_t recalled() const { return recalled_; }

 private:
  // Where a visit parted from every edge that is known.
  struct Parting {
    const Check* check = nullptr;  // whose answer was new; null if the leg is new at this node
    bool can_be_kept = true;
  };

  template <class Cursor>
  void time(Cursor cursor, const isa::Batch& batch);
  template <class Cursor>
  void recall(Cursor& shared);
  template <class Place>
  Edge* choose_edge(const Check* check, Place place);
  template <class Cursor>
  std::size_t pass_beyond_leeway(Edge& edge, Cursor& cursor);
  void part_at(const Check& check, std::uint64_t answer);
  void learn(const isa::Leg& leg, std::span<const isa::Record> records);
  void time_on_host(const isa::Batch& batch);

  void enter_graph();
  void leave_graph();
  const Node* present_node();
  void restore_host();
  void remember_sites(std::span<const isa::Record> records);

  Details details_;
  std::unique_ptr<Timer> timer_;
  Resumable* host_;   // the same, or null if it cannot be saved
  Lookups* lookups_;  // its own
  Teller teller_;
  std::size_t most_bytes_;
  std::unique_ptr<TimingGraph> graph_;
  std::int64_t credit_;  // pays for new edges, which cost far more than timing alone
  std::uint64_t recalled_ = 0;

  // In the graph, the run is at the end of this edge, which may be `entry_`. Outside, it is null.
  Edge* last_ = nullptr;
  Edge entry_;
  std::uint64_t cycle_ = 0;  // the host's next cycle at that node
  bool host_is_behind_ = false;
  Parting parting_;
  Tape tape_;

  // Kept only if stalls name their producers.
  std::vector<Earlier> sites_;  // a ring, of the records that the host has timed
  std::uint64_t site_count_ = 0;
  std::vector<Earlier> earlier_;  // for the host's next events

  std::unique_ptr<Scratch> scratch_ = std::make_unique<Scratch>();
};

}  // namespace fpusim::host

// The simple host's fast engine: OnePass, and a memory of what it has worked out.
//
// Programs loop, and a stretch of instructions that starts from the same state takes the same cycles. So the engine
// keeps a graph whose nodes are states and whose edges are stretches. While the records follow an edge, their events
// are copied from it. When they follow none, OnePass is put into the node's state, and what it finds is a new edge.
#pragma once

#include <unordered_map>
#include <vector>

#include "host/engines/timer.hpp"
#include "host/simple/one_pass.hpp"
#include "host/simple/stage_timer.hpp"

namespace fpusim::host {

class FastEngine final : public Timer {
 public:
  explicit FastEngine(const Design& design, Details details = {});

  Events time(const isa::Batch& batch) override;
  std::uint64_t cycle_count() const override {
    return node_ != nullptr ? next_cycle_ + node_->until_count : pass_.cycle_count();
  }
  std::uint64_t cycles() const override { return pass_.cycles(); }
  // How many instructions were timed by following the graph.
  std::uint64_t recalled() const { return recalled_; }

 private:
  struct Node;

  // A stretch of instructions and its events. Cycles and instructions are counted from the stretch's start.
  struct Edge {
    struct Step {
      std::uint64_t fields;
      std::uint64_t redirects;
      Issue issue;
    };
    struct Condition {
      std::uint32_t instruction;
      std::uint8_t circumstances;
    };

    std::vector<Step> steps;
    std::vector<Condition> conditions;
    std::vector<Stall> stalls;
    std::uint64_t cycles = 0;
    Node* next = nullptr;
    std::uint64_t uses = 0;
  };

  struct Node {
    std::string_view state;
    std::uint64_t until_count = 0;  // cycle_count() less the next cycle
    std::vector<Edge> edges;        // roughly, the most used first
  };

  std::size_t recall(std::span<const isa::Record> records, std::size_t first);
  bool follows(const Edge& edge, const isa::Record* records, Issue* issues) const;
  std::size_t learn(std::span<const isa::Record> records, std::size_t first);
  Node* present_node();
  void leave_graph();

  OnePass pass_;
  std::optional<StageTimer> stage_timer_;
  bool remembers_;
  std::unordered_map<std::string, Node> nodes_;
  std::size_t bytes_ = 0;  // the graph's size, roughly
  std::int64_t credit_;    // pays for new edges, which cost far more than timing alone
  std::uint64_t recalled_ = 0;

  // The run's present node, or null if the run has left the graph. While it is set, the state of pass_ is out of date.
  Node* node_ = nullptr;
  std::uint64_t next_cycle_ = 0;
  std::vector<Issue> issues_;
};

}  // namespace fpusim::host

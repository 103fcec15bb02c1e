// A loop is a strongly connected part of the flow graph. Without its header it falls apart into its inner loops.
#include "analysis/profile/loops.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "isa/zcmp.hpp"

namespace fpusim::analysis {
namespace {

using Nodes = std::vector<std::size_t>;

constexpr int deepest_loop = 32;

bool is_call(const isa::Instruction& instruction) {
  return instruction.kind == isa::Kind::jump && instruction.rd != 0;
}

bool is_indirect(const isa::Instruction& jump) {
  return jump.rs1 != 0;
}

bool is_return(const isa::Instruction& instruction) {
  constexpr isa::Register ra = 1, t0 = 5;
  // A profile keeps just one part of cm.popret and cm.popretz, so they are known by their word.
  if (isa::is_part(instruction)) return (instruction.word & 0xfd03) == 0xbc02;
  return instruction.kind == isa::Kind::jump && instruction.rd == 0 && (instruction.rs1 == ra || instruction.rs1 == t0);
}

class FlowGraph {
 public:
  FlowGraph(const Profile& profile, const isa::Symbols& symbols) : profile_(profile) {
    for (std::size_t node = 0; node < profile.size(); ++node) link_successors(node);
    unlink_exits();
    link_switches(symbols);
    link_repeated_lists();
  }

  std::vector<Loop> loops() {
    Nodes all(profile_.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Loop> found;
    add_loops_among(all, 0, found);
    return found;
  }

 private:
  const isa::Instruction& instruction_at(std::size_t node) const { return profile_[node].site.instruction; }
  std::uint64_t pc_of(std::size_t node) const { return profile_[node].site.pc; }
  std::uint64_t pc_after(std::size_t node) const { return pc_of(node) + isa::length_of(instruction_at(node).word); }

  void link(std::size_t from, std::size_t to) {
    next_[from].push_back(to);
    previous_[to].push_back(from);
  }

  void link_if_executed(std::size_t from, std::uint64_t pc) {
    const auto to = std::ranges::lower_bound(profile_, pc, {}, [](const Executed& each) { return each.site.pc; });
    if (to != profile_.end() && to->site.pc == pc) link(from, to - profile_.begin());
  }

  // A call leads to the instruction after it.
  void link_successors(std::size_t node) {
    const isa::Instruction& instruction = instruction_at(node);
    if (is_return(instruction)) return;
    const bool jumps = instruction.kind == isa::Kind::jump && !is_call(instruction);
    if (!jumps) link_if_executed(node, pc_after(node));
    if (instruction.kind == isa::Kind::branch || (jumps && !is_indirect(instruction))) {
      link_if_executed(node, pc_of(node) + instruction.immediate);
    }
  }

  // A call that ends the program is made once, and what follows it is some other path's code.
  void unlink_exits() {
    for (std::size_t node = 0; node < profile_.size(); ++node) {
      const bool may_exit = is_call(instruction_at(node)) || instruction_at(node).kind == isa::Kind::system;
      if (!may_exit || profile_[node].executions > 1 || next_[node].empty()) continue;
      Nodes& others = previous_[next_[node].front()];
      if (others.size() == 1) continue;
      std::erase(others, node);
      next_[node].clear();
    }
  }

  // Code that nothing else leads to is taken for a case of the last indirect jump before it in its function.
  void link_switches(const isa::Symbols& symbols) {
    std::size_t jump = 0;
    std::uint64_t function_end = 0;
    for (std::size_t node = 0; node < profile_.size(); ++node) {
      if (previous_[node].empty() && pc_of(node) < function_end) link(jump, node);
      const isa::Instruction& instruction = instruction_at(node);
      if (instruction.kind != isa::Kind::jump || !is_indirect(instruction)) continue;
      if (is_call(instruction) || is_return(instruction)) continue;
      const std::optional<isa::Symbol> function = symbols.at(pc_of(node));
      jump = node;
      function_end = function ? function->end : 0;
    }
  }

  // A bare list starts again with no branch: its last instruction ran many times, and yet leads nowhere.
  void link_repeated_lists() {
    std::size_t first = 0;
    for (std::size_t node = 0; node < profile_.size(); ++node) {
      if (previous_[node].empty()) first = node;
      const isa::Instruction& last = instruction_at(node);
      const bool goes_on = last.kind != isa::Kind::jump && last.kind != isa::Kind::system && !is_return(last);
      if (goes_on && next_[node].empty() && profile_[node].executions > 1) link(node, first);
    }
  }

  // Marks the nodes, so that `is_marked` holds for them and no others.
  void mark(const Nodes& nodes) {
    ++last_mark_;
    for (const std::size_t node : nodes) marks_[node] = last_mark_;
  }
  bool is_marked(std::size_t node) const { return marks_[node] == last_mark_; }
  bool unmark(std::size_t node) { return std::exchange(marks_[node], 0) == last_mark_; }

  // The order in which a depth-first search finishes with the nodes. It keeps its own stack, as paths can be long.
  Nodes finishing_order(const Nodes& nodes) {
    mark(nodes);
    Nodes order;
    std::vector<std::pair<std::size_t, std::size_t>> path;  // each node, and how many of its successors were tried
    for (const std::size_t root : nodes) {
      if (unmark(root)) path.emplace_back(root, 0);
      while (!path.empty()) {
        auto& [node, tried] = path.back();
        if (tried == next_[node].size()) {
          order.push_back(node);
          path.pop_back();
        } else if (const std::size_t successor = next_[node][tried++]; unmark(successor)) {
          path.emplace_back(successor, 0);
        }
      }
    }
    return order;
  }

  // The strongly connected components that have a cycle, by Kosaraju's method.
  std::vector<Nodes> cyclic_components(const Nodes& nodes) {
    Nodes order = finishing_order(nodes);
    std::reverse(order.begin(), order.end());
    mark(nodes);
    std::vector<Nodes> components;
    for (const std::size_t root : order) {
      if (!unmark(root)) continue;
      Nodes component{root};
      for (std::size_t done = 0; done < component.size(); ++done) {
        for (const std::size_t predecessor : previous_[component[done]]) {
          if (unmark(predecessor)) component.push_back(predecessor);
        }
      }
      if (component.size() == 1 && std::ranges::count(next_[root], root) == 0) continue;
      std::ranges::sort(component);
      components.push_back(std::move(component));
    }
    return components;
  }

  // Where the loop is entered. A region may have begun inside it, and so have no entry.
  std::size_t header_of(const Nodes& body) {
    mark(body);
    const auto is_entry = [&](std::size_t node) {
      return !std::ranges::all_of(previous_[node], [&](std::size_t from) { return is_marked(from); });
    };
    const auto entry = std::ranges::find_if(body, is_entry);
    return entry != body.end() ? *entry : body.front();
  }

  // Of two successors, the commoner may be so only because the rarer leads to it as well.
  std::size_t likeliest_after(std::size_t node) const {
    Nodes inside = next_[node];
    std::erase_if(inside, [&](std::size_t successor) { return !is_marked(successor); });
    std::ranges::sort(inside, {}, [&](std::size_t each) { return std::pair(profile_[each].executions, each); });
    return 2 * profile_[inside.front()].executions > profile_[node].executions ? inside.front() : inside.back();
  }

  // With no inner loop, every path from the header comes back to it.
  Nodes usual_path(const Loop& loop) {
    mark(loop.body);
    Nodes path{loop.header};
    for (std::size_t node; (node = likeliest_after(path.back())) != loop.header;) path.push_back(node);
    return path;
  }

  // False if there are none.
  bool add_loops_among(const Nodes& nodes, int depth, std::vector<Loop>& found) {
    const std::vector<Nodes> components = cyclic_components(nodes);
    if (depth == deepest_loop) return !components.empty();
    for (const Nodes& body : components) {
      Loop loop{header_of(body), body, depth};
      Nodes rest = body;
      std::erase(rest, loop.header);
      loop.has_inner_loops = add_loops_among(rest, depth + 1, found);
      loop.has_calls = std::ranges::any_of(body, [&](std::size_t node) { return is_call(instruction_at(node)); });
      if (!loop.has_inner_loops && !loop.has_calls) loop.usual_path = usual_path(loop);
      found.push_back(std::move(loop));
    }
    return !components.empty();
  }

  const Profile& profile_;
  std::vector<Nodes> next_{profile_.size()};
  std::vector<Nodes> previous_{profile_.size()};
  Nodes marks_ = Nodes(profile_.size());
  std::size_t last_mark_ = 0;
};

}  // namespace

std::vector<Loop> find_loops(const Profile& profile, const isa::Symbols& symbols) {
  return FlowGraph(profile, symbols).loops();
}

}  // namespace fpusim::analysis

// A cross is a table of sites of a deciding bit, such as each subnormal shift against each depth. It can tell in which
// cell a site lies, for coverage, and solve for operands in any cell, for stimulus.
#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "testbench/stimulus/deciding_bit.hpp"

namespace fpusim::testbench::exact {

struct Cell {
  int row = 0;
  int column = 0;
  int variant = 0;

  bool operator==(const Cell&) const = default;
};

struct Span {
  int first = 0;
  int last = 0;

  int size() const { return std::max(last - first + 1, 0); }
  bool contains(int x) const { return first <= x && x <= last; }
};

// What the result would be without its deciding bit. The rounding mode decides at which anchor losing the bit shows.
enum class Anchor : std::uint8_t { number, even_number, tie };

// One attempt to solve for a cell.
struct Attempt {
  // What a failure means. A step that skips a possibility raises it.
  enum class Doubt : std::uint8_t {
    none,     // there are no such operands
    untried,  // there may be, but no attempt would find them
    chance,   // another attempt may
  };

  Random& random;
  Anchor anchor;
  int side;
  Doubt doubt = Doubt::none;

  Tail tail(int depth) const { return {anchor == Anchor::tie, side, depth}; }
  bool parity_counts() const { return anchor != Anchor::number; }
  void raise(Doubt least) { doubt = std::max(doubt, least); }
  // `kept` times the last place 2^unit, with the parity that the anchor needs, and then the tail.
  Value result(const Integer& kept, int unit, int depth) const;
};

struct CrossRules {
  std::string name;
  std::string row_label;
  Span rows;
  std::string column_label{};  // none where each row is a single column
  std::function<Span(int row, int variant)> columns = [](int, int) { return Span{}; };
  std::vector<std::string> variants{};  // none stands for one
  int side = 1;
  bool has_bins = true;  // if not, it is only stimulus
  std::function<std::optional<Cell>(const Site&)> locate;
  // The operands give a positive result. They are checked afterwards, so they may miss the cell.
  std::function<std::optional<Values>(const Cell&, Attempt&)> solve;
};

// Any thread may use a cross.
class Cross {
 public:
  enum class Reach : std::uint8_t { reachable, impossible, undecided };

  Cross(const Rounder& rounder, CrossRules rules);

  const Rounder& rounder() const { return rounder_; }
  const CrossRules& rules() const { return rules_; }
  int size() const { return starts_.back(); }
  Span all_columns() const { return all_columns_; }
  Cell cell_at(int index) const;
  std::optional<int> index_of(const Cell& cell) const;

  // A reachable cell is one for which `solve` is sure to succeed with a number or a tie.
  Reach reach(int index) const;
  std::optional<Values> solve(int index, Anchor anchor, Random& random) const;

 private:
  int variant_count() const { return std::max(static_cast<int>(rules_.variants.size()), 1); }
  std::optional<Values> checked(const Cell& cell, Attempt& attempt) const;
  std::optional<Values> numbered_attempt(int index, Anchor anchor, int number, Attempt::Doubt& doubt) const;
  int search(int index, Anchor anchor) const;

  Rounder rounder_;
  CrossRules rules_;
  std::vector<int> starts_{0};  // the index of the first cell of each row and variant
  Span all_columns_;
  mutable std::vector<std::atomic<std::uint8_t>> searches_;  // what `search` gave, by cell and anchor; else 0
};

// The crosses of an operation, the most telling first. They last as long as the program.
const std::vector<Cross>& crosses_of(const ieee754::Operation& operation);

}  // namespace fpusim::testbench::exact

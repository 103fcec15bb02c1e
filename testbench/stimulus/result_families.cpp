#include <algorithm>
#include <memory>

#include "testbench/stimulus/families.hpp"
#include "testbench/stimulus/solver.hpp"

namespace fpusim::testbench::exact {
namespace {

// Numbers the pairs with 0 <= column <= row, row by row.
struct Triangle {
  int row = 0;
  int column;

  explicit Triangle(int index) : column(index) {
    while (column > row) column -= ++row;
  }
  static int size(int rows) { return rows <= 0 ? 0 : rows * (rows + 1) / 2; }
};

// Exact, a tie, or to either side of one of them by a bit no deeper than `depth`.
Tail any_tail(Random& random, int depth) {
  const bool half = random.one_in(2);
  const int side = depth < 1 ? 0 : random.pick({-1, 0, 1});
  return {half, side, favouring_ends(random, 1, std::max(depth, 1))};
}

class Builder {
 public:
  Builder(const ieee754::Operation& operation, const Rounder& rounder, Random& random)
      : function_(operation.function()), random_(random) {
    if (rounder.has_terms()) terms_ = make_term_solver(rounder, random);
    solver_ = terms_ ? terms_ : std::shared_ptr<Solver>(make_solver(rounder, random));
  }

  std::vector<Family> build() {
    add_boundaries();
    if (!rounder().integral) add_normal_results();
    add_subnormal_results();
    if (terms_) add_terms();
    return std::move(families_);
  }

 private:
  const Rounder& rounder() const { return solver_->rounder(); }

  void add(int weight, int size, std::function<Values(int)> solve) {
    if (size <= 0) return;
    families_.push_back({weight, size,
                         [solve = std::move(solve), way = rounder().way, function = function_,
                          &random = random_](int index) { return dressed(solve(index), way, function, random); }});
  }

  void add_boundaries() {
    // Boundaries far out of the operation's reach would only give the same few operands.
    std::vector<Region> regions;
    for (const Region& region : rounder().boundaries) {
      const bool in_reach = region.high >= two_to(rounder().results.lowest) &&
                            (region.low.is_zero() || region.low.exponent() <= rounder().results.highest() + 1);
      const bool root_in_reach = region.high * region.high >= two_to(rounder().from.lowest);
      if (in_reach && (rounder().way != Way::root || root_in_reach)) regions.push_back(region);
    }
    add(14, static_cast<int>(regions.size()),
        [solver = solver_, regions](int index) { return solver->in(regions[index]); });
  }

  void add_normal_results() {
    const std::shared_ptr<Solver> solver = solver_;
    Random& random = random_;
    const int depth = rounder().depth;
    // The depths that only some precisions allow are tried too.
    const int deepest = rounder().way == Way::conversion ? depth : std::min(depth + 7, rounder().from.precision);
    add(10, 1, [solver, depth, &random](int) {
      const Tail tail = any_tail(random, std::max(depth, 1));
      return solver->ending(solver->normal_exponent(tail.length()), tail);
    });
    add(12, 4 * deepest, [solver](int index) {
      const Tail tail{index % 2 != 0, index / 2 % 2 != 0 ? 1 : -1, index / 4 + 1};
      return solver->ending(solver->normal_exponent(tail.length()), tail);
    });
    add(3, 3, [solver, regions = rounder().carries(0)](int index) {
      const int exponent = solver->normal_exponent(2);
      return solver->in({{}, regions[index].low.scaled(exponent), regions[index].high.scaled(exponent)});
    });
    // An exponent that is too large by much must not wrap round.
    const int beyond = rounder().to.highest() + 2;
    add(1, rounder().results.highest() >= beyond ? 1 : 0, [solver, beyond, &random](int) {
      return solver->ending(favouring_ends(random, beyond, solver->rounder().results.highest()), {});
    });
  }

  void add_subnormal_results() {
    const std::shared_ptr<Solver> solver = solver_;
    Random& random = random_;
    const Grid& to = rounder().to;
    const int p = rounder().from.precision;
    const int lowest =
        std::max(to.lowest - 2, rounder().way == Way::root ? rounder().from.lowest / 2 : rounder().results.lowest);
    const int count = std::min(to.min_normal() - 1, rounder().results.highest()) - lowest + 1;
    add(rounder().integral ? 20 : 8, count, [solver, lowest, p, &random](int index) {
      const Rounder& own = solver->rounder();
      const int exponent = lowest + index;
      const int kept = exponent - own.to.lowest + 1;
      if (kept < 0) return solver->at(with_exponent(significand(random, p), exponent));
      const int room = std::min(own.way == Way::conversion ? p - kept : p, own.to.lowest - own.results.lowest);
      Tail tail = room < 1 ? Tail{} : any_tail(random, room - 1);
      if (kept == 0) tail.half = tail.side >= 0;
      return solver->ending(exponent, tail);
    });
    if (count <= 0 || rounder().results.lowest > to.lowest - 2) return;
    // A lone sticky bit at each shift, in each position that the operands' precision allows.
    const int rows = p - 1;
    const int skipped = Triangle::size(rows - to.precision);
    add(12, Triangle::size(rows) - skipped, [solver, rows, skipped, &random](int index) {
      const Triangle at(index + skipped);
      const int kept = rows - 1 - at.row;
      return solver->ending(solver->rounder().to.lowest + kept - 1, {kept == 0 || random.one_in(2), 1, at.column + 1});
    });
  }

  void add_terms() {
    const std::shared_ptr<TermSolver> solver = terms_;
    Random& random = random_;
    const int least = min_distance(rounder());
    const int most = max_distance(rounder());
    const int span = rounder().from.highest() - rounder().from.lowest;
    add(10, most - least + 1, [solver, least](int index) { return solver->aligned(least + index); });
    add(1, 2, [solver, least, most, span, &random](int index) {
      return solver->aligned(index == 0 ? favouring_ends(random, most, span) : favouring_ends(random, -span, least));
    });
    const int sides = rounder().way == Way::sum ? 1 : 2;
    add(10 * sides, sides * Triangle::size(rounder().from.precision - 1), [solver, sides, &random](int index) {
      const Triangle at(index / sides);
      return solver->aligned_ending((at.row + 2) * (index % sides == 0 ? 1 : -1), {random.one_in(2), 1, at.column + 1});
    });
    const int longest = max_cancellation(rounder());
    add(7, longest, [solver](int index) { return solver->cancelling(index + 1); });
    add(1, 1, [solver, longest](int) { return solver->cancelling(longest + 1); });
  }

  ieee754::Function function_;
  Random& random_;
  std::shared_ptr<TermSolver> terms_;
  std::shared_ptr<Solver> solver_;
  std::vector<Family> families_;
};

}  // namespace

Data dressed(Values values, Way way, ieee754::Function function, Random& random, std::optional<bool> negative) {
  const bool commutes = way == Way::sum || way == Way::product || way == Way::fused_sum;
  if (commutes && random.one_in(2)) std::swap(values[0], values[1]);
  const bool sign = negative ? *negative : way != Way::root && random.one_in(2);
  const bool second = way != Way::scaling && way != Way::conversion && way != Way::root && random.one_in(2);
  std::array<bool, 3> flips{sign != second, second, sign};
  if (way == Way::sum) flips = {sign, sign != (function == ieee754::Function::subtract)};
  Data data;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const bool is_negative = values[i].is_zero() ? random.one_in(2) : values[i].is_negative() != flips[i];
    data[i] = datum_of(values[i].abs(), is_negative);
  }
  return data;
}

std::vector<Family> result_families(const ieee754::Operation& operation, const Rounder& rounder, Random& random) {
  return Builder(operation, rounder, random).build();
}

}  // namespace fpusim::testbench::exact

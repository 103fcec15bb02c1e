// Deciding bits of sums. A subnormal sum is exact, so the shifts that can lose a bit are the smaller operand's
// alignment, and the one place by which the sum is then normalised.
#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {
namespace {

struct SumAim {
  int shift;  // the distance between the exponent fields
  int depth;
  int cancellation;
  bool subnormal;
  bool opposed;
};

std::optional<Values> solve_sum(const Grid& grid, Attempt& attempt, const SumAim& aim) {
  Random& random = attempt.random;
  const int p = grid.precision;
  attempt.raise(Attempt::Doubt::chance);
  const int least = grid.min_normal() + aim.shift;
  const int larger = aim.subnormal ? least : any_of(random, {least, grid.highest()});
  const int exponent = larger - aim.cancellation;
  const int unit = grid.unit(exponent);
  const Integer head = aim.cancellation == 0 ? significand(random, p) : aim.cancellation < 0 ? power(p - 1) : ones(p);
  const Value sum = attempt.result(head, unit, aim.depth);
  // The smaller operand brings all that lies below the larger one's last place, directly or by a borrow.
  const int last = grid.unit(larger);
  const Value below = sum - sum.truncated(last);
  const Value digits{aim.subnormal ? pattern(random, p - 1) : significand(random, p), larger - aim.shift - p + 1};
  const Value smaller = aim.opposed ? below - two_to(last) - digits.truncated(last) : digits.truncated(last) + below;
  return Values{sum - smaller, smaller};
}

// With side 1 the signs are alike, and with -1 opposed, so that the bit is a lone 1 in the smaller operand too.
CrossRules sum_at_alignment(const Rounder& rounder, int side) {
  const Grid& grid = rounder.from;
  const int p = grid.precision;
  const std::vector<std::string> variants{"normal operands", "a subnormal operand"};
  return {.name = side > 0 ? "deciding bit at alignment" : "deciding bit subtracted at alignment",
          .row_label = "shift",
          .rows = {2, std::min(2 * p + 4, grid.highest() - grid.min_normal())},
          .column_label = "depth",
          .columns =
              [=](int shift, int subnormal) {
                if (subnormal != 0) return Span{std::max(shift - p + 1, 1), shift - 1};
                return shift <= p + 1 ? Span{1, shift - 1} : Span{shift - p, shift - p};
              },
          .variants = variants,
          .side = side,
          .has_bins = side > 0 || !is_wide(rounder),
          .locate = [](const Site& site) -> std::optional<Cell> {
            if (site.cancellation != 0) return std::nullopt;
            return Cell{site.distance, site.tail.depth, site.zeros > 0};
          },
          .solve = [=](const Cell& cell, Attempt& attempt) -> std::optional<Values> {
            // An operand wholly below the round bit makes a tie only as a run of ones with the other sign.
            const bool subnormal = cell.variant != 0;
            const bool tie = attempt.anchor == Anchor::tie;
            const bool is_run = tie && cell.row == (subnormal ? p : p + 1);
            if (tie && cell.row > p && !is_run) return std::nullopt;
            return solve_sum(grid, attempt, {cell.row, cell.column, 0, subnormal, (side < 0) != is_run});
          }};
}

CrossRules renormalised_sum(const Rounder& rounder) {
  const Grid& grid = rounder.from;
  const int p = grid.precision;
  const int most_shift = std::min(p, grid.highest() - grid.min_normal() - 1);
  return {.name = "deciding bit at normalisation",
          .row_label = "cancellation",
          .rows = {-1, 1},
          .column_label = "depth",
          .columns =
              [=](int cancellation, int) {
                return Span{1, cancellation == 0 ? 0 : most_shift - cancellation - 2};
              },
          .locate =
              [](const Site& site) {
                return Cell{site.cancellation, site.tail.depth};
              },
          .solve =
              [=](const Cell& cell, Attempt& attempt) {
                const int shift = any_of(attempt.random, {cell.column + 1 + cell.row, most_shift});
                return solve_sum(grid, attempt, {shift, cell.column, cell.row, false, cell.row > 0});
              }};
}

}  // namespace

std::vector<CrossRules> sum_crosses(const Rounder& rounder) {
  return {sum_at_alignment(rounder, 1), renormalised_sum(rounder), sum_at_alignment(rounder, -1)};
}

}  // namespace fpusim::testbench::exact

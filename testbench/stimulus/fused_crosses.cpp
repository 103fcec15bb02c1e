// Deciding bits of multiply-adds, which have three shifts: the addend's alignment, the normalisation after terms
// cancel, and that of a subnormal result.
#include "testbench/stimulus/fused.hpp"

namespace fpusim::testbench::exact {
namespace {

CrossRules fused_at_shift(const Rounder& rounder, bool far) {
  const int p = rounder.from.precision;
  const bool has_variants = !far && !is_wide(rounder);
  const std::vector<std::string> variants{"normal factors", "a subnormal factor"};
  // The usual adder is 3p + 4 bits wide.
  const auto near = [p](int kept) { return 3 * p + 4 - std::min(kept, p); };
  return {
      .name = "deciding bit at shift",
      .row_label = "bits kept",
      .rows = {0, p + 1},
      .column_label = "depth",
      .columns =
          [=](int kept, int) {
            return far ? Span{near(kept) + 1, farthest_depth(rounder)} : Span{1, near(kept)};
          },
      .variants = has_variants ? variants : std::vector<std::string>{},
      .has_bins = !far,
      .locate = [=](const Site& site) -> std::optional<Cell> {
        if (site.both_subnormal) return std::nullopt;
        return Cell{kept_row(rounder.to, site), site.tail.depth, has_variants && site.zeros > 0};
      },
      .solve =
          [=](const Cell& cell, Attempt& attempt) {
            std::optional<Values> operands = Fused(rounder).at_shift(attempt, cell.row, cell.column, cell.variant != 0);
            return operands || has_variants ? operands : Fused(rounder).at_shift(attempt, cell.row, cell.column, true);
          }};
}

CrossRules product_bit_at_shift(const Rounder& rounder, int side) {
  const int p = rounder.from.precision;
  return {.name = "deciding bit of the product at shift",
          .row_label = "bits kept",
          .rows = {0, p + 1},
          .column_label = "bit",
          // With no bit kept, the product must bring the round bit too.
          .columns =
              [=](int kept, int) {
                return Span{0, 2 * p - (kept == 0 ? 3 : 2)};
              },
          .side = side,
          .has_bins = side > 0 && !is_wide(rounder),
          .locate =
              [=](const Site& site) {
                return Cell{kept_row(rounder.to, site), site.tail.depth > 0 ? site.product_bit : -1};
              },
          .solve = [=](const Cell& cell,
                       Attempt& attempt) { return Fused(rounder).at_product_bit(attempt, cell.row, cell.column); }};
}

// The depths that the terms reach at a distance. A term's first bit can be hidden only by bits of the other.
Span depths_at(int p, int distance, int carry) {
  const int product_end = p - 2 + carry;
  if (distance > p + 1) return {distance - p, distance - p};
  if (distance >= 0) return {1, product_end + distance};
  const int first = -distance - p;
  if (first <= product_end) return {1, std::max(product_end, -distance - 1)};
  return {first, first == product_end + 1 ? -distance - 1 : first};
}

CrossRules fused_at_alignment(const Rounder& rounder, int side, int cancellation) {
  const int p = rounder.from.precision;
  const bool is_main = side > 0 && cancellation == 0;
  return {.name = "deciding bit at alignment",
          .row_label = "distance",
          .rows = {cancellation == 0 ? min_distance(rounder) : 2, 2 * p + 4},
          .column_label = "depth",
          .columns =
              [=](int distance, int carry) {
                const Span depths = depths_at(p, distance, carry);
                return Span{depths.first, distance > p + 1 && carry != 0 ? 0 : depths.last - cancellation};
              },
          .variants = {"significands below 2", "significands from 2"},
          .side = side,
          .has_bins = is_main && !is_wide(rounder),
          .locate = [=](const Site& site) -> std::optional<Cell> {
            if (!site.has_terms || site.kept < p || site.zeros > 0) return std::nullopt;
            if (!close_distances.contains(site.distance) && site.cancellation != cancellation) return std::nullopt;
            return Cell{site.distance, site.tail.depth, site.carry};
          },
          .solve =
              [=](const Cell& cell, Attempt& attempt) {
                return Fused(rounder).aligned(attempt, cell.row, cell.column, cell.variant != 0, cancellation);
              }};
}

CrossRules fused_at_normalisation(const Rounder& rounder) {
  const int p = rounder.from.precision;
  return {.name = "deciding bit at normalisation",
          .row_label = "cancellation",
          .rows = {-1, p - 2},
          .column_label = "depth",
          .columns =
              [=](int cancellation, int) {
                return Span{1, cancellation == 0 ? 0 : p - 1 - cancellation};
              },
          .has_bins = !is_wide(rounder),
          .locate =
              [](const Site& site) {
                return Cell{site.cancellation, site.tail.depth};
              },
          .solve = [=](const Cell& cell,
                       Attempt& attempt) { return Fused(rounder).cancelled(attempt, cell.row, cell.column); }};
}

}  // namespace

std::vector<CrossRules> fused_crosses(const Rounder& rounder) {
  std::vector<CrossRules> crosses{fused_at_shift(rounder, false),    product_bit_at_shift(rounder, 1),
                                  fused_at_alignment(rounder, 1, 0), fused_at_normalisation(rounder),
                                  fused_at_shift(rounder, true),     product_bit_at_shift(rounder, -1)};
  // With an addend of zero, a unit may take a multiplier's path.
  for (CrossRules& rules : product_crosses(rounder)) {
    rules.has_bins = false;
    crosses.push_back(std::move(rules));
  }
  crosses.insert(crosses.end(), {fused_at_alignment(rounder, -1, 0), fused_at_alignment(rounder, 1, -1),
                                 fused_at_alignment(rounder, 1, 1)});
  return crosses;
}

}  // namespace fpusim::testbench::exact

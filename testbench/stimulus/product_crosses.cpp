// Deciding bits of products. A multiplier may normalise a subnormal operand first, or multiply the significands as they
// are and take its shift from the exponent fields, and may count a bit from either end. Each way has a cross.
#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {
namespace {

// Leading zeros in the 2p bits of the product of two significands, as they are stored.
int slack_of(int zeros, bool carry) {
  return zeros + (carry ? 0 : 1);
}

class Products {
 public:
  explicit Products(Rounder rounder) : rounder_(std::move(rounder)) {}

  std::optional<Values> at(Attempt& attempt, int kept, int depth, int zeros, bool carry) const {
    const int length = std::min(kept, rounder_.to.precision) + 1 + depth;
    if (depth < 1 || length + slack_of(zeros, carry) > 2 * rounder_.from.precision) return std::nullopt;
    const Shape shape = shape_for(rounder_, attempt, length, carry, depth, attempt.parity_counts());
    return solve_product(rounder_.from, attempt, shape, zeros, exponents_in_row(rounder_.to, kept));
  }

  // Tries each count of leading zeros, with a carry and without. `place` gives the bits kept and the depth for a slack.
  template <class Place>
  std::optional<Values> with_any(Attempt& attempt, const Span& zeros, const Place& place) const {
    return first_solution(attempt.random, {2 * zeros.first, 2 * zeros.last + 1}, [&](int choice) {
      const bool carry = choice % 2 != 0;
      const auto [kept, depth] = place(slack_of(choice / 2, carry));
      return kept < 0 ? std::nullopt : at(attempt, kept, depth, choice / 2, carry);
    });
  }

 private:
  Rounder rounder_;
};

bool has_one_subnormal(const Site& site) {
  return site.zeros > 0 && !site.both_subnormal && !site.has_terms && site.tail.depth > 0;
}

CrossRules product_at_shift(const Rounder& rounder) {
  const int p = rounder.from.precision;
  const int q = rounder.to.precision;
  const bool wide = is_wide(rounder);
  const std::vector<std::string> variants{"significands below 2", "significands from 2", "a subnormal operand"};
  return {.name = "deciding bit at shift",
          .row_label = "bits kept",
          .rows = {0, q + 1},
          .column_label = "depth",
          .columns =
              [=](int kept, int variant) {
                return Span{1, 2 * p - std::min(kept, q) - (wide || variant == 1 ? 1 : 2)};
              },
          .variants = wide ? std::vector<std::string>{} : variants,
          .locate = [=](const Site& site) -> std::optional<Cell> {
            if (site.zeros > 0 && (wide || site.both_subnormal)) return std::nullopt;
            return Cell{kept_row(rounder.to, site), site.tail.depth, site.zeros > 0 ? 2 : !wide && site.carry};
          },
          .solve =
              [=, products = Products(rounder)](const Cell& cell, Attempt& attempt) {
                if (!wide && cell.variant < 2) return products.at(attempt, cell.row, cell.column, 0, cell.variant == 1);
                return products.with_any(attempt, wide ? Span{0, 0} : Span{1, p - 1}, [&](int) {
                  return std::pair{cell.row, cell.column};
                });
              }};
}

CrossRules product_at_raw_shift(const Rounder& rounder) {
  const int p = rounder.from.precision;
  const int q = rounder.to.precision;
  return {.name = "deciding bit at the shift of an unnormalised product",
          .row_label = "places kept",
          .rows = {1, p + q},
          .column_label = "depth",
          .columns =
              [=](int places, int) {
                return Span{1, 2 * p - 1 - places};
              },
          .has_bins = !is_wide(rounder),
          .locate = [=](const Site& site) -> std::optional<Cell> {
            if (!has_one_subnormal(site) || site.kept < 0 || site.kept > q) return std::nullopt;
            return Cell{site.kept + slack_of(site.zeros, site.carry), site.tail.depth};
          },
          .solve =
              [=, products = Products(rounder)](const Cell& cell, Attempt& attempt) {
                const Span zeros = overlap({1, p - 1}, {cell.row - q - 1, cell.row});
                return products.with_any(attempt, zeros, [&](int slack) {
                  return std::pair{cell.row - slack <= q ? cell.row - slack : -1, cell.column};
                });
              }};
}

CrossRules raw_bit_at_shift(const Rounder& rounder) {
  const int p = rounder.from.precision;
  const int q = rounder.to.precision;
  return {.name = "deciding bit of an unnormalised product at shift",
          .row_label = "bits kept",
          .rows = {0, q},
          .column_label = "bit",
          .columns =
              [=](int kept, int) {
                return Span{0, 2 * p - 3 - kept};
              },
          .has_bins = !is_wide(rounder),
          .locate = [=](const Site& site) -> std::optional<Cell> {
            if (!has_one_subnormal(site)) return std::nullopt;
            return Cell{site.kept, site.product_bit - site.zeros};
          },
          .solve =
              [=, products = Products(rounder)](const Cell& cell, Attempt& attempt) {
                const int room = 2 * p - 1 - cell.row - cell.column;  // for the slack and the depth
                return products.with_any(attempt, {1, std::min(p, room) - 1}, [&](int slack) {
                  return std::pair{cell.row, room - slack};
                });
              }};
}

CrossRules normalised_product(const Rounder& rounder) {
  const int p = rounder.from.precision;
  const int q = rounder.to.precision;
  return {.name = "deciding bit of a normal product",
          .row_label = "leading zeros",
          .rows = {1, p - 1},
          .column_label = "depth",
          .columns =
              [=](int zeros, int carry) {
                return Span{1, 2 * p - q - 1 - slack_of(zeros, carry != 0)};
              },
          .variants = {"significands below 2", "significands from 2"},
          .has_bins = !is_wide(rounder),
          .locate = [=](const Site& site) -> std::optional<Cell> {
            if (!has_one_subnormal(site) || site.kept <= q) return std::nullopt;
            return Cell{site.zeros, site.tail.depth, site.carry};
          },
          .solve =
              [=, products = Products(rounder)](const Cell& cell, Attempt& attempt) {
                return products.at(attempt, q + 1, cell.column, cell.row, cell.variant != 0);
              }};
}

// The result is a power of two below the round bit. The far cross has the depths that a subnormal operand's bins lack.
CrossRules whole_product(const Rounder& rounder, bool far) {
  const int p = rounder.from.precision;
  const int deepest = std::min(farthest_depth(rounder), rounder.to.lowest - 1 - rounder.results.lowest);
  const auto near = [=](int zeros) { return zeros == 0 ? deepest : is_wide(rounder) ? 0 : p + 3 + zeros; };
  return {.name = "deciding bit as the whole product",
          .row_label = "leading zeros",
          .rows = {0, p - 1},
          .column_label = "depth",
          .columns =
              [=](int zeros, int) {
                return far ? Span{near(zeros) + 1, deepest} : Span{1, std::min(near(zeros), deepest)};
              },
          .has_bins = !far,
          .locate = [](const Site& site) -> std::optional<Cell> {
            if (site.kept >= 0 || site.both_subnormal) return std::nullopt;
            return Cell{site.zeros, site.tail.depth};
          },
          .solve = [products = Products(rounder)](
                       const Cell& cell,
                       Attempt& attempt) { return products.at(attempt, -cell.column, cell.column, cell.row, false); }};
}

// Ones as far as the round bit, and no further, show the loss of any of them.
CrossRules product_of_ones(const Rounder& rounder) {
  const int p = rounder.from.precision;
  return {.name = "ones up to the round bit",
          .row_label = "bits kept",
          .rows = {0, std::min(p, rounder.to.precision) - 1},
          .column_label = "leading zeros",
          .columns =
              [=](int, int) {
                return Span{0, p - 1};
              },
          .has_bins = false,
          .locate =
              [](const Site& site) {
                return Cell{site.kept, site.zeros};
              },
          .solve = [=](const Cell& cell, Attempt& attempt) -> std::optional<Values> {
            if (attempt.anchor != Anchor::number) return std::nullopt;
            const Value first = two_to(rounder.from.min_normal() - cell.column);
            return Values{first, {ones(cell.row + 1), rounder.to.lowest - 1 - first.scale}};
          }};
}

}  // namespace

Shape shape_for(const Rounder& rounder, const Attempt& attempt, int length, bool carry, int depth, bool parity,
                bool subtracted) {
  const int count = depth + (parity ? 2 : 1);
  const Integer digits = attempt.result(0, 0, depth).digits;
  return {rounder.from.precision, length, carry, count, (subtracted ? -digits : digits).low(count)};
}

std::optional<Values> solve_product(const Grid& from, Attempt& attempt, const Shape& shape, int zeros, Span exponents) {
  const int first_length = from.precision - zeros;
  const Span normal{from.min_normal(), from.highest()};
  const Span first = zeros == 0 ? normal : Span{normal.first - zeros, normal.first - zeros};
  const int carry = shape.carry ? 1 : 0;
  exponents = overlap(exponents, {first.first + normal.first + carry, first.last + normal.last + carry});
  if (exponents.size() == 0 || shape.shortest_factor() > first_length) return std::nullopt;

  std::optional<Factors> factors = draw_factors(shape, first_length, attempt.random);
  if (!factors && !shape.ending.is_odd()) {
    attempt.raise(Attempt::Doubt::chance);
    return std::nullopt;
  }
  if (!factors) {
    const Factoring& found = search_factors(shape);
    if (!found.complete) attempt.raise(Attempt::Doubt::untried);
    if (!found.factors || found.factors->first.length() > first_length) return std::nullopt;
    factors = found.factors;
  }
  const int sum = any_of(attempt.random, exponents) - carry;
  const int exponent = any_of(attempt.random, overlap(first, {sum - normal.last, sum - normal.first}));
  return Values{with_exponent(factors->first, exponent), with_exponent(factors->second, sum - exponent)};
}

std::vector<CrossRules> product_crosses(const Rounder& rounder) {
  return {product_at_shift(rounder),   whole_product(rounder, false), product_at_raw_shift(rounder),
          raw_bit_at_shift(rounder),   normalised_product(rounder),   product_of_ones(rounder),
          whole_product(rounder, true)};
}

}  // namespace fpusim::testbench::exact

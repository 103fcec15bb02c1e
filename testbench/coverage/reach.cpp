#include "testbench/coverage/reach.hpp"

namespace fpusim::testbench {

using exact::Grid;
using exact::Region;
using exact::two_to;
using exact::Value;
using exact::Way;

namespace {

bool meets(const Grid& grid, const Region& region) {
  if (region.is_point()) return grid.holds(region.low);
  const Value first = grid.above(region.low);
  return first < region.high && first <= grid.largest;
}

Region squared(const Region& region) {
  return {{}, region.low * region.low, region.high * region.high};
}

bool is_outside(const Grid& grid, const Region& region) {
  return region.is_point() ? region.low < two_to(grid.lowest) || region.low > grid.largest
                           : region.high <= two_to(grid.lowest) || region.low >= grid.largest;
}

// A region is at least a quarter of a last place wide, so it can miss every product only if there are few.
bool has_product(int precision, const Region& region) {
  if (precision > 8) return true;
  const Grid factors = exact::full_grid(precision, region.low.exponent() - 3 * precision, region.high.exponent());
  for (int a = 1 << (precision - 1); a < 1 << precision; ++a) {
    if (factors.above(exact::divide(region.low, {a, 0}, precision)) * Value{a, 0} < region.high) return true;
  }
  return false;
}

}  // namespace

Verdict judge_example(const exact::Rounder& rounder, bool negative, const Region& example) {
  const int p = rounder.from.precision;
  const int length = example.is_point() && !example.low.is_zero() ? example.low.length() : 0;
  if (rounder.way == Way::root) {
    if (negative) return "a root is never negative";
    if (is_outside(rounder.from, squared(example))) return out_of_range;
    return 2 * length - 1 > p ? "an exact root has at most half its operand's bits" : reachable;
  }
  if (negative && !rounder.results.has_negatives) return "the operand is unsigned";
  if (rounder.way == Way::quotient && length > p) return "a quotient that ends is no longer than its dividend";
  if (rounder.way == Way::quotient && length > 0 &&
      example.low.lowest() < rounder.from.lowest - rounder.from.highest()) {
    return out_of_range;
  }
  if (meets(rounder.results, example)) return reachable;
  if (rounder.way == Way::sum && example.low < rounder.to.largest) {
    return "a sum is a multiple of the smallest subnormal";
  }
  return is_outside(rounder.results, example) ? out_of_range : "the operands have too few bits";
}

Verdict judge_region(const exact::Rounder& rounder, bool negative, const Region& region) {
  if (const Verdict verdict = judge_example(rounder, negative, region); verdict != reachable) return verdict;
  const int p = rounder.from.precision;
  if (rounder.way == Way::root && !meets(rounder.from, squared(region))) return "no operand lies between the squares";
  if (region.low.is_zero()) return reachable;
  const int exponent = region.low.exponent();
  const bool is_all_ones =
      region.low >= exact::with_exponent(exact::ones(p), exponent) && region.high <= two_to(exponent + 1);
  if (rounder.way == Way::quotient && !region.is_point() && is_all_ones) {
    return "no quotient lies between all ones and the next power of two";
  }
  if (rounder.way == Way::product && region.is_point() && region.low.length() > p &&
      (region.low.digits >> region.low.digits.trailing_zeros()).is_prime()) {
    return "the product would be a prime, longer than an operand";
  }
  if (rounder.way == Way::product && !region.is_point() && !has_product(p, region)) {
    return "no two significands of so few bits have a product there";
  }
  return reachable;
}

}  // namespace fpusim::testbench

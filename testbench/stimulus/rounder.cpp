#include "testbench/stimulus/rounder.hpp"

#include <algorithm>

namespace fpusim::testbench::exact {

using ieee754::Function;

namespace {

std::optional<Way> way_of(Function function) {
  switch (function) {
    case Function::add:
    case Function::subtract: return Way::sum;
    case Function::multiply: return Way::product;
    case Function::multiply_add: return Way::fused_sum;
    case Function::divide: return Way::quotient;
    case Function::square_root: return Way::root;
    case Function::scale_b: return Way::scaling;
    case Function::round_to_integral:
    case Function::convert:
    case Function::from_integer:
    case Function::to_integer:
    case Function::to_integer_toward_zero: return Way::conversion;
    default: return std::nullopt;
  }
}

Grid results_of(Way way, const Grid& from) {
  const int p = from.precision;
  const int span = from.highest() - from.lowest;
  switch (way) {
    case Way::sum: return full_grid(2 * p + 2, from.lowest, from.highest() + 1);
    case Way::product:
    case Way::fused_sum: return full_grid(2 * p + 2, 2 * from.lowest, 2 * from.highest() + 1);
    case Way::quotient: return full_grid(2 * p + 2, -span - 3 * p, span);
    case Way::root:
      return {2 * p + 2, from.lowest - 3 * p, with_exponent(ones(2 * p), (from.highest() - 1) / 2), false};
    case Way::scaling: return full_grid(p, -4 * span, 4 * span);
    default: return from;
  }
}

// The last few positions of a product, a quotient or a root are left out: so few operands could fill them that
// whether any do is an accident of the precision.
int depth_of(Way way, const Grid& from, const Grid& to) {
  switch (way) {
    case Way::sum:
    case Way::fused_sum: return from.precision - 1;
    case Way::product: return from.precision - 3;
    case Way::quotient: return from.precision - 4;
    case Way::root: return from.precision - 7;
    default: return from.precision - to.precision - 1;
  }
}

class Boundaries {
 public:
  void point(const std::string& name, const Value& x) { regions.push_back({name, x, x}); }
  void between(const std::string& name, const Value& low, const Value& high) { regions.push_back({name, low, high}); }
  void step(const Value& number, int unit, const std::string& name, const std::string& next) {
    for (Region& region : regions_after(number, unit, name, next)) regions.push_back(std::move(region));
    point(next, number + two_to(unit));
  }

  std::vector<Region> regions;
};

std::vector<Region> floating_boundaries(const Grid& to) {
  Boundaries list;
  list.step({}, to.lowest, "zero", "the smallest subnormal");

  // Tininess after rounding is judged at full precision, which has a number between these two.
  const Value normal = two_to(to.min_normal());
  const Value subnormal = normal - two_to(to.lowest);
  const Value halfway = normal - two_to(to.lowest - 1);
  const std::string halfway_name = "all ones under the smallest normal";
  list.point("the largest subnormal", subnormal);
  list.between("just above the largest subnormal", subnormal, halfway);
  list.point(halfway_name, halfway);
  list.step(halfway, to.lowest - 1, halfway_name, "the smallest normal");
  list.between("just above the smallest normal", normal, normal + two_to(to.lowest));

  const int unit = to.unit(to.highest());
  list.point("the largest number", to.largest);
  list.step(to.largest, unit, "the largest number", "the first beyond it");
  list.between("overflow by one exponent", to.largest + two_to(unit), two_to(to.highest() + 2));
  return list.regions;
}

std::vector<Region> integer_boundaries(const Grid& from, int width) {
  Boundaries list;
  list.step({}, 0, "0", "1");
  const Value limit = two_to(width);
  const std::string name = "2^" + std::to_string(width);
  list.point(name + " - 1", limit - two_to(0));
  list.step(limit - two_to(0), 0, name + " - 1", name);
  list.step(limit, 0, name, name + " + 1");
  list.point("the last operand below " + name, from.truncated(limit - two_to(from.unit(width - 1))));
  list.point("the first operand above " + name, from.above(limit));
  return list.regions;
}

}  // namespace

std::vector<Region> regions_after(const Value& number, int unit, const std::string& name, const std::string& next) {
  const Value tie = number + two_to(unit - 1);
  const std::string tie_name = "the tie between " + name + " and " + next;
  return {{"below " + tie_name, number, tie}, {tie_name, tie, tie}, {"above " + tie_name, tie, number + two_to(unit)}};
}

std::vector<Region> Rounder::carries(int exponent) const {
  return regions_after(with_exponent(ones(to.precision), exponent), exponent - to.precision + 1, "all ones",
                       "a power of two");
}

std::optional<Rounder> rounder_of(const ieee754::Operation& operation, const Grid& from, const Grid& to) {
  const std::optional<Way> way = way_of(operation.function());
  if (!way) return std::nullopt;
  Rounder rounder{*way, from, to, results_of(*way, from), false, depth_of(*way, from, to), {}};
  rounder.integral = !operation.result_type().is_floating() || operation.function() == Function::round_to_integral;
  if (rounder.integral) {
    // Past 2^(precision - 1), every floating-point number is an integer.
    const int width = operation.result_type().is_floating() ? to.precision - 1 : to.precision;
    rounder.to = full_grid(width + 3, 0, width + 2);
    rounder.boundaries = integer_boundaries(from, width);
  } else {
    rounder.boundaries = floating_boundaries(to);
  }
  return rounder;
}

std::optional<Rounder> rounder_of(const ieee754::Operation& operation) {
  if (operation.operand_types()[0].is_decimal() || operation.result_type().is_decimal()) return std::nullopt;
  if (!way_of(operation.function())) return std::nullopt;
  return rounder_of(operation, grid_of(operation.operand_types()[0]), grid_of(operation.result_type()));
}

bool orders_operands(const ieee754::Operation& operation) {
  const Function function = operation.function();
  const bool orders = function == Function::compare || function == Function::select ||
                      function == Function::total_order || function == Function::total_order_magnitude;
  return orders && operation.operand_types()[0].is_floating() &&
         operation.operand_types()[0] == operation.operand_types()[1];
}

bool is_mixed(const ieee754::Operation& operation) {
  const auto differs = [&](const ieee754::Type& type) { return type != operation.result_type(); };
  return operation.function() <= Function::multiply_add && std::ranges::any_of(operation.operand_types(), differs);
}

}  // namespace fpusim::testbench::exact

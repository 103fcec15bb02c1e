// Deciding bits of conversions, rounding to an integer and scaling, whose exact result is the operand's significand.
#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {
namespace {

// `subnormal` is for the operand of a scaling. In a conversion the result's exponent settles that.
std::optional<Values> solve_conversion(const Rounder& rounder, Attempt& attempt, Span exponents, int depth,
                                       bool subnormal) {
  const Grid& from = rounder.from;
  const int kept = exponents.first - rounder.to.unit(exponents.first) + 1;
  const Integer digits = attempt.result(significand(attempt.random, kept), 0, depth).digits;
  if (digits.length() != kept + 1 + depth) return std::nullopt;
  const Span operands{from.lowest + digits.length() - 1, from.highest()};
  if (rounder.way == Way::conversion) {
    exponents = overlap(exponents, operands);
    if (exponents.size() == 0) return std::nullopt;
    return Values{with_exponent(digits, any_of(attempt.random, exponents))};
  }
  const Span own = subnormal ? Span{operands.first, from.min_normal() - 1} : Span{from.min_normal(), operands.last};
  if (own.size() == 0) return std::nullopt;
  const int exponent = any_of(attempt.random, own);
  return Values{with_exponent(digits, exponent), {exponents.first - exponent, 0}};
}

// An integer is shifted left until its first 1 is at the top.
CrossRules at_integer_length(const Rounder& rounder) {
  const int q = rounder.to.precision;
  return {.name = "deciding bit of an integer",
          .row_label = "length",
          .rows = {q + 2, rounder.top_exponent() + 1},
          .column_label = "depth",
          .columns =
              [=](int length, int) {
                return Span{1, length - q - 1};
              },
          .locate =
              [=](const Site& site) {
                return Cell{site.kept + rounder.to.lowest, site.tail.depth};
              },
          .solve =
              [=](const Cell& cell, Attempt& attempt) {
                return solve_conversion(rounder, attempt, {cell.row - 1, cell.row - 1}, cell.column, false);
              }};
}

}  // namespace

std::vector<CrossRules> conversion_crosses(const Rounder& rounder, bool from_floating) {
  if (!from_floating) return {at_integer_length(rounder)};
  const Grid& to = rounder.to;
  const int p = rounder.from.precision;
  const bool scales = rounder.way == Way::scaling;
  std::vector<std::string> variants;
  if (scales) variants = {"a normal operand", "a subnormal operand"};
  const auto solve = [=](int kept, int depth, int variant, Attempt& attempt) {
    return solve_conversion(rounder, attempt, exponents_in_row(to, kept), depth, variant != 0);
  };
  return {
      {.name = "deciding bit at shift",
       .row_label = "bits kept",
       // The grid of an integer result has three bits to spare.
       .rows = {0, rounder.integral ? to.precision - 3 : to.precision + 1},
       .column_label = "depth",
       .columns =
           [=](int kept, int) {
             return Span{1, p - 1 - std::min(kept, to.precision)};
           },
       .variants = variants,
       .locate =
           [=](const Site& site) {
             return Cell{kept_row(to, site), site.tail.depth, scales && site.zeros > 0};
           },
       .solve = [=](const Cell& cell,
                    Attempt& attempt) { return solve(cell.row, cell.column, cell.variant, attempt); }},
      {.name = "deciding bit as the whole result",
       .row_label = "depth",
       .rows = {1, std::min(farthest_depth(rounder), to.lowest - 1 - rounder.results.lowest)},
       .variants = variants,
       .locate =
           [=](const Site& site) {
             return Cell{-site.kept, 0, scales && site.zeros > 0};
           },
       .solve = [=](const Cell& cell, Attempt& attempt) { return solve(-cell.row, cell.row, cell.variant, attempt); }}};
}

}  // namespace fpusim::testbench::exact

#include "testbench/stimulus/deciding_bit.hpp"

#include <algorithm>
#include <cstdlib>

namespace fpusim::testbench::exact {
namespace {

int leading_zeros(const Grid& grid, const Value& x) {
  return std::max(grid.min_normal() - x.exponent(), 0);
}

// Losing the bit above an odd tie changes nothing: every mode rounds both alike, and both are inexact.
std::optional<Site> if_deciding(const Site& site) {
  return site.tail.half && !site.parity_counts ? std::nullopt : std::optional{site};
}

std::optional<Site> site_in(const Grid& to, const Value& result, int side) {
  if (result.is_zero() || result.exponent() > to.highest()) return std::nullopt;
  const int unit = to.unit(result.exponent());
  const int depth = unit - 1 - result.lowest();
  if (depth < 0) return std::nullopt;
  // The number or the tie that the bit sets the result apart from, in halves of the last place.
  const Integer rest = (result.digits.abs() >> result.digits.trailing_zeros()) - side;
  if (!rest.is_zero() && rest.trailing_zeros() < depth) return std::nullopt;
  const Integer halves = rest >> depth;
  const bool half = halves.is_odd();
  const bool is_odd = halves.test(1) != (side < 0 && !half);
  return if_deciding(
      {.tail = {half, side, depth}, .parity_counts = is_odd == (side < 0), .kept = result.exponent() - to.lowest + 1});
}

std::optional<Site> site_in_quotient(const Grid& to, const Value& a, const Value& b) {
  const bool carry = with_exponent(a.digits, 0) < with_exponent(b.digits, 0);
  const int exponent = a.exponent() - b.exponent() - (carry ? 1 : 0);
  if (exponent > to.highest()) return std::nullopt;
  Integer dividend = a.digits >> a.digits.trailing_zeros();
  Integer divisor = b.digits >> b.digits.trailing_zeros();
  const int scale = a.lowest() - b.lowest();
  std::optional<Site> site;
  if (const Integer whole = dividend / divisor; whole * divisor == dividend) {
    site = site_in(to, {whole, scale}, 1);
  } else if (exponent >= to.lowest - 1) {
    const int shift = scale - (to.unit(exponent) - 1);
    dividend = dividend << std::max(shift, 0);
    divisor = divisor << std::max(-shift, 0);
    const Integer halves = dividend / divisor;
    const Integer remainder = dividend - halves * divisor;
    if (remainder.trailing_zeros() + 1 != remainder.length()) return std::nullopt;
    site = if_deciding({.tail = {halves.is_odd(), 1, divisor.length() - remainder.length() + 1},
                        .parity_counts = !halves.test(1),
                        .in_remainder = true,
                        .kept = exponent - to.lowest + 1});
  }
  if (site) site->carry = carry;
  return site;
}

std::optional<Site> site_in_sum(const Grid& to, const Value& first, const Value& second, int side) {
  if (first.is_zero() || second.is_zero()) return site_in(to, first + second, side);
  const int distance = second.exponent() - first.exponent();
  // Terms can be millions of bits apart, and no cross goes so deep.
  constexpr int most_precisions = 16;
  if (std::abs(distance) > most_precisions * to.precision) return std::nullopt;
  const Value sum = first + second;
  std::optional<Site> site = site_in(to, sum, side);
  if (!site) return site;
  site->has_terms = true;
  site->distance = distance;
  site->cancellation = std::max(first.exponent(), second.exponent()) - sum.exponent();
  return site;
}

// A plain product has an addend of zero.
std::optional<Site> site_in_product(const Rounder& rounder, const Values& operands, int side) {
  const auto& [a, b, c] = operands;
  const Value product = a * b;
  if (product.is_zero()) return std::nullopt;
  std::optional<Site> site = site_in_sum(rounder.to, product, rounder.has_terms() ? c : Value{}, side);
  if (!site) return site;
  const int exponents = a.exponent() + b.exponent();
  site->carry = product.exponent() != exponents;
  site->zeros = leading_zeros(rounder.from, a) + leading_zeros(rounder.from, b);
  site->both_subnormal = std::max(a.exponent(), b.exponent()) < rounder.from.min_normal();
  if (!site->has_terms || product.lowest() < c.lowest()) {
    site->product_bit = product.lowest() - exponents + 2 * (rounder.from.precision - 1);
  }
  return site;
}

}  // namespace

std::optional<Site> site_of(const Rounder& rounder, const Values& operands, int side) {
  const auto& [a, b, c] = operands;
  if (a.is_zero()) return std::nullopt;
  std::optional<Site> site;
  switch (rounder.way) {
    case Way::root: return std::nullopt;
    case Way::product:
    case Way::fused_sum: return site_in_product(rounder, operands, side);
    case Way::sum:
      site = site_in_sum(rounder.to, a, b, side);
      if (!site || !site->has_terms) return std::nullopt;
      site->zeros = std::max(leading_zeros(rounder.from, a), leading_zeros(rounder.from, b));
      site->distance = std::abs(site->distance) - site->zeros;
      return site;
    case Way::quotient:
      if (!b.is_zero()) site = site_in_quotient(rounder.to, a.abs(), b.abs());
      if (site) site->subnormal_divisor = leading_zeros(rounder.from, b) > 0;
      break;
    case Way::scaling: site = site_in(rounder.to, scaled_by(a, b), side); break;
    case Way::conversion: site = site_in(rounder.to, a, side); break;
  }
  if (site) site->zeros = leading_zeros(rounder.from, a);
  return site;
}

}  // namespace fpusim::testbench::exact

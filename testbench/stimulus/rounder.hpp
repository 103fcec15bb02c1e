// What an operation rounds and to what: all that stimulus needs to aim at hard results, and coverage to name them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/stimulus/value.hpp"

namespace fpusim::testbench::exact {

// How the exact result arises.
enum class Way : std::uint8_t { sum, product, fused_sum, quotient, root, conversion, scaling };

// A magnitude, or if the ends differ all those strictly between them.
struct Region {
  std::string name;
  Value low;
  Value high;

  bool is_point() const { return low == high; }
  bool contains(const Value& x) const { return is_point() ? x == low : low < x && x < high; }
};

// From just above `number` to just below the next, which is 2^unit more: below the tie, the tie, and above it.
std::vector<Region> regions_after(const Value& number, int unit, const std::string& name, const std::string& next);

struct Rounder {
  Way way = Way::conversion;
  Grid from;     // the operands
  Grid to;       // the results
  Grid results;  // holds every exact result, or for a quotient or a root spans them
  // Results are integers. They are then all "subnormal" in `to`, which is wider than they can be.
  bool integral = false;
  // How many bits below the round bit of a normal result the operands can always decide.
  int depth = 0;
  std::vector<Region> boundaries;  // of overflow, tininess and zero, or of an integer's range

  // Quotients and roots do not end, so they come close to a tie instead of missing it by one bit.
  bool terminates() const { return way != Way::quotient && way != Way::root; }
  bool has_terms() const { return way == Way::sum || way == Way::fused_sum; }
  int top_exponent() const { return std::min(to.highest(), results.highest()); }
  // The results that rounding up carries into the next exponent: the three regions below 2^(exponent + 1).
  std::vector<Region> carries(int exponent) const;
};

// Nothing if the operation does not round. `from` stands for all its operands, should their formats differ.
std::optional<Rounder> rounder_of(const ieee754::Operation& operation, const Grid& from, const Grid& to);

// With the grids of the first operand and the result. Nothing, too, if either is decimal.
std::optional<Rounder> rounder_of(const ieee754::Operation& operation);

// Whether it compares two operands of one binary format.
bool orders_operands(const ieee754::Operation& operation);

// Whether it is arithmetic whose operands and result are not all of one format.
bool is_mixed(const ieee754::Operation& operation);

}  // namespace fpusim::testbench::exact

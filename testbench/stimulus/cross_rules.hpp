// The crosses of each way to make a result, and what they share.
#pragma once

#include "testbench/stimulus/cross.hpp"
#include "testbench/stimulus/factors.hpp"

namespace fpusim::testbench::exact {

std::vector<CrossRules> sum_crosses(const Rounder& rounder);
std::vector<CrossRules> product_crosses(const Rounder& rounder);
std::vector<CrossRules> fused_crosses(const Rounder& rounder);
std::vector<CrossRules> quotient_crosses(const Rounder& rounder);
std::vector<CrossRules> conversion_crosses(const Rounder& rounder, bool from_floating);

// Cells grow with the square of the precision. Past binary64 and the x87, only the main crosses have bins, and they
// have no variants.
inline bool is_wide(const Rounder& rounder) {
  return rounder.from.precision > 64;
}

// A shifter saturates after two or three times the precision. This depth takes in all of binary32's range.
inline int farthest_depth(const Rounder& rounder) {
  return 7 * rounder.from.precision;
}

// A row of bits kept: the precision stands for the smallest normal exponent, and one more for all above it.
inline int kept_row(const Grid& to, const Site& site) {
  return std::min(site.kept, to.precision + 1);
}

inline Span exponents_in_row(const Grid& to, int kept) {
  return {to.lowest + kept - 1, kept > to.precision ? to.highest() : to.lowest + kept - 1};
}

inline Span overlap(const Span& a, const Span& b) {
  return {std::max(a.first, b.first), std::min(a.last, b.last)};
}

inline int any_of(Random& random, const Span& span) {
  return favouring_ends(random, span.first, span.last);
}

// Calls `solve` with each number of a span, from a random start, until it gives something.
template <class Solve>
std::optional<Values> first_solution(Random& random, const Span& span, const Solve& solve) {
  const int start = span.size() > 1 ? random.between(0, span.size() - 1) : 0;
  for (int i = 0; i < span.size(); ++i) {
    if (std::optional<Values> operands = solve(span.first + (start + i) % span.size())) return operands;
  }
  return std::nullopt;
}

// The shape of a product of `length` bits whose last 1 is a deciding bit, and which is added or `subtracted`.
// With `parity` it has the last bit that is kept, too.
Shape shape_for(const Rounder& rounder, const Attempt& attempt, int length, bool carry, int depth, bool parity,
                bool subtracted = false);

// Two operands whose product has this shape and one of these exponents. The first has `zeros` leading zeros, and the
// second is normal.
std::optional<Values> solve_product(const Grid& from, Attempt& attempt, const Shape& shape, int zeros, Span exponents);

}  // namespace fpusim::testbench::exact

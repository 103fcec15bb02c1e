// Works backwards from a positive exact result to operands that give it. Where none do, or a short search finds none,
// the answer is a near miss.
#pragma once

#include <array>
#include <memory>

#include "testbench/stimulus/patterns.hpp"
#include "testbench/stimulus/rounder.hpp"

namespace fpusim::testbench::exact {

using Values = std::array<Value, 3>;

// What rounding drops, as a fraction of the last place: half/2 + side/2^(depth + 1), modulo 1.
// With side 1 that is a lone sticky bit, `depth` places below the round bit.
struct Tail {
  bool half = false;
  int side = 0;
  int depth = 0;

  int length() const { return side != 0 ? depth + 1 : static_cast<int>(half); }
  Integer digits() const { return side != 0 ? ((Integer{half} << depth) + side).low(length()) : Integer{half}; }
};

class Solver {
 public:
  Solver(const Rounder& rounder, Random& random) : rounder_(rounder), random_(random) {}
  virtual ~Solver() = default;

  const Rounder& rounder() const { return rounder_; }

  Values in(const Region& region) { return region.is_point() ? at(region.low) : within(region.low, region.high); }
  virtual Values at(const Value& result) = 0;
  virtual Values within(const Value& low, const Value& high);
  // Any result with this exponent and this tail.
  virtual Values ending(int exponent, const Tail& tail);

  // An exponent at which a normal result has room for a tail of this length.
  int normal_exponent(int tail_length);

 protected:
  int precision() const { return rounder_.from.precision; }
  int kept(int exponent) const { return exponent - rounder_.to.unit(exponent) + 1; }
  Value any_ending(int exponent, const Tail& tail);

  // Scales a up and b down (`direction` -1) or up (+1) by one power of two, so that both are operands.
  Values placed(const Value& a, const Value& b, int direction);

  Rounder rounder_;
  Random& random_;
};

// A sum of two terms, which are a and b, or a * b and c. `distance` is the second's exponent less the first's.
class TermSolver : public Solver {
 public:
  using Solver::Solver;

  virtual Values aligned(int distance) = 0;
  virtual Values aligned_ending(int distance, const Tail& tail) = 0;
  // The sum's exponent lies `length` below that of the larger term. Past max_cancellation, the sum is zero.
  virtual Values cancelling(int length) = 0;
};

// The range of distances in which the smaller term is more than a sticky bit, with one to spare at each end.
int min_distance(const Rounder& rounder);
int max_distance(const Rounder& rounder);
int max_cancellation(const Rounder& rounder);

class ProductSolver : public Solver {
 public:
  using Solver::Solver;

  Values at(const Value& result) override;
  Values within(const Value& low, const Value& high) override;
  Values ending(int exponent, const Tail& tail) override;

  // A product of `length` bits, the first worth 2^exponent, that ends in the `tail_length` bits of `tail`.
  Values with_digits(int exponent, int length, const Integer& tail, int tail_length);
  Values with_factors(int exponent, const Integer& a, const Integer& b);
};

std::unique_ptr<TermSolver> make_term_solver(const Rounder& rounder, Random& random);
// For any way that has no terms.
std::unique_ptr<Solver> make_solver(const Rounder& rounder, Random& random);

}  // namespace fpusim::testbench::exact

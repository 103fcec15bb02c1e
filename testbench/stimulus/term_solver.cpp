// Solving for sums and fused multiply-adds.
#include <algorithm>
#include <cstdlib>

#include "testbench/stimulus/solver.hpp"

namespace fpusim::testbench::exact {
namespace {

constexpr int max_term_tries = 16;

class SumSolver : public TermSolver {
 public:
  using TermSolver::TermSolver;

  Values at(const Value& result) override { return split(result, 0, rounder_.from, rounder_.from); }

  Values aligned(int distance) override {
    const int exponent = larger_exponent(std::abs(distance));
    return {term(exponent), with_any_sign(term(exponent - std::abs(distance)))};
  }

  Values aligned_ending(int distance, const Tail& tail) override {
    const Value result = any_ending(normal_exponent(tail.length()), tail);
    return split(result, std::abs(distance), rounder_.from, rounder_.from);
  }

  // The terms either share an exponent, or lie on both sides of a power of two, which leaves the sum one more bit.
  Values cancelling(int length) override {
    const int p = precision();
    const bool straddle = length == p || (length < p && random_.one_in(3));
    const int exponent =
        favouring_ends(random_, rounder_.from.min_normal() + (straddle ? 1 : 0), rounder_.from.highest());
    const Value sum{significand(random_, p - length + (straddle ? 1 : 0)), exponent - p + (straddle ? 0 : 1)};
    const Value a =
        straddle ? two_to(exponent) + Value{pattern(random_, p - length - 1), exponent - p + 1} : term(exponent);
    return {a, sum - a};
  }

 protected:
  Value with_any_sign(const Value& x) { return random_.one_in(2) ? x : -x; }
  Value term(int exponent) { return with_exponent(significand(random_, precision()), exponent); }

  int larger_exponent(int distance) {
    const int smaller = random_.one_in(4) ? rounder_.from.lowest : rounder_.from.min_normal();
    return favouring_ends(random_, smaller + distance, rounder_.from.highest());
  }

  // The smaller term brings all that lies below the larger one's last place, directly or by a borrow. Unless
  // `distance` is zero, the larger has the exponent of the result and the smaller lies that far below.
  Values split(const Value& result, int distance, const Grid& larger, const Grid& smaller) {
    const int p = precision();
    const int exponent = result.exponent();
    const int unit = larger.unit(std::min(exponent, larger.highest()));
    const Value tail = result - result.truncated(unit);
    const int least = tail.is_zero() ? 0 : std::max(exponent - p + 1 - tail.lowest(), 0);
    for (int tries = 0; tries < max_term_tries && exponent > larger.lowest - 2 * p; ++tries) {
      const int below = distance != 0 ? distance : random_.between(std::min(least, p), p);
      const Value head = term(exponent - below).truncated(unit);
      const Value borrowed = tail.is_zero() ? tail : tail - two_to(unit);
      const Value b = random_.one_in(2) ? head + tail : borrowed - head;
      const Value a = result - b;
      if (!larger.holds(a) || !smaller.holds(b)) continue;
      if (distance == 0) return {a, b};
      if (!a.is_zero() && !b.is_zero() && a.exponent() == exponent && b.exponent() == exponent - below) return {a, b};
    }
    const Value a = larger.truncated(result);
    return {a, exponent > larger.highest() + 1 ? result : result - a};
  }
};

class FusedSolver : public SumSolver {
 public:
  FusedSolver(const Rounder& rounder, Random& random)
      : SumSolver(rounder, random),
        products_(rounder, random),
        short_products_(full_grid(precision(), rounder.results.lowest, rounder.results.highest())) {}

  Values at(const Value& result) override {
    if (random_.one_in(6) && result.length() <= precision()) return products_.at(result);
    return split_fused(result, 0, result.lowest() < rounder_.from.lowest || random_.one_in(2));
  }

  Values within(const Value& low, const Value& high) override {
    return random_.one_in(4) ? products_.within(low, high) : Solver::within(low, high);
  }

  Values ending(int exponent, const Tail& tail) override {
    if (tail.length() >= precision() - 1 || kept(exponent) <= 0) return Solver::ending(exponent, tail);
    if (random_.one_in(4)) return products_.ending(exponent, tail);
    if (kept(exponent) == precision() && !random_.one_in(3)) return ending_with_long_product(exponent, tail);
    return Solver::ending(exponent, tail);
  }

  Values aligned(int distance) override {
    const Grid& from = rounder_.from;
    const int lowest = std::max(random_.one_in(4) ? from.lowest : from.min_normal(), 2 * from.lowest + distance);
    const int exponent = favouring_ends(random_, lowest, std::min(from.highest(), from.highest() + distance));
    const int addend = std::max(exponent, from.lowest);
    Integer a = significand(random_, precision());
    Integer b = significand(random_, precision());
    if (random_.one_in(4)) {  // 2^2n - 1: a lone bit at the far end of a long product
      const int half = favouring_ends(random_, 1, precision() - 1);
      a = power(half) + 1;
      b = power(half) - 1;
    }
    return with_addend(products_.with_factors(addend - distance, a, b), with_any_sign(term(addend)));
  }

  Values aligned_ending(int distance, const Tail& tail) override {
    const int exponent = favouring_ends(random_, rounder_.from.min_normal() + tail.length(), rounder_.to.highest());
    return split_fused(any_ending(exponent, tail), std::abs(distance), distance > 0);
  }

  // The product ends as the sum is to, so the addend, which is their difference, is short enough.
  Values cancelling(int length) override {
    const int p = precision();
    const int exponent = larger_exponent(random_.one_in(4) ? 0 : length);
    const int total = length > max_cancellation(rounder_) ? p : 2 * p - random_.between(0, 1);
    const Integer digits = length >= total ? 0 : significand(random_, total - length);
    const Value sum = with_any_sign({digits, exponent - total + 1});
    const Values factors = products_.with_digits(exponent, total, sum.digits.low(total - p), total - p);
    return with_addend(factors, sum - factors[0] * factors[1]);
  }

 private:
  static Values with_addend(const Values& factors, const Value& addend) { return {factors[0], factors[1], addend}; }

  Values split_fused(const Value& result, int distance, bool addend_is_larger) {
    const Values terms = addend_is_larger ? split(result, distance, rounder_.from, short_products_)
                                          : split(result, distance, short_products_, rounder_.from);
    const Value& product = terms[addend_is_larger ? 1 : 0];
    const Values factors =
        product.is_zero() ? Values{product, any_magnitude(random_, rounder_.from)} : products_.at(product);
    return with_addend(factors, terms[addend_is_larger ? 0 : 1]);
  }

  // Both terms are full of bits below the last place, and only their sum has the tail.
  Values ending_with_long_product(int exponent, const Tail& tail) {
    const int p = precision();
    const int scale = exponent - 2 * p + 2;
    const Value addend = with_any_sign(term(exponent - random_.between(2, 2 * p - 2)).truncated(scale));
    const Value wanted = Value{tail.digits(), exponent - p + 1 - tail.length()} - addend;
    const Integer digits = wanted.is_zero() ? 0 : wanted.digits << (wanted.scale - scale);
    return with_addend(products_.with_digits(exponent, 2 * p - 1, digits.low(p - 1), p - 1), addend);
  }

  ProductSolver products_;
  Grid short_products_;  // those no longer than an operand, which can always be factored
};

}  // namespace

int min_distance(const Rounder& rounder) {
  return rounder.way == Way::sum ? 0 : -2 * rounder.from.precision - 3;
}

int max_distance(const Rounder& rounder) {
  return rounder.from.precision + 4;
}

int max_cancellation(const Rounder& rounder) {
  return rounder.way == Way::sum ? rounder.from.precision : 2 * rounder.from.precision - 2;
}

std::unique_ptr<TermSolver> make_term_solver(const Rounder& rounder, Random& random) {
  if (rounder.way == Way::sum) return std::make_unique<SumSolver>(rounder, random);
  return std::make_unique<FusedSolver>(rounder, random);
}

}  // namespace fpusim::testbench::exact

#include "testbench/stimulus/solver.hpp"

#include <algorithm>

namespace fpusim::testbench::exact {
namespace {

// Each try of a search succeeds a quarter of the time or more.
constexpr int max_tries = 40;

// The least number of `precision` bits that is greater than x, whatever its exponent.
Value next_above(const Value& x, int precision) {
  const int unit = x.exponent() - precision + 1;
  return x.truncated(unit) + two_to(unit);
}

// A divisor of `odd` that leaves both factors at most `precision` bits, if a short search finds one; else 1.
Integer some_divisor(Random& random, const Integer& odd, int precision) {
  const auto serves = [&](const Integer& divisor) {
    const Integer other = odd / divisor;
    return other.length() <= precision && other * divisor == odd;
  };
  if (odd.length() <= precision) {
    const Integer divisor = ones(random.between(1, 4));
    return serves(divisor) ? divisor : 1;
  }
  // The long results that are aimed at are all ones, and 2^n - 1 divides 2^(kn) - 1.
  const int start = random.between(0, precision - 1);
  for (int i = 0; i < precision; ++i) {
    if (Integer divisor = ones((start + i) % precision + 1); serves(divisor)) return divisor;
  }
  for (int divisor = 3; divisor < 1 << std::min(precision, 10); divisor += 2) {
    if (serves(divisor)) return divisor;
  }
  return 1;
}

class QuotientSolver : public Solver {
 public:
  using Solver::Solver;

  Values at(const Value& result) override {
    const int room = std::max(precision() - result.length(), 0) + 1;
    Value b{significand(random_, random_.one_in(2) ? room : random_.between(1, room)), 0};
    if ((result * b).length() > precision()) b = two_to(0);
    return placed(result * b, b, 1);
  }

  Values within(const Value& low, const Value& high) override {
    if (low.is_zero()) return Solver::within(low, high);
    for (int tries = 0;; ++tries) {
      const Value b{candidate(random_, precision(), tries), 0};
      const Value a = next_above(low * b, precision());
      if (a < high * b || tries == max_tries) return placed(a, b, 1);
    }
  }

  // Counted in halves of the last place, the quotient is q + r/b, so a * 2^shift = q * b + r. With b and r chosen,
  // the low bits of q are those that make the right side a multiple of 2^shift.
  Values ending(int exponent, const Tail& tail) override {
    const int length = kept(exponent) + 1;
    const bool can_be_exact = length - 1 + tail.length() <= precision();
    if (tail.side == 0 || (can_be_exact && !random_.one_in(8))) return Solver::ending(exponent, tail);
    for (int tries = 0;; ++tries) {
      const Integer b = candidate(random_, precision(), tries) | 1;
      Integer r = ((b + noise(random_, precision() - 1)) >> tail.depth) + 1;
      if (r.is_odd() != tail.half) r = r + 1;
      r = r * tail.side;
      const int shift = length - random_.between(0, 1);
      const Integer q = (-r * modular_inverse(b, shift)).low(shift) | (shift < length ? power(shift) : 0);
      const Value a{(q * b + r) >> shift, exponent - length + 1 + shift};
      if (q.length() == length && a.digits > 0 && a.length() <= precision()) return placed(a, {b, 0}, 1);
      if (tries == max_tries) return Solver::ending(exponent, tail);
    }
  }
};

class RootSolver : public Solver {
 public:
  using Solver::Solver;

  Values at(const Value& result) override { return {result * result}; }

  Values within(const Value& low, const Value& /*high*/) override { return {rounder_.from.above(low * low)}; }

  // An odd q is a number, or with one more bit a tie, and a * 2^shift = q^2 + r. With r chosen, q is a root of -r.
  Values ending(int exponent, const Tail& tail) override {
    const int p = precision();
    exponent = std::max(exponent, (rounder_.from.min_normal() + 1) / 2);
    if (tail.side == 0) return at(with_exponent(significand(random_, random_.between(1, (p + 1) / 2)), exponent));
    const int length = rounder_.to.precision + (tail.half ? 1 : 0);
    for (int tries = 0; tries < max_tries; ++tries) {
      const int shift = std::max(2 * length - p - random_.between(0, 1), 3);
      const int r_length =
          std::max(rounder_.to.precision + (tail.half ? 2 : 0) - tail.depth, 3) + random_.between(0, 1);
      const Integer r = (candidate(random_, r_length, 2) >> 3 << 3) * tail.side - 1;
      const Integer root = modular_root(-r, shift) * random_.pick({-1, 1});
      const Integer q = (root.low(shift - 1) + (noise(random_, 2) << (shift - 1))).low(length);
      const Value a{q * q + r, 2 * (exponent - length + 1)};
      if (q.length() == length && a.digits > 0 && a.length() <= p) return {a};
    }
    return Solver::ending(exponent, tail);
  }
};

class ConversionSolver : public Solver {
 public:
  using Solver::Solver;

  Values at(const Value& result) override {
    if (rounder_.way == Way::conversion) return {result};
    const Grid& from = rounder_.from;
    const int exponent = favouring_ends(random_, from.lowest + result.length() - 1, from.highest());
    const int count = result.exponent() - exponent;
    return {result.scaled(-count), {count, 0}};
  }
};

}  // namespace

// The operands' precision decides how close to either end of the region the result can come.
Values Solver::within(const Value& low, const Value& high) {
  if (low.is_zero()) {
    const int top = high.exponent() - 1;
    const int floor = std::max(rounder_.results.lowest, random_.one_in(2) ? top - 2 : rounder_.results.lowest);
    const int exponent = favouring_ends(random_, floor, top);
    return at(with_exponent(significand(random_, random_.between(1, precision())), exponent)
                  .truncated(std::min(exponent, rounder_.results.lowest)));
  }
  const int span = (high - low).exponent();
  const int room = rounder_.has_terms() ? precision() - 2 : span - rounder_.from.unit(low.exponent());
  const int length = std::max(std::min(room, span - rounder_.results.lowest), 1);
  const Integer offset = pattern(random_, length);
  return at(low + Value{offset.is_zero() ? 1 : offset, span - length});
}

Value Solver::any_ending(int exponent, const Tail& tail) {
  const int unit = rounder_.to.unit(exponent);
  const Value result = Value{significand(random_, kept(exponent)), unit} + Value{tail.digits(), unit - tail.length()};
  return result.is_zero() ? two_to(exponent) : result;
}

Values Solver::ending(int exponent, const Tail& tail) {
  return at(any_ending(exponent, tail));
}

int Solver::normal_exponent(int tail_length) {
  const int with_room = rounder_.results.lowest + rounder_.to.precision - 1 + tail_length;
  return favouring_ends(random_, std::max(rounder_.to.min_normal(), with_room), rounder_.top_exponent());
}

Values Solver::placed(const Value& a, const Value& b, int direction) {
  const Grid& grid = rounder_.from;
  // The shifts of a that leave each operand's last 1, or else its first, high enough, and its first low enough.
  const auto shifts = [&](bool normal) {
    const auto least = [&](const Value& x) {
      return normal ? grid.min_normal() - x.exponent() : grid.lowest - x.lowest();
    };
    const auto most = [&](const Value& x) { return grid.highest() - x.exponent(); };
    return std::pair{std::max(least(a), direction > 0 ? least(b) : -most(b)),
                     std::min(most(a), direction > 0 ? most(b) : -least(b))};
  };
  auto range = shifts(true);
  if (range.first > range.second || random_.one_in(3)) range = shifts(false);
  const int shift = favouring_ends(random_, range.first, range.second);
  return {a.scaled(shift), b.scaled(direction * shift)};
}

Values ProductSolver::at(const Value& result) {
  const Integer odd = result.digits >> result.digits.trailing_zeros();
  const Integer divisor = some_divisor(random_, odd.abs(), precision());
  return placed({odd / divisor, result.lowest()}, {divisor, 0}, -1);
}

Values ProductSolver::within(const Value& low, const Value& high) {
  if (low.is_zero()) return Solver::within(low, high);
  for (int tries = 0;; ++tries) {
    const Value a{candidate(random_, precision(), tries), 0};
    const Value b = next_above(divide(low, a, precision()), precision());
    if (a * b < high || tries == max_tries) return placed(a, b, -1);
  }
}

Values ProductSolver::ending(int exponent, const Tail& tail) {
  if (kept(exponent) <= 0) return Solver::ending(exponent, tail);
  // Zeros after the tail leave the factors more bits.
  const int zeros = random_.one_in(2) ? 0 : random_.between(0, std::max(precision() - 2 - tail.length(), 0));
  const int length = tail.length() + zeros;
  return with_digits(exponent, kept(exponent) + length, tail.digits() << zeros, length);
}

Values ProductSolver::with_digits(int exponent, int length, const Integer& tail, int tail_length) {
  const int p = precision();
  for (int tries = 0;; ++tries) {
    const int b_length = favouring_ends(random_, std::max({tail_length, length - p, 1}), std::min(p, length));
    const int a_length = std::clamp(length - b_length + random_.between(0, 1), 1, p);
    const Integer a = candidate(random_, a_length, tries) | 1;
    const Integer solved = (tail * modular_inverse(a, tail_length)).low(tail_length);
    const Integer b = (significand(random_, b_length - tail_length) << tail_length) + solved;
    if ((a * b).length() == length || tries == max_tries) return with_factors(exponent, a, b.is_zero() ? 1 : b);
  }
}

Values ProductSolver::with_factors(int exponent, const Integer& a, const Integer& b) {
  return placed({a, with_exponent(a * b, exponent).scale}, {b, 0}, -1);
}

std::unique_ptr<Solver> make_solver(const Rounder& rounder, Random& random) {
  switch (rounder.way) {
    case Way::product: return std::make_unique<ProductSolver>(rounder, random);
    case Way::quotient: return std::make_unique<QuotientSolver>(rounder, random);
    case Way::root: return std::make_unique<RootSolver>(rounder, random);
    default: return std::make_unique<ConversionSolver>(rounder, random);
  }
}

}  // namespace fpusim::testbench::exact

#include "testbench/stimulus/fused.hpp"

namespace fpusim::testbench::exact {
namespace {

// x / 2^unit, for an x that is a multiple of 2^unit.
Integer in_units(const Value& x, int unit) {
  return x.scale >= unit ? x.digits << (x.scale - unit) : x.digits >> (unit - x.scale);
}

// With no bit kept the round bit is the first 1, and with one bit kept that is odd.
bool can_keep(const Attempt& attempt, int kept) {
  if (kept == 0) return attempt.anchor == (attempt.side > 0 ? Anchor::tie : Anchor::number);
  return kept > 1 || attempt.side < 0 || !attempt.parity_counts();
}

}  // namespace

std::optional<Values> Fused::at_shift(Attempt& attempt, int kept, int depth, bool subnormal) const {
  if (!can_keep(attempt, kept)) return std::nullopt;
  if (!has_place(exponents_in_row(rounder_.to, kept).last, depth)) return std::nullopt;
  if (kept > p_) attempt.raise(Attempt::Doubt::chance);
  const int exponent = kept > p_ ? roomy_exponent(attempt.random, depth) : rounder_.to.lowest + kept - 1;
  if (kept > p_ && depth >= p_ && attempt.anchor == Anchor::tie && attempt.random.one_in(2)) {
    return over_addend(attempt, exponent, -p_ - depth, depth, attempt.random.one_in(2), subnormal ? 1 : 0);
  }
  // Either the product is the bit alone, or it reaches the round bit, or one short of it as a run of ones.
  const int longest = std::min(2 * p_, depth + (depth >= p_ && is_wide(rounder_) ? 1 : p_));
  if (longest < 2 * p_) attempt.raise(Attempt::Doubt::untried);
  const Span choices{0, 4 * std::max(longest - depth + 2, 1) - 1};
  const auto choose = [&](int choice) {
    const int length = choice < 4 ? 1 : depth - 1 + choice / 4;
    return with_zeros(attempt, subnormal, [&](int zeros) {
      return under_addend(attempt, {exponent, depth, length, choice % 2 != 0, choice / 2 % 2 != 0, zeros});
    });
  };
  if (depth < p_) return first_solution(attempt.random, choices, choose);
  // These need factoring, which is quickest for the shortest.
  std::optional<Values> operands;
  for (int choice = 0; !operands && choice <= choices.last; ++choice) operands = choose(choice);
  return operands;
}

std::optional<Values> Fused::at_product_bit(Attempt& attempt, int kept, int bit) const {
  if (!can_keep(attempt, kept)) return std::nullopt;
  attempt.raise(Attempt::Doubt::chance);
  Random& random = attempt.random;
  const bool carry = random.one_in(2);
  const int length = 2 * p_ - (carry ? 0 : 1) - bit;
  const int least = std::max(length - 1 - p_, 1);
  const int depth = any_of(random, {least, std::max(std::min(length - 1, p_ - 2), least)});
  const int exponent = kept > p_ ? roomy_exponent(random, depth) : rounder_.to.lowest + kept - 1;
  const int zeros = is_roomy() || random.one_in(2) ? 0 : random.between(1, p_ - 1);
  // Added to one bit kept, a product of two bits would make an odd tie.
  const bool subtracted = attempt.side < 0 || (kept == 1 && length == 2);
  return under_addend(attempt, {exponent, depth, length, carry, subtracted, zeros});
}

std::optional<Values> Fused::aligned(Attempt& attempt, int distance, int depth, bool carry, int cancellation) const {
  Random& random = attempt.random;
  if (!has_place(rounder_.to.highest(), depth)) return std::nullopt;
  const int exponent = roomy_exponent(random, depth);
  if (exponent - p_ - depth < 2 * rounder_.from.min_normal() || !is_roomy()) attempt.raise(Attempt::Doubt::chance);
  if (distance <= 0) return over_addend(attempt, exponent, distance, depth, carry, 0);
  const int length = p_ + 1 + depth + cancellation - distance;
  // With the sign of the bit, the product has it as a lone 1 too, and not as the end of a run.
  const bool subtracted = cancellation != 0 ? cancellation > 0 : attempt.side < 0;
  const auto with_sign = [&](bool negative) {
    return under_addend(attempt, {exponent, depth, length, carry, negative, 0, cancellation});
  };
  std::optional<Values> operands = with_sign(subtracted);
  return operands || cancellation != 0 ? operands : with_sign(!subtracted);
}

std::optional<Values> Fused::cancelled(Attempt& attempt, int cancellation, int depth) const {
  Random& random = attempt.random;
  attempt.raise(Attempt::Doubt::chance);
  const bool carry = random.one_in(2);
  if (cancellation < 2) {
    const int distance = any_of(random, {is_roomy() ? 2 : 0, p_ - 1});
    return aligned(attempt, distance, depth, carry, cancellation);
  }
  const int exponent = std::min(roomy_exponent(random, depth), rounder_.to.highest() - cancellation);
  const int length = p_ + 1 + depth + cancellation;
  return under_addend(attempt, {exponent, depth, length, carry, random.one_in(2), 0, cancellation});
}

int Fused::roomy_exponent(Random& random, int depth) const {
  const Grid& to = rounder_.to;
  const int least = to.min_normal() + (is_roomy() ? p_ + depth : 1);
  return any_of(random, {std::min(least, to.highest()), to.highest() - (is_roomy() ? 1 : 0)});
}

std::optional<Values> Fused::with_zeros(Attempt& attempt, bool subnormal,
                                        const std::function<std::optional<Values>(int zeros)>& solve) const {
  if (!subnormal) return solve(0);
  // Few zeros leave the factors most bits, but only many may bring the exponents in range.
  constexpr int most_tried = 24;
  const bool tries_each = !is_roomy() && p_ <= most_tried;
  if (!is_roomy() && !tries_each) attempt.raise(Attempt::Doubt::untried);
  std::optional<Values> operands = solve(attempt.random.between(1, p_ - 1));
  for (int zeros = 1; !operands && zeros < (tries_each ? p_ : 2); ++zeros) operands = solve(zeros);
  if (!tries_each && !operands) operands = solve(p_ - 1);
  return operands;
}

std::optional<Values> Fused::under_addend(Attempt& attempt, const Aim& aim) const {
  if (aim.length < 1 || aim.length > 2 * p_) return std::nullopt;
  const Grid& to = rounder_.to;
  const int unit = to.unit(aim.exponent);
  const int last = std::max(unit, to.unit(aim.exponent + aim.cancellation));
  const bool parity = attempt.parity_counts() && last > unit;
  Shape shape = shape_for(rounder_, attempt, aim.length, aim.carry, aim.depth, parity, aim.subtracted);
  // If the sum carries, the addend's last bit is the round bit.
  if (aim.cancellation < 0) shape.ending = shape.ending.low(--shape.ending_length);
  const int top = unit - aim.depth + aim.length - 2;
  std::optional<Values> operands = solve_product(rounder_.from, attempt, shape, aim.zeros, {top, top});
  if (!operands) return operands;
  auto& [a, b, c] = *operands;
  if (aim.subtracted) a = -a;
  const Value product = a * b;
  const int kept = aim.exponent - unit + 1;
  Integer head = significand(attempt.random, kept);
  if (aim.cancellation == -1 || aim.cancellation == 1) head = aim.cancellation < 0 ? power(kept - 1) : ones(kept);
  Value sum = attempt.result(head, unit, aim.depth);
  if (last > unit) sum = sum.truncated(last) + Value{product.digits.low(last - product.scale), product.scale};
  c = sum - product;
  return operands;
}

std::optional<Values> Fused::over_addend(Attempt& attempt, int exponent, int distance, int depth, bool carry,
                                         int zeros) const {
  Random& random = attempt.random;
  attempt.raise(Attempt::Doubt::chance);
  const int top = exponent - (close_distances.contains(distance) ? random.between(0, 1) : 0);
  const int first = top + distance;  // the addend's exponent
  const int unit = rounder_.to.unit(exponent);
  const int place = unit - 1 - depth;  // of the deciding bit
  const bool in_addend = place <= first && place > first - p_;
  // The product is no longer than it need be, which leaves more of its bits free. It ends at `scale`.
  const int least = top - 2 * p_ + (carry ? 1 : 2) + zeros;
  const int wanted = !in_addend ? std::min(place, first) : place == first ? unit - 1 : std::min(first, unit - 1);
  const int scale = std::max(wanted - (random.one_in(2) ? 0 : random.between(0, 3)), least);

  const Value bit{attempt.side, place};
  Value c = with_exponent(significand(random, p_), first).truncated(in_addend ? std::max(scale, place + 1) : scale);
  if (in_addend ? attempt.side < 0 : random.one_in(2)) c = -c;
  if (in_addend && c.is_zero() && place < first) c = Value{-attempt.side, first + 1};
  if (in_addend) c = c + bit;

  const Value rest = attempt.result(0, unit, depth) - c;
  if (!rest.is_zero() && rest.lowest() < scale) return std::nullopt;
  const int count = std::max(unit - scale + (attempt.parity_counts() && unit - scale < p_ - 1 ? 1 : 0), 1);
  const Integer ending = in_units(rest, scale).low(count);
  std::optional<Values> operands =
      solve_product(rounder_.from, attempt, {p_, top - scale + 1, carry, count, ending}, zeros, {top, top});
  if (operands) (*operands)[2] = c;
  return operands;
}

}  // namespace fpusim::testbench::exact

// Deciding bits of quotients. One that ends is no longer than its dividend. One that does not end has no last bit, but
// a divider sees the rest of it as a remainder, which may be a single bit.
#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {
namespace {

enum Division : std::uint8_t { from_one, below_one, subnormal_dividend, subnormal_divisor };

const std::vector<std::string> division_names{"significands from 1", "significands below 1", "a subnormal dividend",
                                              "a subnormal divisor"};

std::optional<Cell> locate_quotient(const Grid& to, const Site& site) {
  if (site.zeros > 0 && site.subnormal_divisor) return std::nullopt;
  const Division normal = site.carry ? below_one : from_one;
  const Division division = site.subnormal_divisor ? subnormal_divisor : site.zeros > 0 ? subnormal_dividend : normal;
  return Cell{kept_row(to, site), site.tail.depth, division};
}

bool divide_below_one(const Integer& a, const Integer& b) {
  return with_exponent(a, 0) < with_exponent(b, 0);
}

// Gives two odd numbers the exponents that put their quotient in a row.
std::optional<Values> placed_quotient(const Rounder& rounder, Random& random, const Integer& a, const Integer& b,
                                      int kept, int division) {
  const Grid& from = rounder.from;
  const auto exponents = [&](const Integer& x, bool subnormal) {
    return subnormal ? Span{from.lowest + x.length() - 1, from.min_normal() - 1}
                     : Span{from.min_normal(), from.highest()};
  };
  const Span of_a = exponents(a, division == subnormal_dividend);
  const Span of_b = exponents(b, division == subnormal_divisor);
  const int borrow = divide_below_one(a, b) ? 1 : 0;
  const Span results =
      overlap(exponents_in_row(rounder.to, kept), {of_a.first - of_b.last - borrow, of_a.last - of_b.first - borrow});
  if (of_a.size() == 0 || of_b.size() == 0 || results.size() == 0) return std::nullopt;
  const int difference = any_of(random, results) + borrow;
  const int exponent = any_of(random, overlap(of_a, {of_b.first + difference, of_b.last + difference}));
  return Values{with_exponent(a, exponent), with_exponent(b, exponent - difference)};
}

// After a random choice come the extremes, which decide whether there is any: the divisor 1 leaves the dividend
// shortest, and the largest quotient times the longest run of ones carries if anything does.
std::optional<Values> solve_ending_quotient(const Rounder& rounder, const Cell& cell, Attempt& attempt) {
  const int kept = std::min(cell.row, rounder.to.precision);
  const int length = kept + 1 + cell.column;
  const int room = rounder.from.precision - length;
  const auto with = [&](const Integer& head, const Integer& b) -> std::optional<Values> {
    const Integer quotient = attempt.result(head, 0, cell.column).digits;
    const Integer a = quotient * b;
    if (quotient.length() != length || a.length() > rounder.from.precision) return std::nullopt;
    if (cell.variant <= below_one && divide_below_one(a, b) != (cell.variant == below_one)) return std::nullopt;
    return placed_quotient(rounder, attempt.random, a, b, cell.row, cell.variant);
  };
  const Integer head = significand(attempt.random, kept);
  const int divisor_length = favouring_ends(attempt.random, 1, room + 1);
  std::optional<Values> operands = with(head, significand(attempt.random, divisor_length) | 1);
  if (!operands) operands = with(head, 1);
  return operands || cell.variant != below_one || room < 1 ? operands : with(ones(kept), ones(room));
}

// Odd numbers of these lengths whose product ends in `count` ones. The longer is solved for, so it may come out short.
// The head of a tie ends in 01, and so its divisor in 11.
Factors ending_in_ones(Random& random, int head_length, int b_length, int count, bool tie) {
  const bool solves_head = head_length > b_length;
  const int length = std::max(head_length, b_length);
  count = std::clamp(count, std::min(2, length - 1), length);
  Integer chosen = candidate(random, std::min(head_length, b_length), random.between(0, 3)) | 1;
  if (tie && chosen.length() > 1 && chosen.test(1) != solves_head) chosen = chosen ^ 2;
  const Integer solved = (significand(random, length - count) << count) + (-modular_inverse(chosen, count)).low(count);
  return solves_head ? Factors{solved, chosen} : Factors{chosen, solved};
}

// The dividend is head * b + remainder, where the head is the quotient as far as its anchor's last bit. If that is
// too long for an operand, the remainder is 1 and must carry through enough ones.
std::optional<Values> solve_remainder(const Rounder& rounder, const Cell& cell, Attempt& attempt) {
  Random& random = attempt.random;
  const bool tie = attempt.anchor == Anchor::tie;
  const int kept = std::min(cell.row, rounder.to.precision);
  int zeros = tie ? 0 : attempt.parity_counts() ? 2 : 1;  // between the head and the tail
  const int p = rounder.from.precision;
  const int a_length = cell.variant == subnormal_dividend ? p - 1 : p;
  const int spare = (cell.variant == subnormal_divisor ? p - 1 : p) - cell.column;  // of the divisor's bits
  if (zeros > std::min(kept, spare) || (tie && kept == 1)) return std::nullopt;
  if (!tie && random.one_in(4)) zeros = random.between(zeros, std::min(kept, spare));
  const int head_length = kept + 1 - zeros;
  const int least = cell.column + zeros;  // the divisor's length
  attempt.raise(Attempt::Doubt::chance);
  constexpr int draws = 6;
  for (int tries = 0; tries < draws; ++tries) {
    const int place = random.one_in(2) ? 0 : random.between(0, std::max(a_length + 1 - head_length - least, 0));
    const int b_length = least + place;
    const int excess = head_length + b_length - a_length - random.between(0, 1);
    auto [head, b] = ending_in_ones(random, head_length, b_length, excess, tie);
    if (place > 0) b = significand(random, b_length) | 1;
    const Integer sum = head * b + power(place);
    const Integer a = sum >> sum.trailing_zeros();
    if (head.length() != head_length || b.length() != b_length || a.length() > a_length) continue;
    if (cell.variant <= below_one && divide_below_one(a, b) != (cell.variant == below_one)) continue;
    return placed_quotient(rounder, random, a, b, cell.row, cell.variant);
  }
  return std::nullopt;
}

}  // namespace

std::vector<CrossRules> quotient_crosses(const Rounder& rounder) {
  const int p = rounder.from.precision;
  const int q = rounder.to.precision;
  const Grid& to = rounder.to;
  const std::vector<std::string> variants(division_names.begin(), division_names.end() - (is_wide(rounder) ? 3 : 0));
  const auto locate = [to, count = std::ssize(variants)](const Site& site, bool in_remainder) {
    const std::optional<Cell> cell = locate_quotient(to, site);
    return cell && cell->variant < count && site.in_remainder == in_remainder ? cell : std::nullopt;
  };
  // A subnormal divisor is for normal results.
  const auto depths = [q](int kept, int variant, int deepest) {
    return Span{1, variant == subnormal_divisor && kept <= q ? 0 : deepest};
  };
  return {{.name = "deciding bit at shift",
           .row_label = "bits kept",
           .rows = {0, q + 1},
           .column_label = "depth",
           .columns = [=](int kept, int variant) { return depths(kept, variant, p - 1 - std::min(kept, q)); },
           .variants = variants,
           .locate = [=](const Site& site) { return locate(site, false); },
           .solve = std::bind_front(solve_ending_quotient, rounder)},
          {.name = "remainder of one bit at shift",
           .row_label = "bits kept",
           .rows = {0, q + 1},
           .column_label = "depth",
           .columns =
               [=](int kept, int variant) {
                 // A divisor plus its own first bit has the lesser significand.
                 return overlap(depths(kept, variant, p), {kept == 0 && variant == from_one ? 2 : 1, p});
               },
           .variants = variants,
           .locate = [=](const Site& site) { return locate(site, true); },
           .solve = std::bind_front(solve_remainder, rounder)},
          {.name = "deciding bit as the whole quotient",
           .row_label = "depth",
           .rows = {1, std::min(farthest_depth(rounder), to.lowest - 1 - rounder.from.lowest + rounder.from.highest())},
           .variants = {"a normal dividend", "a subnormal dividend"},
           .locate = [](const Site& site) -> std::optional<Cell> {
             if (site.kept >= 0 || site.subnormal_divisor) return std::nullopt;
             return Cell{site.tail.depth, 0, site.zeros > 0};
           },
           .solve =
               [rounder](const Cell& cell, Attempt& attempt) {
                 const Division division = cell.variant == 0 ? from_one : subnormal_dividend;
                 return solve_ending_quotient(rounder, {-cell.row, cell.row, division}, attempt);
               }}};
}

}  // namespace fpusim::testbench::exact

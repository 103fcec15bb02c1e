#include "testbench/coverage/result_bins.hpp"

#include <algorithm>
#include <cstdlib>

#include "testbench/coverage/reach.hpp"
#include "testbench/stimulus/solver.hpp"

namespace fpusim::testbench {

using exact::Grid;
using exact::Integer;
using exact::Region;
using exact::two_to;
using exact::Value;
using exact::Way;

namespace {

// The axis's values are twice the round bit, plus the sticky bit.
Axis tail_axis() {
  return named_axis("", {"exact", "below the tie", "a tie", "above the tie"});
}

Axis parity_axis() {
  return named_axis("", {"even", "odd"});
}

Axis region_axis(const std::vector<Region>& regions) {
  std::vector<std::string> names;
  names.reserve(regions.size());
  for (const Region& region : regions) names.push_back(region.name);
  return named_axis("", std::move(names));
}

Region point(const Value& x) {
  return {{}, x, x};
}

// The results that are `number` followed by a tail of that axis.
Region with_tail(const Value& number, int unit, int tail) {
  return tail == 0 ? point(number) : exact::regions_after(number, unit, "", "")[tail - 1];
}

bool is_one_bit(const Integer& x) {
  return !x.is_zero() && x.trailing_zeros() == x.length() - 1;
}

}  // namespace

ResultBins::ResultBins(Bins& bins, exact::Rounder rounder, const Axis& modes)
    : bins_(bins), rounder_(std::move(rounder)) {
  boundary_ = bins_.add("boundary", {region_axis(rounder_.boundaries), sign_axis(), modes}, [this](const Point& at) {
    return judge_region(rounder_, at[1] != 0, rounder_.boundaries[at[0]]);
  });
  if (!rounder_.integral) add_normal_groups(modes);
  add_subnormal_groups(modes);
  if (rounder_.has_terms()) add_term_groups(modes);
}

// Examples are taken at the top exponent, where the operands' lowest place is least in the way.
void ResultBins::add_normal_groups(const Axis& modes) {
  const int top = rounder_.top_exponent();
  const int unit = rounder_.to.unit(top);
  rounding_ = bins_.add("rounding", {parity_axis(), tail_axis(), sign_axis(), modes}, [=, this](const Point& at) {
    const auto tail_after = [&](int steps) { return with_tail(two_to(top) + Value{steps, unit}, unit, at[1]); };
    Verdict verdict = judge_example(rounder_, at[2] != 0, tail_after(at[0]));
    if (verdict != reachable || rounder_.way != Way::product || rounder_.to.precision > 4) return verdict;
    // Such short significands have so few products that a tail may follow no number at all.
    for (int steps = at[0]; steps < 1 << (rounder_.to.precision - 1); steps += 2) {
      verdict = judge_region(rounder_, at[2] != 0, tail_after(steps));
      if (verdict == reachable) break;
    }
    return verdict;
  });
  const int below_top = std::min(top, rounder_.to.highest() - 1);
  const std::vector<Region> carries = rounder_.carries(below_top);
  carry_ = bins_.add("carry", {region_axis(carries), sign_axis(), modes},
                     [=, this](const Point& at) { return judge_region(rounder_, at[1] != 0, carries[at[0]]); });

  const Axis sides = named_axis("", {"above a number", "below a tie", "above a tie", "below a number"});
  near_tie_ = bins_.add(rounder_.terminates() ? "one bit off" : "nearly exact",
                        {sides, {"at depth", 2, rounder_.depth}}, [=, this](const Point& at) {
                          if (!rounder_.terminates()) return reachable;
                          return judge_example(rounder_, false, point(two_to(top) + two_to(unit - 1 - at[1])));
                        });
}

void ResultBins::add_subnormal_groups(const Axis& modes) {
  const Grid& to = rounder_.to;
  const int unit = to.lowest;
  const std::string name = rounder_.integral ? "integer" : "subnormal";
  small_rounding_ =
      bins_.add(name + " rounding", {parity_axis(), tail_axis(), sign_axis(), modes}, [=, this](const Point& at) {
        const Value number{at[0] == 0 && at[1] == 0 ? 2 : at[0], unit};
        if (number >= two_to(rounder_.to.min_normal())) return no_bin;
        // A wider format's subnormals may be in reach at their top alone.
        const Region largest = point(two_to(rounder_.to.min_normal() - 1));
        if (at[0] == 0 && at[1] == 0 && judge_example(rounder_, at[2] != 0, largest) == reachable) return reachable;
        return judge_example(rounder_, at[2] != 0, with_tail(number, unit, at[1]));
      });
  // The count of bits that are kept stands for the shift: with none, the first 1 is the round bit.
  shift_ = bins_.add(name + " shift", {{"bits kept", -1, to.precision - 1}}, [=, this](const Point& at) {
    const Value first = two_to(unit + at[0] - 1);
    const Verdict at_first = judge_example(rounder_, false, point(first));
    return at_first == reachable ? reachable : judge_region(rounder_, false, {{}, first, first.scaled(1)});
  });
  if (rounder_.way == Way::sum || rounder_.way == Way::root) return;
  const int p = rounder_.from.precision;
  sticky_at_shift_ =
      bins_.add("lone sticky bit at " + name + " shift",
                {{"bits kept", 0, std::min(to.precision, p) - 1}, {"depth", 1, p - 1}}, [=, this](const Point& at) {
                  if (at[0] + 1 + at[1] > p) return no_bin;
                  return judge_example(rounder_, false, point(two_to(unit + at[0] - 1) + two_to(unit - 1 - at[1])));
                });
}

void ResultBins::add_term_groups(const Axis& modes) {
  const Grid& from = rounder_.from;
  const bool fused = rounder_.way == Way::fused_sum;
  const int p = from.precision;
  const Axis effect = named_axis("", {"signs alike", "signs opposed"});
  const int most = from.highest() - rounder_.results.lowest;
  const int least = from.lowest - rounder_.results.highest();
  alignment_ = bins_.add("alignment", {{"distance", min_distance(rounder_), max_distance(rounder_)}, effect},
                         [=](const Point& at) { return at[0] < least || at[0] > most ? out_of_range : reachable; });

  const int normal_binades = from.highest() - from.min_normal();
  sticky_at_alignment_ = bins_.add("lone sticky bit at alignment",
                                   {{"distance", fused ? -p : 2, p}, {"depth", 1, p - 1}}, [=](const Point& at) {
                                     if (at[1] >= std::abs(at[0])) return no_bin;
                                     if (at[1] < normal_binades) return reachable;
                                     return fused ? no_bin : out_of_range;
                                   });
  cancellation_ = bins_.add("cancellation", {{"length", 1, max_cancellation(rounder_)}});
  zero_sum_ = bins_.add("total cancellation", {modes});
}

void ResultBins::sample(const std::array<Value, 3>& operands, int mode) {
  const auto& [a, b, c] = operands;
  // Enough for the result, its round bit, and any depth that has a bin.
  const int length = rounder_.to.precision + std::max(rounder_.from.precision, 2) + 1;
  switch (rounder_.way) {
    case Way::sum: sample_sum(a, b, mode); break;
    case Way::fused_sum: sample_sum(a * b, c, mode); break;
    case Way::product: sample_result(a * b, mode); break;
    case Way::conversion: sample_result(a, mode); break;
    case Way::scaling: sample_result(exact::scaled_by(a, b), mode); break;
    case Way::quotient:
      if (!a.is_zero() && !b.is_zero()) {
        const Value quotient = exact::divide(a.abs(), b.abs(), length);
        sample_result(a.is_negative() != b.is_negative() ? -quotient : quotient, mode);
      }
      break;
    case Way::root:
      if (a > Value{}) sample_result(exact::square_root(a, length), mode);
      break;
  }
}

void ResultBins::sample_sum(const Value& first, const Value& second, int mode) {
  if (first.is_zero() || second.is_zero()) {
    sample_result(first + second, mode);
    return;
  }
  const int distance = second.exponent() - first.exponent();
  // A term that is far smaller than the other is only a sticky bit, so it is brought closer.
  const int far = 4 * rounder_.from.precision + 8;
  const Value sum = first.scaled(std::max(distance - far, 0)) + second.scaled(std::max(-distance - far, 0));
  const int alignment = rounder_.way == Way::sum ? std::abs(distance) : distance;
  bins_.hit(alignment_, {std::clamp(alignment, min_distance(rounder_), max_distance(rounder_)),
                         first.is_negative() != second.is_negative()});
  if (sum.is_zero()) return bins_.hit(zero_sum_, {mode});
  bins_.hit(cancellation_, {std::max(first.exponent(), second.exponent()) - sum.exponent()});
  bins_.hit(sticky_at_alignment_, {alignment, sample_result(sum, mode)});
}

int ResultBins::sample_result(const Value& result, int mode) {
  if (result.is_zero()) return 0;
  const Grid& to = rounder_.to;
  const Value magnitude = result.abs();
  const int negative = result.is_negative() ? 1 : 0;
  const int exponent = magnitude.exponent();
  if (exponent <= to.min_normal() || exponent >= to.highest()) {
    for (std::size_t i = 0; i < rounder_.boundaries.size(); ++i) {
      if (rounder_.boundaries[i].contains(magnitude)) bins_.hit(boundary_, {static_cast<int>(i), negative, mode});
    }
  }
  if (exponent > to.highest()) return 0;

  // With a round bit and one more, whatever the result's own length.
  const int unit = to.unit(exponent);
  const int dropped = std::max(unit - magnitude.scale, 2);
  const Integer digits = magnitude.digits << (magnitude.scale - unit + dropped);
  const Integer kept = digits >> dropped;
  const int half = digits.test(dropped - 1) ? 1 : 0;
  const Integer rest = digits.low(dropped - 1);
  const int tail = 2 * half + (rest.is_zero() ? 0 : 1);
  const int lone_depth = is_one_bit(rest) ? dropped - rest.length() : 0;
  if (exponent < to.min_normal()) {
    bins_.hit(small_rounding_, {kept.is_odd(), tail, negative, mode});
    bins_.hit(shift_, {std::max(exponent - unit + 1, -1)});
    bins_.hit(sticky_at_shift_, {exponent - unit + 1, lone_depth});
    return 0;
  }
  bins_.hit(rounding_, {kept.is_odd(), tail, negative, mode});
  if (exponent < to.highest() && kept == exact::ones(to.precision)) bins_.hit(carry_, {tail - 1, negative, mode});
  if (!rest.is_zero()) {
    const bool below = rest.length() == dropped - 1;
    const Integer offset = below ? exact::power(dropped - 1) - rest : rest;
    const int depth = dropped - offset.length();
    if (!rounder_.terminates()) {
      bins_.hit(near_tie_, {2 * half + below, std::min(depth, rounder_.depth)});
    } else if (is_one_bit(offset)) {
      bins_.hit(near_tie_, {2 * half + below, depth});
    }
  }
  return lone_depth;
}

}  // namespace fpusim::testbench

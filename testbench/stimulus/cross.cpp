#include "testbench/stimulus/cross.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "testbench/stimulus/cross_rules.hpp"

namespace fpusim::testbench::exact {
namespace {

using Doubt = Attempt::Doubt;

constexpr int anchor_count = 3;
constexpr int fresh_attempts = 3;
constexpr int few_attempts = 8;
constexpr int large_cross = 2000;

// A search gives the number of the attempt that succeeded, from 1, or one of these.
constexpr int gave_up = 254;
constexpr int proved_impossible = 255;

std::vector<CrossRules> rules_of(const ieee754::Operation& operation) {
  const std::optional<Rounder> rounder = rounder_of(operation);
  if (!rounder) return {};
  const auto types = operation.operand_types();
  const bool narrows = types.front() == types.back() && rounder->to.precision <= rounder->from.precision;
  if (is_mixed(operation) && (rounder->has_terms() || !narrows)) return {};
  switch (rounder->way) {
    case Way::sum: return sum_crosses(*rounder);
    case Way::product: return product_crosses(*rounder);
    case Way::fused_sum: return fused_crosses(*rounder);
    case Way::quotient: return quotient_crosses(*rounder);
    case Way::root: return {};
    default: return conversion_crosses(*rounder, types[0].is_floating());
  }
}

}  // namespace

Value Attempt::result(const Integer& kept, int unit, int depth) const {
  Integer units = kept;
  if (parity_counts() && units.is_odd() != (side < 0)) units = units ^ 1;
  return {(units << (depth + 1)) + tail(depth).digits(), unit - depth - 1};
}

Cross::Cross(const Rounder& rounder, CrossRules rules)
    : rounder_(rounder), rules_(std::move(rules)), all_columns_{1, 0} {
  for (int row = rules_.rows.first; row <= rules_.rows.last; ++row) {
    for (int variant = 0; variant < variant_count(); ++variant) {
      const Span columns = rules_.columns(row, variant);
      starts_.push_back(starts_.back() + columns.size());
      if (columns.size() == 0) continue;
      all_columns_ = {std::min(all_columns_.first, columns.first), std::max(all_columns_.last, columns.last)};
    }
  }
  searches_ = std::vector<std::atomic<std::uint8_t>>(static_cast<std::size_t>(size()) * anchor_count);
}

Cell Cross::cell_at(int index) const {
  const int line = static_cast<int>(std::ranges::upper_bound(starts_, index) - starts_.begin()) - 1;
  const int row = rules_.rows.first + line / variant_count();
  const int variant = line % variant_count();
  return {row, rules_.columns(row, variant).first + index - starts_[line], variant};
}

std::optional<int> Cross::index_of(const Cell& cell) const {
  if (!rules_.rows.contains(cell.row)) return std::nullopt;
  const Span columns = rules_.columns(cell.row, cell.variant);
  if (!columns.contains(cell.column)) return std::nullopt;
  return starts_[(cell.row - rules_.rows.first) * variant_count() + cell.variant] + cell.column - columns.first;
}

std::optional<Values> Cross::checked(const Cell& cell, Attempt& attempt) const {
  std::optional<Values> operands = rules_.solve(cell, attempt);
  if (!operands) return operands;
  attempt.raise(Doubt::chance);
  const auto is_operand = [&](const Value& x) { return rounder_.from.holds(x); };
  if (!std::all_of(operands->begin(), operands->begin() + (rounder_.way == Way::scaling ? 1 : 3), is_operand)) {
    return std::nullopt;
  }
  const std::optional<Site> site = site_of(rounder_, *operands, rules_.side);
  if (!site || site->tail.half != (attempt.anchor == Anchor::tie)) return std::nullopt;
  if ((attempt.parity_counts() && !site->parity_counts) || rules_.locate(*site) != cell) return std::nullopt;
  return operands;
}

std::optional<Values> Cross::numbered_attempt(int index, Anchor anchor, int number, Doubt& doubt) const {
  Random random(Random(static_cast<std::uint64_t>(index) * 256 + number).next());
  Attempt attempt{random, anchor, rules_.side};
  std::optional<Values> operands = checked(cell_at(index), attempt);
  doubt = attempt.doubt;
  return operands;
}

// The outcome depends only on the cell, so every thread, shard and run agrees on which cells are reachable.
int Cross::search(int index, Anchor anchor) const {
  std::atomic<std::uint8_t>& known = searches_[index * anchor_count + static_cast<int>(anchor)];
  int outcome = known.load(std::memory_order_relaxed);
  if (outcome != 0) return outcome;
  // Where the range is narrower than the precision, most cells fail every attempt.
  const int most_attempts =
      rounder_.from.highest() < rounder_.from.precision && size() > large_cross ? few_attempts : gave_up;
  Doubt doubt = Doubt::chance;
  for (outcome = 1; outcome < gave_up && !numbered_attempt(index, anchor, outcome, doubt); ++outcome) {
    if (doubt == Doubt::chance && outcome < most_attempts) continue;
    outcome = doubt == Doubt::none ? proved_impossible : gave_up;
    break;
  }
  known.store(static_cast<std::uint8_t>(outcome), std::memory_order_relaxed);
  return outcome;
}

Cross::Reach Cross::reach(int index) const {
  const int with_number = search(index, Anchor::number);
  const int best = with_number < gave_up ? with_number : std::min(with_number, search(index, Anchor::tie));
  if (best < gave_up) return Reach::reachable;
  return best == gave_up ? Reach::undecided : Reach::impossible;
}

std::optional<Values> Cross::solve(int index, Anchor anchor, Random& random) const {
  const int number = search(index, anchor);
  if (number >= gave_up) return std::nullopt;
  const Cell cell = cell_at(index);
  for (int tries = 0; tries < fresh_attempts; ++tries) {
    Attempt attempt{random, anchor, rules_.side};
    if (std::optional<Values> operands = checked(cell, attempt)) return operands;
  }
  Doubt doubt = Doubt::none;
  return numbered_attempt(index, anchor, number, doubt);
}

const std::vector<Cross>& crosses_of(const ieee754::Operation& operation) {
  static std::mutex lock;
  static std::map<std::string, std::vector<Cross>> built;
  const std::lock_guard guard(lock);
  const auto [entry, is_new] = built.try_emplace(operation.name());
  if (!is_new) return entry->second;
  for (CrossRules& rules : rules_of(operation)) {
    Cross cross(*rounder_of(operation), std::move(rules));
    if (cross.size() > 0) entry->second.push_back(std::move(cross));
  }
  return entry->second;
}

}  // namespace fpusim::testbench::exact

#include "analysis/sweep/ranking.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

void take_means(const Plan& plan, const Ranking& ranking, Standing& standing) {
  double weights = 0;
  for (const Workload* program : ranking.programs) weights += program->weight;
  standing.cpi = 1;
  for (std::size_t i = 0; i < ranking.programs.size(); ++i) {
    const double share = ranking.programs[i]->weight / weights;
    const Json& counts = standing.points[i]->counts;
    const double cycles = counts["cycles"].number();
    standing.speedup *= std::pow(static_cast<double>(ranking.baseline.points[i]->cycles()) / cycles, share);
    standing.cpi *= std::pow(cycles / std::max(counts["instructions"].number(), 1.0), share);
    const Json stalls = counts["stalls"];
    for (int cause = 0; cause < host::cause_count; ++cause) {
      const Json spent = cause == 0 ? counts["issue_cycles"] : stalls[host::cause_names[cause]];
      standing.cpi_stack[cause] += share * spent.number() / cycles;
    }
  }
  for (double& part : standing.cpi_stack) part *= standing.cpi;
  const double clock = plan.synthesize ? ranking.baseline.any().period() / standing.any().period() : 1;
  standing.time_speedup = standing.speedup * clock;
}

// Smaller for a better design. Means that differ only by their rounding errors are a tie.
long long cost_of(const Standing& standing) {
  return std::llround(-1e12 * std::log(standing.time_speedup));
}

void put_in_order(std::vector<Standing>& designs) {
  std::ranges::stable_sort(designs, {}, cost_of);
  for (std::size_t i = 0; i < designs.size(); ++i) {
    designs[i].rank = i > 0 && cost_of(designs[i]) == cost_of(designs[i - 1]) ? designs[i - 1].rank : i + 1;
  }
}

void mark_front(std::vector<Standing>& designs) {
  std::vector<Cost> costs(designs.size());
  std::ranges::transform(designs, costs.begin(), [](const Standing& each) {
    return Cost{each.any().area(), each.rank};
  });
  const std::vector<bool> front = pareto_front(costs);
  for (std::size_t i = 0; i < designs.size(); ++i) designs[i].on_front = front[i];
}

Effect effect_among(const std::vector<std::pair<const Standing*, const Standing*>>& pairs, bool has_area) {
  Effect effect{"", "", "", pairs.size()};
  effect.least = INFINITY;
  const double share = 1 / static_cast<double>(pairs.size());
  for (const auto& [before, after] : pairs) {
    const double speedup = after->speedup / before->speedup;
    effect.speedup *= std::pow(speedup, share);
    effect.time_speedup *= std::pow(after->time_speedup / before->time_speedup, share);
    if (has_area) effect.area *= std::pow(after->any().area() / before->any().area(), share);
    effect.least = std::min(effect.least, speedup);
    effect.most = std::max(effect.most, speedup);
  }
  return effect;
}

}  // namespace

Ranking rank_designs(const Plan& plan, const std::vector<Point>& points, std::optional<std::size_t> only) {
  const std::size_t designs = points.size() / plan.programs.size();
  Ranking ranking;
  std::vector<std::span<const Point>> by_program;
  for (std::size_t program = only.value_or(0); program < (only ? *only + 1 : plan.programs.size()); ++program) {
    const auto own = std::span{points}.subspan(program * designs, designs);
    if (std::ranges::any_of(own, &Point::is_good)) {
      ranking.programs.push_back(&plan.programs[program]);
      by_program.push_back(own);
    } else {
      ranking.notes.push_back(fmt::format("{} is left out of the means: it has no result on any design.",
                                          printable(plan.programs[program].name, 200)));
    }
  }

  std::size_t incomplete = 0;
  for (std::size_t design = 0; design < designs && !by_program.empty(); ++design) {
    Standing standing{design};
    for (const auto& own : by_program) {
      if (own[design].is_good()) standing.points.push_back(&own[design]);
    }
    if (standing.points.size() == by_program.size()) {
      ranking.designs.push_back(std::move(standing));
    } else if (!standing.points.empty()) {
      ++incomplete;
    }
  }
  if (incomplete > 0) {
    ranking.notes.push_back(
        fmt::format("Not ranked, for want of a result on every program: {}.", counted(incomplete, "design")));
  }
  if (ranking.designs.empty()) return ranking;

  const std::size_t wanted = baseline_of(plan);
  const auto baseline = std::ranges::find(ranking.designs, wanted, &Standing::design);
  ranking.baseline = baseline != ranking.designs.end() ? *baseline : ranking.designs.front();
  if (baseline == ranking.designs.end()) {
    ranking.notes.push_back(fmt::format("The baseline would be {}, but that lacks a result.",
                                        printable(describe(plan, *points[wanted].candidate), 200)));
  }
  for (Standing& standing : ranking.designs) take_means(plan, ranking, standing);
  put_in_order(ranking.designs);
  if (plan.synthesize) mark_front(ranking.designs);
  ranking.baseline = *std::ranges::find(ranking.designs, ranking.baseline.design, &Standing::design);
  return ranking;
}

std::vector<Effect> effects_of(const Plan& plan, const Ranking& ranking) {
  std::map<std::size_t, const Standing*> by_design;
  for (const Standing& standing : ranking.designs) by_design[standing.design] = &standing;
  std::vector<Effect> effects;
  for (std::size_t axis = 0; axis < plan.axes.size(); ++axis) {
    const std::size_t usual = plan.value_index(ranking.baseline.design, axis);
    std::map<std::size_t, std::vector<std::pair<const Standing*, const Standing*>>> pairs_by_value;
    for (const auto& [design, after] : by_design) {
      const std::size_t value = plan.value_index(design, axis);
      const auto before = by_design.find(design - value * plan.stride(axis) + usual * plan.stride(axis));
      if (value != usual && before != by_design.end()) pairs_by_value[value].emplace_back(before->second, after);
    }
    for (const auto& [value, pairs] : pairs_by_value) {
      Effect& effect = effects.emplace_back(effect_among(pairs, plan.synthesize));
      effect.key = plan.axes[axis].key;
      effect.from = plan.axes[axis].values[usual];
      effect.to = plan.axes[axis].values[value];
    }
  }
  return effects;
}

}  // namespace fpusim::analysis::sweep

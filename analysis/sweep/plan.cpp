#include "analysis/sweep/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

constexpr std::size_t most_points = 1'000'000;

std::optional<int> whole_number(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() ? std::optional{number} : std::nullopt;
}

void add_values(Axis& axis, std::string_view text) {
  if (text.empty()) throw InputError(axis.place + ": a value is missing");
  const std::size_t dots = text.find("..");
  const auto low = whole_number(text.substr(0, dots));
  if (dots == std::string_view::npos || !low) {
    axis.values.emplace_back(text);
    return;
  }
  const auto high = whole_number(text.substr(dots + 2));
  if (!high || *high < *low || std::int64_t{*high} - *low >= std::int64_t{most_points}) {
    throw InputError(fmt::format("{}: a range goes up, as 1..8 does, and has at most a million values", axis.place));
  }
  for (std::int64_t value = *low; value <= *high; ++value) axis.values.push_back(std::to_string(value));
}

std::size_t count_designs(const Plan& plan) {
  std::size_t count = 1;
  for (const Axis& axis : plan.axes) {
    if (std::ranges::count(plan.axes, axis.key, &Axis::key) > 1) {
      throw InputError(fmt::format("{}: {} is varied twice", axis.place, axis.key));
    }
    count *= axis.values.size();
    if (count * plan.programs.size() > most_points) {
      throw InputError(fmt::format("{}: a sweep can have at most {} points", axis.place, with_separators(most_points)));
    }
  }
  return count;
}

pipeline::Configuration load(const Plan& plan, const std::vector<std::string>& values) {
  std::string config = plan.config;
  std::vector<pipeline::Setting> settings = plan.settings;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Axis& axis = plan.axes[i];
    if (axis.key == "config") {
      config = values[i];
    } else {
      settings.push_back({axis.key + '=' + values[i], axis.place});
    }
  }
  return pipeline::load_with_places(config, settings);
}

}  // namespace

Axis parse_axis(const std::string& text) {
  const std::size_t equals = text.find('=');
  Axis axis{std::string{trim(std::string_view{text}.substr(0, equals))}, {}, "--vary " + printable(text)};
  if (equals == std::string::npos) throw InputError(axis.place + ": expected KEY=V1,V2, such as fma.latency=3,4,5");
  int depth = 0;
  for (std::size_t start = equals + 1, at = start; at <= text.size(); ++at) {
    const char letter = at < text.size() ? text[at] : ',';
    depth += (letter == '{' || letter == '[') - (letter == '}' || letter == ']');
    if (letter != ',' || depth != 0) continue;
    add_values(axis, trim(std::string_view{text}.substr(start, at - start)));
    start = at + 1;
  }
  if (depth != 0) throw InputError(axis.place + ": its brackets do not match");
  return axis;
}

Candidates expand(const Plan& plan) {
  Candidates candidates{std::vector<Candidate>(count_designs(plan)), {}};
  bool any_built = false;
  for (std::size_t index = 0; index < candidates.all.size(); ++index) {
    Candidate& candidate = candidates.all[index];
    candidate.values.resize(plan.axes.size());
    for (std::size_t axis = plan.axes.size(), rest = index; axis-- > 0; rest /= plan.axes[axis].values.size()) {
      candidate.values[axis] = plan.axes[axis].values[rest % plan.axes[axis].values.size()];
    }
    try {
      const pipeline::Configuration loaded = load(plan, candidate.values);
      candidate.design = loaded.design;
      if (!std::exchange(any_built, true)) candidates.warnings = loaded.warnings;
      std::erase_if(candidates.warnings,
                    [&](const auto& warning) { return std::ranges::count(loaded.warnings, warning) == 0; });
    } catch (const pipeline::ImpossibleDesign& impossible) {
      candidate.refusal = impossible.reason;
    }
  }
  if (!any_built) throw InputError("no design of this sweep can be built: " + candidates.all.front().refusal);
  return candidates;
}

}  // namespace fpusim::analysis::sweep

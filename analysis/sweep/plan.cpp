#include "analysis/sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "pipeline/design/presets.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"
#include "traces/replay/suite.hpp"

namespace fpusim::analysis::sweep {
namespace {

// The reports of a sweep take about 16 KB of memory for each point.
constexpr std::size_t most_points = 100'000;

void check_size(std::size_t points, const std::string& place) {
  if (points <= most_points) return;
  throw InputError(fmt::format("{}: a sweep can have at most {}", place, counted(most_points, "point")));
}

std::size_t count_designs(const Plan& plan) {
  std::size_t count = 1;
  for (const Axis& axis : plan.axes) {
    count *= axis.values.size();
    check_size(count * std::max<std::size_t>(plan.programs.size(), 1), axis.place);
  }
  return count;
}

pipeline::Configuration load(const Plan& plan, const std::vector<std::string>& values, bool as_released) {
  std::string config = plan.config;
  std::vector<pipeline::Setting> settings = plan.settings;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Axis& axis = plan.axes[i];
    if (axis.key == "config") {
      config = values[i];
    } else if (!axis.changes_build()) {
      settings.push_back({axis.key + '=' + values[i], axis.place});
    }
  }
  const auto released = as_released ? pipeline::load_as_released(config, settings) : std::nullopt;
  return released ? *released : pipeline::load_with_places(config, settings);
}

// Without `as_released`, it ends at the first design that needs a released preset, and gives the warnings of that one.
Candidates load_all(const Plan& plan, bool as_released) {
  Candidates candidates{std::vector<Candidate>(count_designs(plan)), {}};
  bool any_built = false;
  for (std::size_t index = 0; index < candidates.all.size(); ++index) {
    Candidate& candidate = candidates.all[index];
    for (std::size_t axis = 0; axis < plan.axes.size(); ++axis) {
      candidate.values.push_back(plan.axes[axis].values[plan.value_index(index, axis)]);
    }
    try {
      const pipeline::Configuration loaded = load(plan, candidate.values, as_released);
      if (loaded.is_as_released && !as_released)
        return {.all = {}, .warnings = loaded.warnings, .are_as_released = true};
      candidate.design = loaded.design;
      candidates.are_as_released |= loaded.is_as_released;
      if (!loaded.corrected_preset.empty()) candidates.corrected_presets.insert(loaded.corrected_preset);
      candidates.sets_xlen |= loaded.sets_xlen;
      if (!std::exchange(any_built, true)) candidates.warnings = loaded.warnings;
      std::erase_if(candidates.warnings,
                    [&](const auto& warning) { return std::ranges::count(loaded.warnings, warning) == 0; });
    } catch (const pipeline::ImpossibleDesign& impossible) {
      candidate.refusal = impossible.reason;
    }
  }
  return candidates;
}

}  // namespace

void Axis::add_value(std::string_view text) {
  if (text.empty() && key != "cflags") throw InputError(place + ": a value is missing");
  const std::size_t dots = text.find("..");
  const auto low = parse_whole_number(std::string{trim(text.substr(0, dots))});
  if (dots == std::string_view::npos || !low) {
    values.emplace_back(text);
    return;
  }
  const std::string end{trim(text.substr(dots + 2))};
  const bool is_digits = !end.empty() && end.find_first_not_of("0123456789") == std::string::npos;
  const auto high = is_digits ? parse_whole_number(end).value_or(UINT64_MAX) : parse_whole_number(end);
  if (!high)
    throw InputError(
        fmt::format("{}: a range ends in a whole number, as 1..8 does, not in '{}'", place, printable(end)));
  if (*high < *low) throw InputError(place + ": a range goes up, as 1..8 does");
  if (*high - *low >= most_points) {
    throw InputError(fmt::format("{}: the range {} has too many values: a sweep can have at most {}", place,
                                 printable(text), counted(most_points, "point")));
  }
  check_size(values.size() + (*high - *low + 1), place);
  for (std::uint64_t step = 0; step <= *high - *low; ++step) values.push_back(std::to_string(*low + step));
}

void Axis::add_values(std::string_view text) {
  int depth = 0;
  for (std::size_t start = 0, at = 0; at <= text.size(); ++at) {
    const char letter = at < text.size() ? text[at] : ',';
    depth += (letter == '{' || letter == '[') - (letter == '}' || letter == ']');
    if (letter != ',' || depth != 0) continue;
    add_value(trim(text.substr(start, at - start)));
    start = at + 1;
  }
  if (depth != 0) throw InputError(place + ": its brackets do not match");
}

Axis parse_axis(const std::string& text) {
  const std::size_t equals = text.find('=');
  Axis axis{std::string{trim(std::string_view{text}.substr(0, equals))}, {}, "--vary " + printable(text)};
  if (equals == std::string::npos) throw InputError(axis.place + ": expected KEY=V1,V2, such as fma.latency=3,4,5");
  axis.add_values(std::string_view{text}.substr(equals + 1));
  return axis;
}

std::span<Workload> Plan::add_programs(const std::string& file) {
  const std::size_t earlier = programs.size();
  for (const std::string& each : traces::names_suite(file) ? traces::kernel_names() : std::vector{file}) {
    Workload& program = programs.emplace_back(usual);
    program.name = program.file = each;
    if (traces::names_kernel(each)) program.region.marked = program.region.function.empty();
  }
  return std::span{programs}.subspan(earlier);
}

std::size_t Plan::stride(std::size_t axis) const {
  std::size_t step = 1;
  for (std::size_t later = axis + 1; later < axes.size(); ++later) step *= axes[later].values.size();
  return step;
}

void Plan::vary(Axis axis) {
  if (std::ranges::count(axes, axis.key, &Axis::key) != 0) {
    throw InputError(fmt::format("{}: {} is varied twice", axis.place, printable(axis.key)));
  }
  for (const Axis& earlier : axes) {
    if (!earlier.key.starts_with(axis.key + '.')) continue;
    throw InputError(
        fmt::format("{}: this would undo {}; vary {} first", axis.place, printable(earlier.key), printable(axis.key)));
  }
  axes.push_back(std::move(axis));
  count_designs(*this);
}

std::string describe(const Plan& plan, const Candidate& candidate) {
  std::vector<std::string> settings(plan.axes.size());
  for (std::size_t i = 0; i < settings.size(); ++i) settings[i] = plan.axes[i].key + '=' + candidate.values[i];
  return fmt::to_string(fmt::join(settings, " "));
}

Workload as_built(const Plan& plan, const Candidate& candidate, Workload program) {
  for (std::size_t i = 0; i < plan.axes.size(); ++i) {
    if (plan.axes[i].key == "compiler") program.options.compiler = candidate.values[i];
    if (plan.axes[i].key != "cflags") continue;
    for (const std::string_view flag : split(candidate.values[i], " \t\n"))
      program.options.compiler_flags.emplace_back(flag);
  }
  return program;
}

Candidates expand(const Plan& plan) {
  Candidates candidates = load_all(plan, false);
  if (candidates.are_as_released) {
    const std::string why = candidates.warnings.back();
    candidates = load_all(plan, true);
    candidates.warnings.push_back(why +
                                  ". Every design of the sweep is built likewise, so that they can be compared; "
                                  "to have those that conflict refused instead, set host.kind");
  }
  if (std::ranges::all_of(candidates.all, [](const Candidate& candidate) { return !candidate.design; })) {
    throw InputError("no design of this sweep can be built: " + candidates.all.front().refusal);
  }
  if (const Candidate& baseline = candidates.all[baseline_of(plan)]; !plan.baseline.empty() && !baseline.design) {
    throw InputError(fmt::format("{}: the baseline, {}, cannot be built: {}", plan.baseline.back().place,
                                 printable(describe(plan, baseline), 200), baseline.refusal));
  }
  return candidates;
}

Candidates expand_as_released(const Plan& plan) {
  return load_all(plan, true);
}

}  // namespace fpusim::analysis::sweep

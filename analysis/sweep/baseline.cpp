// Which design of a sweep the others are compared with.
#include <fmt/format.h>

#include <algorithm>

#include "analysis/sweep/plan.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

// A value may have spaces and commas of its own, so a setting ends only where a varied key follows one of those.
std::vector<std::string_view> settings_in(std::string_view text, const std::vector<Axis>& axes) {
  std::vector<std::string_view> settings;
  std::size_t start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto follows = [&](const Axis& axis) { return text.substr(at + 1).starts_with(axis.key + '='); };
    if ((text[at] != ' ' && text[at] != ',') || std::ranges::none_of(axes, follows)) continue;
    const std::string_view setting = text.substr(start, at - start);
    settings.push_back(setting.substr(0, setting.find_last_not_of(", ") + 1));
    start = at + 1;
  }
  settings.push_back(text.substr(start));
  return settings;
}

// The places of an axis and of one of its values, for "KEY=VALUE" or for a value that only one key has.
std::pair<std::size_t, std::size_t> find_value(const Plan& plan, std::string_view setting, const std::string& place) {
  const std::size_t equals = setting.find('=');
  const std::string_view key = trim(setting.substr(0, equals));
  const auto named = std::ranges::find(plan.axes, key, &Axis::key);
  const bool has_key = equals != std::string_view::npos && named != plan.axes.end();
  const std::string_view value = trim(has_key ? setting.substr(equals + 1) : setting);
  std::vector<std::pair<std::size_t, std::size_t>> found;
  std::vector<std::string> keys;
  for (const Axis& axis : plan.axes) {
    const auto match = std::ranges::find(axis.values, value);
    if (match != axis.values.end() && (!has_key || axis.key == key)) {
      found.emplace_back(keys.size(), match - axis.values.begin());
    }
    keys.push_back(printable(axis.key));
  }
  if (found.size() == 1) return found.front();
  if (has_key) {
    throw InputError(fmt::format("{}: the baseline is one of the sweep's designs, and in those {} is one of {}", place,
                                 printable(key), printable(fmt::to_string(fmt::join(named->values, ", ")), 200)));
  }
  if (keys.empty()) throw InputError(place + ": no key is varied, so there is only one design");
  throw InputError(fmt::format("{}: expected KEY=VALUE, with a key that is varied: {}", place, fmt::join(keys, ", ")));
}

}  // namespace

std::size_t baseline_of(const Plan& plan) {
  std::vector<std::size_t> chosen(plan.axes.size());
  for (const pipeline::Setting& given : plan.baseline) {
    for (const std::string_view setting : settings_in(trim(given.text), plan.axes)) {
      const auto [axis, value] = find_value(plan, setting, given.place);
      chosen[axis] = value;
    }
  }
  std::size_t design = 0;
  for (std::size_t axis = 0; axis < chosen.size(); ++axis) design += chosen[axis] * plan.stride(axis);
  return design;
}

}  // namespace fpusim::analysis::sweep

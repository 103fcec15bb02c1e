#include "analysis/synthesis/driver_cell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>
#include <tuple>

#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

struct DriverCandidate {
  const LibertyStatement* cell;
  const LibertyStatement* rise;  // its table of delays
  bool inverts;
  double input_load;
};

std::vector<double> numbers_in(const LibertyStatement& statement) {
  std::vector<double> numbers;
  for (const std::string_view word : split(statement.value, "\"\\, \t\n")) {
    numbers.push_back(std::strtod(std::string{word}.c_str(), nullptr));
  }
  return numbers;
}

double first_number_in(const LibertyStatement& statement) {
  const std::vector<double> numbers = numbers_in(statement);
  return numbers.empty() ? 0 : numbers.front();
}

std::optional<DriverCandidate> as_candidate(const LibertyStatement& cell) {
  for (const char* special : {"dont_use", "pad_cell", "is_level_shifter", "is_isolation_cell", "always_on"}) {
    if (cell[special].value == "true") return std::nullopt;
  }
  std::map<std::string_view, const LibertyStatement*> pins;
  for (const LibertyStatement& pin : cell.inside) {
    if (pin.keyword == "pin" && !pins.emplace(pin["direction"].value, &pin).second) return std::nullopt;
  }
  if (!pins.contains("input") || !pins.contains("output")) return std::nullopt;
  const LibertyStatement& input = *pins["input"];
  const LibertyStatement& output = *pins["output"];
  const std::string name{input.value};
  const std::string function = fmt::to_string(fmt::join(split(output["function"].value, "() "), ""));
  if (function != name && function != "!" + name && function != name + "'") return std::nullopt;
  return {{&cell, &output["timing"]["cell_rise"], function != name, first_number_in(input["capacitance"])}};
}

// At the table's sharpest input edge, on the line between its two nearest loads.
double delay_into(double load, const LibertyStatement& table, const LibertyStatement& shape) {
  const auto axis = [&](const char* index) {
    return numbers_in(table[index].keyword.empty() ? shape[index] : table[index]);
  };
  const bool rows_are_loads = shape["variable_1"].value == "total_output_net_capacitance";
  const std::vector<double> loads = axis(rows_are_loads ? "index_1" : "index_2");
  const std::vector<double> delays = numbers_in(table["values"]);
  if (loads.size() < 2 || delays.size() < loads.size()) return delays.empty() ? 0 : delays.front();
  const std::size_t stride = rows_are_loads ? delays.size() / loads.size() : 1;
  std::size_t upper = 1;
  while (upper + 1 < loads.size() && loads[upper] < load) ++upper;
  const double span = loads[upper] - loads[upper - 1];
  const double below = delays[stride * (upper - 1)];
  return span > 0 ? below + (delays[stride * upper] - below) * (load - loads[upper - 1]) / span : below;
}

}  // namespace

const LibertyStatement* best_driver(std::span<const LibertyStatement* const> cells,
                                    std::span<const LibertyStatement* const> templates) {
  std::vector<DriverCandidate> candidates;
  for (const LibertyStatement* cell : cells) {
    if (const auto candidate = as_candidate(*cell)) candidates.push_back(*candidate);
  }
  if (candidates.empty()) return nullptr;

  constexpr double fanout = 12;  // of the library's smallest input
  const double load = fanout * std::ranges::min(candidates, {}, &DriverCandidate::input_load).input_load;
  const auto rank = [&](const DriverCandidate& candidate) {
    const auto shape = std::ranges::find(templates, candidate.rise->value, &LibertyStatement::value);
    const double delay = delay_into(load, *candidate.rise, shape == templates.end() ? *candidate.rise : **shape);
    return std::tuple{candidate.inverts, first_number_in((*candidate.cell)["area"]) * delay, candidate.cell->value};
  };
  return std::ranges::min(candidates, {}, rank).cell;
}

}  // namespace fpusim::analysis

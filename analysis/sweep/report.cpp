#include "analysis/sweep/report.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "analysis/reports/counters.hpp"
#include "pipeline/design/host_keys.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

// Only a testbench gives back-pressure.
std::vector<std::string_view> stall_names() {
  std::vector<std::string_view> names{host::cause_names.begin() + 1, host::cause_names.end()};
  std::erase(names, "back_pressure");
  return names;
}

// Those that any design has.
std::vector<CounterRow> counters_among(const std::vector<Point>& points) {
  std::map<host::Counter, CounterRow> found;
  for (const Point& point : points) {
    if (!point.candidate->design) continue;
    for (const CounterRow& row : counters_of(*point.candidate->design)) found.emplace(row.counter, row);
  }
  std::vector<CounterRow> rows;
  rows.reserve(found.size());
  for (const auto& [counter, row] : found) rows.push_back(row);
  return rows;
}

// A spreadsheet would run what starts like a formula, unless an apostrophe comes first.
std::string csv_text(std::string_view text) {
  std::string cell = !text.empty() && std::string_view{"=+-@\t\r"}.find(text[0]) != std::string_view::npos ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell.find_first_of(",;\"\n\r") == std::string::npos ? cell : '"' + cell + '"';
}

std::vector<std::string> csv_figures(const Plan& plan, const Point& point, const std::vector<CounterRow>& counters) {
  const auto count = [](const Json& json) { return json.is_null() ? "" : std::to_string(json.count()); };
  const auto number = [&](double value, int digits) {
    return point.is_good() ? fmt::format("{:.{}f}", value, digits) : "";
  };
  const Json stalls = point.counts["stalls"];
  std::vector<std::string> row{count(point.counts["cycles"]), count(point.counts["instructions"]),
                               number(point.counts["ipc"].number(), 4)};
  if (plan.synthesize) {
    row.insert(row.end(), {number(point.area(), 1), number(point.period(), 3), number(point.time_us(), 3),
                           number(point.on_front, 0)});
  }
  for (const std::string_view cause : stall_names()) row.push_back(count(stalls[cause]));
  row.emplace_back(point.candidate->design ? name_of(point.candidate->design->host.kind) : "");
  const Json counts = point.counts["counters"];
  const Json rates = point.counts["rates"];
  for (const CounterRow& counter : counters) {
    row.push_back(count(counts[counter.name()]));
    if (!counter.whole) continue;
    const Json rate = rates[counter.name()];
    row.push_back(rate.is_null() ? "" : number(rate["share"].number(), 6));
    row.push_back(rate.is_null() ? "" : number(rate["per_thousand_instructions"].number(), 3));
  }
  return row;
}

Json values_json(const Plan& plan, const Candidate& candidate) {
  Json values = Json::object();
  for (std::size_t i = 0; i < plan.axes.size(); ++i) values.set(plan.axes[i].key, candidate.values[i]);
  return values;
}

Json standing_json(const Plan& plan, const Ranking& ranking, const Standing& standing) {
  Json entry{
      {"rank", standing.rank}, {"values", values_json(plan, standing.candidate())}, {"speedup", standing.speedup}};
  if (plan.synthesize) {
    entry.merge({{"time_speedup", standing.time_speedup},
                 {"area_um2", standing.any().area()},
                 {"period_ns", standing.any().period()},
                 {"pareto", standing.on_front}});
  }
  Json speedups = Json::array();
  for (std::size_t i = 0; i < standing.points.size(); ++i) {
    speedups.push(static_cast<double>(ranking.baseline.points[i]->cycles()) /
                  static_cast<double>(standing.points[i]->cycles()));
  }
  Json stack{{"no_stall", standing.cpi_stack[0]}};
  for (int cause = 1; cause < host::cause_count; ++cause) {
    if (standing.cpi_stack[cause] != 0) stack.set(host::cause_names[cause], standing.cpi_stack[cause]);
  }
  entry.merge({{"speedups", speedups}, {"cpi", standing.cpi}, {"cpi_stack", stack}});
  if (const auto& design = standing.candidate().design)
    entry.set("settings", Json::array_of(pipeline::to_settings(*design)));
  return entry;
}

Json effect_json(const Plan& plan, const Effect& effect) {
  Json entry{{"key", effect.key},         {"from", effect.from},   {"to", effect.to},    {"pairs", effect.pairs},
             {"speedup", effect.speedup}, {"least", effect.least}, {"most", effect.most}};
  if (plan.synthesize) entry.merge({{"time_speedup", effect.time_speedup}, {"area", effect.area}});
  return entry;
}

}  // namespace

std::string to_csv(const Plan& plan, const std::vector<Point>& points) {
  std::string text = "program";
  for (const Axis& axis : plan.axes) text += ',' + csv_text(axis.key);
  text += plan.synthesize ? ",cycles,instructions,ipc,area_um2,period_ns,time_us,pareto" : ",cycles,instructions,ipc";
  text += fmt::format(",stall_{},host", fmt::join(stall_names(), ",stall_"));
  const std::vector<CounterRow> counters = counters_among(points);
  for (const CounterRow& row : counters) {
    text += fmt::format(",{}", row.name());
    if (row.whole) text += fmt::format(",{0}_share,{0}_per_thousand", row.name());
  }
  text += ",status,error\n";
  for (const Point& point : points) {
    text += csv_text(*point.program);
    for (const std::string& value : point.candidate->values) text += ',' + csv_text(value);
    text += fmt::format(",{},{},{}\n", fmt::join(csv_figures(plan, point, counters), ","), point.status(),
                        csv_text(point.error));
  }
  return text;
}

Json to_json(const Plan& plan, const std::vector<Point>& points) {
  Json list = Json::array();
  for (const Point& point : points) {
    Json entry{
        {"program", *point.program}, {"values", values_json(plan, *point.candidate)}, {"status", point.status()}};
    if (point.candidate->design) entry.set("settings", Json::array_of(pipeline::to_settings(*point.candidate->design)));
    if (!point.counts.is_null()) entry.merge(point.counts);
    if (!point.is_good()) {
      entry.set("error", point.error);
    } else if (!point.synthesis.is_null()) {
      for (const char* key : {"area_um2", "period_ns", "critical"}) entry.set(key, point.synthesis[key]);
      entry.merge({{"time_us", point.time_us()}, {"pareto", point.on_front}});
    }
    list.push(std::move(entry));
  }
  const auto count = [&](std::string_view status) { return std::ranges::count(points, status, &Point::status); };
  Json json{{"ok", count("ok")}, {"refused", count("refused")}, {"failed", count("failed")}};
  json.set("points", std::move(list));
  return json;
}

Json to_json(const Plan& plan, const Ranking& ranking) {
  Json programs = Json::array();
  for (const Workload* program : ranking.programs) {
    programs.push({{"name", program->name}, {"file", program->file}, {"weight", program->weight}});
  }
  Json designs = Json::array();
  for (const Standing& standing : ranking.designs) designs.push(standing_json(plan, ranking, standing));
  Json effects = Json::array();
  for (const Effect& effect : effects_of(plan, ranking)) effects.push(effect_json(plan, effect));
  Json json{{"programs", programs},
            {"baseline", ranking.designs.empty() ? Json() : values_json(plan, ranking.baseline.candidate())},
            {"notes", Json::array_of(ranking.notes)},
            {"effects", effects}};
  return json.set("ranking", std::move(designs));
}

}  // namespace fpusim::analysis::sweep

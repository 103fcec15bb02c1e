#include "analysis/sweep/report.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "analysis/reports/counters.hpp"
#include "pipeline/design/host_keys.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

constexpr std::size_t rows_shown = 10;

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

std::string trouble_text(const Plan& plan, const std::vector<Point>& points, std::string_view status) {
  std::string text;
  std::size_t count = 0;
  for (const Point& point : points) {
    if (point.status() != status || ++count > 3) continue;
    text += fmt::format("  {} {}: {}\n", printable(*point.program, 200), describe(plan, *point.candidate), point.error);
  }
  if (count == 0) return "";
  return fmt::format("{} {}{}\n{}\n", with_separators(count), status, count > 3 ? ", such as:" : ":", text);
}

}  // namespace

std::string describe(const Plan& plan, const Candidate& candidate) {
  std::vector<std::string> settings(plan.axes.size());
  for (std::size_t i = 0; i < settings.size(); ++i) settings[i] = plan.axes[i].key + '=' + candidate.values[i];
  return fmt::to_string(fmt::join(settings, " "));
}

std::vector<const Point*> ranked(const std::vector<Point>& points, const std::string& program) {
  std::vector<std::pair<std::pair<double, std::uint64_t>, const Point*>> keyed;
  for (const Point& point : points) {
    if (point.program == &program && point.is_good()) keyed.push_back({{point.time_us(), point.cycles()}, &point});
  }
  std::ranges::sort(keyed);
  std::vector<const Point*> order(keyed.size());
  std::ranges::transform(keyed, order.begin(), [](const auto& entry) { return entry.second; });
  return order;
}

Columns::Columns(const Plan& plan, const std::vector<Point>& points) : plan_(plan) {
  for (const Point& point : points) {
    if (point.candidate->design) hosts_.insert(point.candidate->design->host.kind);
  }
  names_hosts_ = hosts_.size() > 1 && std::ranges::count(plan.axes, "host.kind", &Axis::key) == 0;
  for (const CounterRow& row : counters_among(points)) {
    if (row.counter == host::Counter::branch_mispredictions) rates_.emplace_back(row.name(), "mispredicted");
    if (row.counter == host::Counter::dcache_misses) rates_.emplace_back(row.name(), "D-cache misses");
  }
}

std::string Columns::hosts() const {
  std::string text;
  for (const pipeline::HostKind host : hosts_) {
    text += fmt::format("{}{}", text.empty() ? "" : (host == *hosts_.rbegin() ? " and " : ", "), name_of(host));
  }
  return text + (hosts_.size() > 1 ? " hosts" : " host");
}

std::vector<std::string> Columns::headings() const {
  std::vector<std::string> names(plan_.axes.size());
  std::ranges::transform(plan_.axes, names.begin(), &Axis::key);
  if (names_hosts_) names.emplace_back("host");
  names.insert(names.end(), {"cycles", "IPC"});
  for (const auto& [counter, heading] : rates_) names.emplace_back(heading);
  if (plan_.synthesize) names.insert(names.end(), {"area, mm²", "period, ns", "time, µs"});
  return names;
}

std::vector<std::string> Columns::cells(const Point& point) const {
  std::vector<std::string> row = point.candidate->values;
  if (names_hosts_) row.push_back(point.counts["host"].text());
  row.insert(row.end(), {with_separators(point.cycles()), fmt::format("{:.3f}", point.counts["ipc"].number())});
  const Json counts = point.counts["counters"];
  for (const auto& [counter, heading] : rates_) {
    const std::string whole = point.counts["rates"][counter]["of"].text();
    row.push_back(whole.empty() ? "" : percent(counts[counter].count(), counts[whole].count()));
  }
  if (plan_.synthesize) {
    row.insert(row.end(), {fmt::format("{:.3f}", point.area() / 1e6), fmt::format("{:.2f}", point.period()),
                           fmt::format("{:.1f}", point.time_us())});
  }
  return row;
}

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
    Json values = Json::object();
    for (std::size_t i = 0; i < plan.axes.size(); ++i) values.set(plan.axes[i].key, point.candidate->values[i]);
    Json entry{{"program", *point.program}, {"values", values}, {"status", point.status()}};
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

std::string to_text(const Plan& plan, const std::vector<Point>& points) {
  const Columns columns{plan, points};
  std::string text;
  for (const std::string& program : plan.programs) {
    std::vector<const Point*> shown = ranked(points, program);
    const std::size_t good = shown.size();
    if (good == 0) continue;
    if (plan.synthesize) std::erase_if(shown, [](const Point* point) { return !point->on_front; });
    if (!plan.synthesize) shown.resize(std::min(good, rows_shown));
    Table table{std::string(columns.headings().size(), 'r')};
    table.add(columns.headings());
    for (const Point* point : shown) table.add(columns.cells(*point));
    text += fmt::format("{}: the {} of {} ({})\n{}\n", printable(program, 200),
                        plan.synthesize ? "Pareto front" : fmt::format("quickest {}", shown.size()),
                        with_separators(good), columns.hosts(), table.text());
  }
  return text + trouble_text(plan, points, "refused") + trouble_text(plan, points, "failed");
}

}  // namespace fpusim::analysis::sweep

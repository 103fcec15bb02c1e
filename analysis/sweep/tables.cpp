#include "analysis/sweep/tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/reports/counters.hpp"
#include "pipeline/design/host_keys.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

constexpr std::size_t rows_shown = 10;
constexpr std::size_t effects_shown = 8;  // for each key

std::string ratio_text(double ratio) {
  return fmt::format("{:.3f}", ratio);
}

std::string table_text(const Cells& headings, std::vector<Cells> rows, std::size_t left_columns = 0) {
  Table table{std::string(left_columns, 'l') + std::string(headings.size() - left_columns, 'r')};
  table.add(headings);
  for (Cells& row : rows) {
    for (std::string& cell : row) cell = printable(cell, 200);
    table.add(std::move(row));
  }
  return table.text();
}

std::string designs_text(const Plan& plan, const Ranking& ranking, const std::string& hosts) {
  const Columns columns{plan, ranking};
  std::vector<Cells> rows;
  for (const Standing& standing : ranking.designs) {
    if (plan.synthesize ? standing.on_front : rows.size() < rows_shown) rows.push_back(columns.cells(standing));
  }
  const std::size_t programs = ranking.programs.size();
  return fmt::format("{}: the {} of {} ({})\n{}",
                     programs == 1 ? printable(ranking.programs.front()->name, 200) : counted(programs, "program"),
                     plan.synthesize ? "Pareto front" : fmt::format("quickest {}", rows.size()),
                     with_separators(ranking.designs.size()), hosts, table_text(columns.headings(), rows));
}

// The baseline beside the best of the other designs, if there is another.
std::string programs_text(const Plan& plan, const Ranking& ranking) {
  const auto is_other = [&](const Standing& standing) { return standing.design != ranking.baseline.design; };
  const auto other = std::ranges::find_if(ranking.designs, is_other);
  const bool has_other = other != ranking.designs.end();
  std::vector<Cells> rows;
  for (std::size_t i = 0; i < ranking.programs.size(); ++i) {
    const Point& before = *ranking.baseline.points[i];
    const Point& point = has_other ? *other->points[i] : before;
    Cells& row = rows.emplace_back(Cells{*point.program, fmt::format("{:g}", ranking.programs[i]->weight),
                                         with_separators(point.cycles()), ratio_text(point.counts["ipc"].number())});
    if (has_other) row.push_back(ratio_text(before.counts["cycles"].number() / point.counts["cycles"].number()));
  }
  Cells headings{"program", "weight", "cycles", "IPC"};
  if (has_other) headings.emplace_back("speed-up");
  return fmt::format("Each program{}\n{}\n",
                     has_other ? " on " + printable(describe(plan, other->candidate()), 400) : "",
                     table_text(headings, rows, 1));
}

std::string effects_text(const Plan& plan, const Ranking& ranking) {
  const std::vector<Effect> effects = effects_of(plan, ranking);
  std::vector<Cells> rows;
  for (const Axis& axis : plan.axes) {
    const auto first = std::ranges::find(effects, axis.key, &Effect::key);
    const std::size_t count = std::ranges::count(effects, axis.key, &Effect::key);
    const std::size_t shown = std::min(count, effects_shown);
    for (std::size_t i = 0; i < shown; ++i) {
      rows.push_back(effect_cells(plan, first[shown > 1 ? i * (count - 1) / (shown - 1) : 0]));
    }
  }
  if (rows.empty()) return "";
  return fmt::format("Each key's effect, between designs that differ in nothing else{}\n{}\n",
                     rows.size() < effects.size() ? " (the page has every value)" : "",
                     table_text(effect_headings(plan), rows, 1));
}

std::string trouble_text(const Plan& plan, const std::vector<Point>& points, std::string_view status) {
  std::string text;
  std::size_t count = 0;
  for (const Point& point : points) {
    if (point.status() != status || ++count > 3) continue;
    text += fmt::format("  {} {}: {}\n", printable(*point.program, 200),
                        printable(describe(plan, *point.candidate), 400), point.error);
  }
  if (count == 0) return "";
  return fmt::format("{} {}{}\n{}\n", with_separators(count), status, count > 3 ? ", such as:" : ":", text);
}

}  // namespace

Columns::Columns(const Plan& plan, const Ranking& ranking)
    : plan_(plan), has_one_program_(ranking.programs.size() == 1) {
  std::set<pipeline::HostKind> hosts;
  std::set<host::Counter> counters;
  for (const Standing& standing : ranking.designs) {
    const std::optional<pipeline::Design>& design = standing.candidate().design;
    if (!design) continue;
    hosts.insert(design->host.kind);
    for (const CounterRow& row : counters_of(*design)) {
      if (!has_one_program_ || !counters.insert(row.counter).second) continue;
      if (row.counter == host::Counter::branch_mispredictions)
        rates_.emplace(rates_.begin(), row.name(), "mispredicted");
      if (row.counter == host::Counter::dcache_misses) rates_.emplace_back(row.name(), "D-cache misses");
    }
  }
  names_hosts_ = hosts.size() > 1 && std::ranges::count(plan.axes, "host.kind", &Axis::key) == 0;
}

Cells Columns::headings() const {
  Cells names{"rank"};
  for (const Axis& axis : plan_.axes) names.push_back(axis.key);
  if (names_hosts_) names.emplace_back("host");
  if (has_one_program_) names.insert(names.end(), {"cycles", "IPC"});
  for (const auto& [counter, heading] : rates_) names.emplace_back(heading);
  names.insert(names.end(), {"CPI", "speed-up"});
  if (!plan_.synthesize) return names;
  names.insert(names.end(), {"area, mm²", "period, ns"});
  if (has_one_program_) names.emplace_back("time, µs");
  names.emplace_back("speed-up in time");
  return names;
}

Cells Columns::cells(const Standing& standing) const {
  const Point& point = standing.any();
  Cells row = point.candidate->values;
  row.insert(row.begin(), with_separators(standing.rank));
  if (names_hosts_) row.push_back(point.counts["host"].text());
  if (has_one_program_)
    row.insert(row.end(), {with_separators(point.cycles()), ratio_text(point.counts["ipc"].number())});
  const Json counts = point.counts["counters"];
  for (const auto& [counter, heading] : rates_) {
    const std::string whole = point.counts["rates"][counter]["of"].text();
    row.push_back(whole.empty() ? "" : percent(counts[counter].count(), counts[whole].count()));
  }
  row.insert(row.end(), {ratio_text(standing.cpi), ratio_text(standing.speedup)});
  if (!plan_.synthesize) return row;
  row.insert(row.end(), {fmt::format("{:.3f}", point.area() / 1e6), fmt::format("{:.2f}", point.period())});
  if (has_one_program_) row.push_back(fmt::format("{:.1f}", point.time_us()));
  row.push_back(ratio_text(standing.time_speedup));
  return row;
}

Cells effect_headings(const Plan& plan) {
  Cells names{"key", "from", "to", "speed-up", "least", "most"};
  if (plan.synthesize) names.insert(names.end(), {"speed-up in time", "area"});
  return names;
}

Cells effect_cells(const Plan& plan, const Effect& effect) {
  Cells row{effect.key,
            effect.from,
            effect.to,
            ratio_text(effect.speedup),
            ratio_text(effect.least),
            ratio_text(effect.most)};
  if (plan.synthesize) row.insert(row.end(), {ratio_text(effect.time_speedup), ratio_text(effect.area)});
  return row;
}

std::string hosts_among(const std::vector<Point>& points) {
  std::set<pipeline::HostKind> hosts;
  for (const Point& point : points) {
    if (point.candidate->design) hosts.insert(point.candidate->design->host.kind);
  }
  std::string text;
  for (const pipeline::HostKind host : hosts) {
    text += fmt::format("{}{}", text.empty() ? "" : (host == *hosts.rbegin() ? " and " : ", "), name_of(host));
  }
  return text + (hosts.size() > 1 ? " hosts" : " host");
}

std::vector<std::string> explain(const Plan& plan, const Ranking& ranking) {
  std::vector<std::string> sentences;
  if (ranking.designs.size() > 1) {
    sentences.push_back(fmt::format("Speed-ups are {}against {}.",
                                    ranking.programs.size() > 1 ? "geometric means, " : "",
                                    printable(describe(plan, ranking.baseline.candidate()), 400)));
  }
  sentences.insert(sentences.end(), ranking.notes.begin(), ranking.notes.end());
  return sentences;
}

std::string to_text(const Plan& plan, const std::vector<Point>& points, const Ranking& ranking) {
  std::string text = ranking.designs.empty() ? "" : designs_text(plan, ranking, hosts_among(points));
  if (!ranking.programs.empty()) {
    for (const std::string& sentence : explain(plan, ranking)) text += sentence + '\n';
    text += '\n';
  }
  if (!ranking.designs.empty() && ranking.programs.size() > 1) text += programs_text(plan, ranking);
  // With one key, a table that has every design says the same.
  const bool shows_all = !plan.synthesize && ranking.designs.size() <= rows_shown;
  if (plan.axes.size() > 1 || !shows_all) text += effects_text(plan, ranking);
  return text + trouble_text(plan, points, "refused") + trouble_text(plan, points, "failed");
}

}  // namespace fpusim::analysis::sweep

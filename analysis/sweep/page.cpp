// The sweep as one page, with no script and nothing to fetch.
#include <fmt/format.h>

#include "analysis/reports/html.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/sweep/plot.hpp"
#include "analysis/sweep/report.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

// The CSV has all the rest.
constexpr std::size_t most_rows = 2000;

constexpr std::string_view style = R"(
:root { color-scheme: light dark; --ink: #1b2230; --soft: #626c7f; --line: #e3e6ec; --accent: #2f5fd0; --card: #fff; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e3e8f1; --soft: #97a2b6; --line: #2b3342; --accent: #7fa6ff; --card: #1a202b; }
}
body { max-width: 1400px; margin: 0 auto; padding: 8px 22px 30px; background: var(--card); color: var(--ink);
  font: 13px/1.45 -apple-system, "Segoe UI", Roboto, system-ui, sans-serif; font-variant: tabular-nums; }
h1 { margin: 8px 0 0; font-size: 22px; }
h2 { margin: 18px 0 6px; font-size: 15px; overflow-wrap: anywhere; }
p, th { margin: 0; color: var(--soft); font-weight: normal; }
.beside { display: flex; flex-wrap: wrap; gap: 12px 24px; align-items: flex-start; }
.scrolls { max-height: 400px; overflow: auto; }
table { border-collapse: collapse; }
td, th { padding: 1px 6px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; border-bottom: 1px solid var(--line); background: var(--card); }
tr.front { color: var(--accent); font-weight: 600; }
th.left { text-align: left; }
.words td { text-align: left; white-space: pre-wrap; }
.bar { display: flex; height: 9px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; margin-top: 6px; }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px; }
svg { flex: 1 1 480px; max-width: 760px; }
text { fill: var(--soft); text-anchor: middle; }
text.end { text-anchor: end; }
text.rank, circle.front { fill: var(--accent); font-weight: 600; }
circle.other { fill: var(--soft); opacity: 0.5; }
.grid { stroke: var(--line); }
.steps { fill: none; stroke: var(--accent); stroke-width: 1.5; }
)";

std::string row_of(std::string_view tag, const std::vector<std::string>& texts) {
  std::string row;
  for (const std::string& text : texts) row += fmt::format("<{0}>{1}</{0}>", tag, escape_markup(text));
  return row;
}

// By cause. The first are the cycles with no stall.
std::array<std::uint64_t, host::cause_count> cycles_of(const Point& point) {
  std::array<std::uint64_t, host::cause_count> cycles{point.counts["issue_cycles"].count()};
  const Json stalls = point.counts["stalls"];
  for (int cause = 1; cause < host::cause_count; ++cause) cycles[cause] = stalls[host::cause_names[cause]].count();
  return cycles;
}

// The name of a colour in causes.css.
std::string_view colour_of(int cause) {
  return cause == 0 ? "issue" : host::cause_names[cause];
}

std::string stack_of(const Point& point, double pixels_per_cycle) {
  std::string parts;
  const auto cycles = cycles_of(point);
  for (int cause = 0; cause < host::cause_count; ++cause) {
    if (cycles[cause] == 0) continue;
    parts += fmt::format(R"-(<i title="{} {}" style="width:{:.1f}px;background:var(--{})"></i>)-",
                         cause == 0 ? counting_point(point.candidate->design.value().host.kind) : colour_of(cause),
                         with_separators(cycles[cause]), pixels_per_cycle * static_cast<double>(cycles[cause]),
                         colour_of(cause));
  }
  return fmt::format(R"(<td><div class="bar">{}</div></td>)", parts);
}

// Of the causes that any point has.
std::string legend_of(const std::vector<Point>& points) {
  std::array<bool, host::cause_count> is_used{};
  std::set<std::string_view> counting_points;
  for (const Point& point : points) {
    if (!point.is_good()) continue;
    counting_points.insert(counting_point(point.candidate->design.value().host.kind));
    const auto cycles = cycles_of(point);
    for (int cause = 0; cause < host::cause_count; ++cause) is_used[cause] |= cycles[cause] != 0;
  }
  std::string entries;
  for (int cause = 0; cause < host::cause_count; ++cause) {
    if (!is_used[cause]) continue;
    entries +=
        fmt::format(R"-(<span><span class="swatch" style="background:var(--{})"></span>{}</span>)-", colour_of(cause),
                    cause == 0 ? fmt::to_string(fmt::join(counting_points, " or ")) : std::string{colour_of(cause)});
  }
  return fmt::format("<p class=\"legend\">{}</p>\n", entries);
}

std::string ranking_table(const Columns& columns, const std::vector<const Point*>& ranking, int widest_bar) {
  std::string rows =
      fmt::format("<tr><th></th>{}<th class=\"left\">cycles by cause</th></tr>\n", row_of("th", columns.headings()));
  const auto most = static_cast<double>(std::ranges::max(ranking, {}, &Point::cycles)->cycles());
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    const Point& point = *ranking[i];
    if (i >= most_rows && !point.on_front) continue;
    rows += fmt::format("<tr{}><td>{}</td>{}{}</tr>\n", point.on_front ? R"( class="front")" : "", i + 1,
                        row_of("td", columns.cells(point)), stack_of(point, widest_bar / most));
  }
  const std::string rest = ranking.size() > most_rows ? "<p>The slower designs are in the CSV.</p>" : "";
  return fmt::format(R"(<div class="scrolls"><table>{}</table>{}</div>)", rows, rest);
}

std::string trouble_table(const Plan& plan, const std::vector<Point>& points) {
  std::string rows;
  std::size_t count = 0;
  for (const Point& point : points) {
    if (point.is_good() || ++count > most_rows) continue;
    rows += fmt::format("<tr>{}</tr>\n", row_of("td", {std::string{point.status()}, *point.program,
                                                       describe(plan, *point.candidate), point.error}));
  }
  if (count == 0) return "";
  return fmt::format(R"(<h2>Without a result: {}</h2><div class="scrolls"><table class="words">{}</table></div>)",
                     with_separators(count), rows);
}

}  // namespace

std::string to_html(const Plan& plan, const std::vector<Point>& points, const std::vector<std::string>& warnings) {
  const Columns columns{plan, points};
  std::string base = plan.config;
  for (const pipeline::Setting& setting : plan.settings) base += ' ' + setting.text;
  std::string body = fmt::format("<h1>Design sweep</h1>\n<p>{} points, from {} ({}). The quickest comes first{}.</p>\n",
                                 with_separators(points.size()), escape_markup(base), columns.hosts(),
                                 plan.synthesize ? ", and the Pareto front is in blue" : "");
  for (const std::string& warning : warnings) body += fmt::format("<p>{}</p>\n", escape_markup(warning));
  body += legend_of(points);
  for (const std::string& program : plan.programs) {
    const std::vector<const Point*> ranking = ranked(points, program);
    if (ranking.empty()) continue;
    body += fmt::format("<h2>{}</h2>\n<div class=\"beside\">{}\n{}</div>\n", escape_markup(program),
                        plan.synthesize ? pareto_plot(plan, ranking) : "",
                        ranking_table(columns, ranking, plan.synthesize ? 110 : 320));
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Design sweep</title>
<style>{}{}</style></head>
<body>
{}{}</body>
</html>
)",
                     page_file("causes.css"), style, body, trouble_table(plan, points));
}

}  // namespace fpusim::analysis::sweep

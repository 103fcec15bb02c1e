// The sweep as one page, with nothing to fetch. Its layout and scripts are in page/.
#include <fmt/format.h>

#include <cmath>

#include "analysis/reports/html.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/sweep/report.hpp"
#include "analysis/sweep/tables.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

// Of the points without a result. The CSV has all.
constexpr std::size_t most_troubles = 2000;

struct ShownCause {
  int cause;
  std::string name;
  std::string_view colour;  // as causes.css names it
};

// Those that any point has.
std::vector<ShownCause> causes_among(const std::vector<Point>& points) {
  std::array<bool, host::cause_count> is_used{};
  std::set<std::string_view> counting_points;
  for (const Point& point : points) {
    if (!point.is_good() || !point.candidate->design) continue;
    counting_points.insert(counting_point(point.candidate->design->host.kind));
    const Json stalls = point.counts["stalls"];
    for (int cause = 1; cause < host::cause_count; ++cause)
      is_used[cause] |= stalls[host::cause_names[cause]].count() != 0;
  }
  if (counting_points.empty()) return {};
  std::vector<ShownCause> causes{{0, fmt::to_string(fmt::join(counting_points, " or ")), "issue"}};
  for (int cause = 1; cause < host::cause_count; ++cause) {
    if (is_used[cause]) causes.push_back({cause, std::string{host::cause_names[cause]}, host::cause_names[cause]});
  }
  return causes;
}

// A ranking, for the scripts. A row is an array, as there may be 100,000: see readView() in state.js.
Json view_json(const Plan& plan, const Ranking& ranking, const std::string& name,
               const std::vector<ShownCause>& causes) {
  const Columns columns{plan, ranking};
  Json rows = Json::array();
  for (const Standing& standing : ranking.designs) {
    Json stack = Json::array();
    for (const ShownCause& shown : causes) stack.push(std::round(standing.cpi_stack[shown.cause] * 1e6) / 1e6);
    rows.push(Json::array()
                  .push(standing.design)
                  .push(Json::array_of(columns.cells(standing)))
                  .push(std::move(stack))
                  .push(standing.time_speedup)
                  .push(standing.any().area() / 1e6)
                  .push(standing.on_front));
  }
  Json effects = Json::array();
  for (const Effect& effect : effects_of(plan, ranking)) {
    effects.push(Json::array().push(Json::array_of(effect_cells(plan, effect))).push(effect.time_speedup));
  }
  Json view{{"name", name},
            {"notes", Json::array_of(explain(plan, ranking))},
            {"baseline", ranking.baseline.design},
            {"headings", Json::array_of(columns.headings())}};
  return view.set("rows", std::move(rows)).set("effects", std::move(effects));
}

Json page_data(const Plan& plan, const std::vector<Point>& points, const Ranking& ranking,
               const std::vector<ShownCause>& causes) {
  Json views = Json::array();
  if (ranking.programs.size() != 1) {
    views.push(view_json(plan, ranking, "the mean of " + counted(ranking.programs.size(), "program"), causes));
  }
  for (const Workload* program : ranking.programs) {
    const Ranking own = rank_designs(plan, points, program - plan.programs.data());
    views.push(view_json(plan, ranking.programs.size() == 1 ? ranking : own, program->name, causes)
                   .set("weight", program->weight));
  }
  Json axes = Json::array();
  for (const Axis& axis : plan.axes) axes.push({{"key", axis.key}, {"values", Json::array_of(axis.values)}});
  Json names = Json::array();
  for (const ShownCause& shown : causes) names.push({{"name", shown.name}, {"colour", shown.colour}});
  Json data{{"synth", plan.synthesize},
            {"axes", axes},
            {"names", Json{{"causes", names}}},
            {"effectHeadings", Json::array_of(effect_headings(plan))}};
  return data.set("views", std::move(views));
}

std::string trouble_table(const Plan& plan, const std::vector<Point>& points) {
  std::string rows;
  std::size_t count = 0;
  for (const Point& point : points) {
    if (point.is_good() || ++count > most_troubles) continue;
    rows += fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n", point.status(),
                        escape_markup(*point.program), escape_markup(describe(plan, *point.candidate)),
                        escape_markup(point.error));
  }
  if (count == 0) return "";
  return fmt::format(R"(<h2>Without a result: {}</h2><div class="scrolls"><table class="words">{}</table></div>{})",
                     with_separators(count), rows,
                     count > most_troubles ? fmt::format("<p>These are the first {}. The CSV has all.</p>",
                                                         with_separators(most_troubles))
                                           : "");
}

}  // namespace

std::string to_html(const Plan& plan, const std::vector<Point>& points, const Ranking& ranking,
                    const std::vector<std::string>& warnings) {
  std::string base = plan.config;
  for (const pipeline::Setting& setting : plan.settings) base += ' ' + setting.text;
  std::string heading =
      fmt::format("<p>{} on {}, from {} ({}).</p>\n", counted(plan.programs.size(), "program"),
                  counted(points.size() / plan.programs.size(), "design"), escape_markup(base), hosts_among(points));
  for (const std::string& warning : warnings) heading += fmt::format("<p>{}</p>\n", escape_markup(warning));
  const std::vector<ShownCause> causes = causes_among(points);
  std::string legend;
  for (const ShownCause& shown : causes) {
    legend += fmt::format(R"-(<span><span class="swatch" style="background:var(--{})"></span>{}</span>)-", shown.colour,
                          shown.name);
  }

  return filled_page("sweep.html", page_data(plan, points, ranking, causes),
                     {{"heading", heading}, {"legend", legend}, {"trouble", trouble_table(plan, points)}});
}

}  // namespace fpusim::analysis::sweep

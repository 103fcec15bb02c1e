#include <fmt/format.h>

#include <filesystem>

#include "analysis/profile/code_report.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::size_t longest_quotation = 60;
constexpr std::size_t longest_listed_chain = 8;

std::uint64_t stalled_cycles(const Json& line) {
  const Json stalls = line["stalls"];
  std::uint64_t sum = 0;
  for (const std::string& cause : stalls.keys()) sum += stalls[cause].count();
  return sum;
}

// The causes come worst first.
std::string main_cause(const Json& line) {
  const std::vector<std::string> causes = line["stalls"].keys();
  return causes.empty() ? "" : causes.front();
}

// "dot.h:3 < main.c:12", with the outermost of the calls that the line was inlined at.
std::string position_and_caller(const Json& line) {
  const std::vector<Json> callers = line["inlined_at"].items();
  return short_position(line) + (callers.empty() ? "" : " < " + short_position(callers.back()));
}

std::string lines_text(const Json& report, std::uint64_t cycles, std::size_t rows) {
  const std::vector<Json> lines = report["lines"].items();
  if (lines.empty()) return "  No instruction has a source line: they come from a program that was built with -g.\n";
  Table table("lrrrll");
  table.add({"line", "cycles", "", "stalled", "mostly", "source"});
  for (const Json& line : std::span(lines).first(std::min(rows, lines.size()))) {
    const std::uint64_t own = line["cycles"].count();
    if (own == 0) break;
    table.add({position_and_caller(line), with_separators(own), percent(own, cycles),
               percent(stalled_cycles(line), own), main_cause(line),
               printable(line["text"].text(), longest_quotation)});
  }
  if (const std::uint64_t rest = report["cycles_without_line"].count(); rest != 0) {
    table.add({"(no line)", with_separators(rest), percent(rest, cycles)});
  }
  const Json& worst = *std::ranges::max_element(lines, {}, stalled_cycles);
  const std::uint64_t lost = stalled_cycles(worst);
  if (lost == 0) return table.text();
  return fmt::format("{}  {} loses most: {}, {} of the run, mostly to {}\n", table.text(), short_position(worst),
                     counted(lost, "cycle"), percent(lost, cycles), main_cause(worst));
}

std::string bound_text(const Json& bound) {
  return bound.is_null() ? "-" : fmt::format("{:.2f}", bound["cycles"].number());
}

// Nothing unless the recurrence is what bounds the loop.
std::string chain_text(const Json& loop) {
  const Json bounds = loop["bounds"];
  const double cycles = bounds["recurrence"]["cycles"].number();
  if (cycles < bounds["unit"]["cycles"].number() || cycles <= bounds["issue"]["cycles"].number()) return "";
  const std::vector<Json> chain = bounds["recurrence"]["instructions"].items();
  Table table("llll");
  for (const Json& link : std::span(chain).first(std::min(chain.size(), longest_listed_chain))) {
    const std::vector<Json> frames = link["frames"].items();
    table.add({"", short_name(link["place"].text()), link["instruction"].text(),
               frames.empty() ? "" : short_position(frames.front())});
  }
  if (chain.size() > longest_listed_chain) table.add({"", fmt::format("{} more", chain.size() - longest_listed_chain)});
  return fmt::format("  The recurrence that bounds {}\n{}", short_name(loop["place"].text()), table.text());
}

std::string loops_text(const Json& report, std::uint64_t cycles) {
  const std::vector<Json> loops = report["loops"].items();
  if (loops.empty()) return "  No loop made a second pass.\n";
  Table table("llrrrrrrlrrl");
  table.add({"loop", "line", "cycles", "", "passes", "a pass", "recurrence", "unit", "", "issue", "FLOP/cycle"});
  std::string chains;
  for (const Json& loop : loops) {
    const Json bounds = loop["bounds"];
    const std::uint64_t total = loop["cycles"].count();
    std::vector<std::string_view> notes;
    if (loop["has_inner_loops"].flag()) notes.emplace_back("with inner loops");
    if (loop["has_calls"].flag()) notes.emplace_back("less callees");
    table.add({short_name(loop["place"].text()), loop["line"].is_null() ? "" : short_position(loop),
               with_separators(total), percent(total, cycles), with_separators(loop["passes"].count()),
               fmt::format("{:.2f}", loop["cycles_per_pass"].number()), bound_text(bounds["recurrence"]),
               bound_text(bounds["unit"]), bounds["unit"]["name"].text(), bound_text(bounds["issue"]),
               fmt::format("{:.2f}", loop["flop"].number() / std::max(loop["cycles"].number(), 1.0)),
               fmt::to_string(fmt::join(notes, ", "))});
    chains += chain_text(loop);
  }
  return table.text() + chains;
}

}  // namespace

std::string short_position(const Json& line) {
  const std::string name = std::filesystem::path(line["file"].text()).filename();
  return fmt::format("{}:{}", short_name(name), line["line"].count());
}

std::string code_text(const Json& report, std::uint64_t cycles, std::size_t rows) {
  const double rate = report["flop_per_cycle"].number();
  const double peak = report["peak_flop_per_cycle"].number();
  return fmt::format(
      "Cycles by source line\n{}\nLoops, with the cycles of a pass and their bounds\n{}\n"
      "{} FLOP: {:.3f} a cycle, {:.1f}% of the design's peak of {:.3g}\n",
      lines_text(report, cycles, rows), loops_text(report, cycles), with_separators(report["flop"].count()), rate,
      100 * rate / peak, peak);
}

}  // namespace fpusim::analysis

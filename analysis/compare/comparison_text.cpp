#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/compare/comparison.hpp"
#include "analysis/profile/code_report.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

struct Change {
  std::string cause;
  double cycles;
};

std::string signed_text(double change) {
  const char* sign = change > 0 ? "+" : change < 0 ? "-" : "";
  return sign + with_separators(static_cast<std::uint64_t>(std::abs(change)));
}

// The largest first, whatever its sign.
std::vector<Change> changes_by_cause(const Json& difference) {
  std::vector<Change> changes{{"issue", difference["issue_cycles"].number()}};
  const Json stalls = difference["stalls"];
  for (const std::string& cause : stalls.keys()) changes.push_back({cause, stalls[cause].number()});
  std::ranges::stable_sort(changes, std::greater{}, [](const Change& change) { return std::abs(change.cycles); });
  return changes;
}

// The cause that moved furthest in the direction of the whole.
std::string main_change(const Json& difference) {
  const double sign = difference["cycles"].number() < 0 ? -1 : 1;
  const Change most =
      std::ranges::max(changes_by_cause(difference), {}, [&](const Change& change) { return sign * change.cycles; });
  return fmt::format("{} {}", printable(most.cause), signed_text(most.cycles));
}

std::string side_text(char letter, const Json& side) {
  const std::string name = side["name"].text();
  const std::string program = side["program"].text();
  const std::string what = name.starts_with(program) ? name : fmt::format("{}, of {}", name, program);
  return fmt::format("{}: {}, on {}\n", letter, printable(what, 200), printable(side["design"].text(), 200));
}

std::string verdict_text(const Json& comparison) {
  const Json difference = comparison["difference"];
  const double change = difference["cycles"].number();
  if (change == 0) return "B takes as many cycles as A\n";
  return fmt::format("B takes {:.3f} times the cycles of A: {}, mostly {}\n", comparison["ratio"].number(),
                     signed_text(change), main_change(difference));
}

std::string causes_text(const Json& comparison) {
  const Json a = comparison["a"];
  const Json b = comparison["b"];
  const Json difference = comparison["difference"];
  Table table("lrrr");
  const auto add = [&](const std::string& name, const Json& in_a, const Json& in_b, double change) {
    if (in_a.count() + in_b.count() == 0) return;
    table.add({name, with_separators(in_a.count()), with_separators(in_b.count()), signed_text(change)});
  };
  table.add({"", "A", "B", "B - A"});
  add("Cycles", a["cycles"], b["cycles"], difference["cycles"].number());
  for (const Change& change : changes_by_cause(difference)) {
    const auto in = [&](const Json& side) {
      return change.cause == "issue" ? side["issue_cycles"] : side["stalls"][change.cause];
    };
    add("  " + printable(change.cause), in(a), in(b), change.cycles);
  }
  add("Instructions", a["instructions"], b["instructions"], difference["instructions"].number());
  return table.text();
}

// Of functions or of lines. Nothing if none differs.
std::string list_text(const char* kind, std::vector<Json> items, std::size_t rows) {
  std::erase_if(items, [](const Json& item) { return item["cycles"].number() == 0; });
  if (items.empty()) return "";
  Table table("lrrrrll");
  table.add({kind, "A", "B", "B - A", "instructions", "mostly", items.front().contains("line") ? "source" : ""});
  for (const Json& item : std::span(items).first(std::min(rows, items.size()))) {
    table.add({item.contains("line") ? short_position(item) : short_name(item["name"].text()),
               with_separators(item["a"]["cycles"].count()), with_separators(item["b"]["cycles"].count()),
               signed_text(item["cycles"].number()), signed_text(item["instructions"].number()), main_change(item),
               printable(item["text"].text(), 60)});
  }
  if (items.size() > rows) {
    double rest = 0;
    for (const Json& item : std::span(items).subspan(rows)) rest += item["cycles"].number();
    table.add({fmt::format("({} more)", with_separators(items.size() - rows)), "", "", signed_text(rest)});
  }
  return fmt::format("\nCycles by {}\n{}", kind, table.text());
}

std::string design_text(const std::vector<Json>& changes) {
  if (changes.empty()) return "";
  const auto value_text = [](const Json& value) {
    std::string text = value.compact();
    std::erase(text, '"');
    return printable(text, 60);
  };
  Table table("lll");
  table.add({"key", "A", "B"});
  for (const Json& change : changes) {
    table.add({printable(change["key"].text()), value_text(change["a"]), value_text(change["b"])});
  }
  return "\nThe designs differ\n" + table.text();
}

}  // namespace

std::string comparison_text(const Json& comparison, std::size_t rows) {
  const Json difference = comparison["difference"];
  std::string text = fmt::format(
      "{}{}{}\n{}{}{}{}", side_text('A', comparison["a"]), side_text('B', comparison["b"]), verdict_text(comparison),
      causes_text(comparison), list_text("function", difference["functions"].items(), rows),
      list_text("line", difference["lines"].items(), rows), design_text(difference["design"].items()));
  const char* gap = "\n";
  for (const Json& note : comparison["notes"].items())
    text += std::exchange(gap, "") + printable(note.text(), 400) + '\n';
  return text;
}

}  // namespace fpusim::analysis

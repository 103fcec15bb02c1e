#include "analysis/compare/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>

#include "analysis/reports/html.hpp"
#include "isa/demangle.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

using Runs = std::array<const ComparedRun*, 2>;

// A page's script holds whole numbers exactly up to here, and no sum of them overflows.
constexpr std::uint64_t largest_count = std::uint64_t{1} << 53;

[[noreturn]] void refuse(const ComparedRun& run, std::string_view cause) {
  throw InputError(fmt::format("{}: not the JSON of `fpusim run`: {}", printable(run.name, 200), cause));
}

// The figures of a whole run, a function or a line.
struct Figures {
  std::int64_t cycles = 0;
  std::int64_t instructions = 0;
  std::map<std::string, std::int64_t> stalls;

  void add(const Json& object, const ComparedRun& run, std::string_view where) {
    const auto add_count = [&](std::int64_t& sum, const Json& parent, const std::string& key) {
      const Json value = parent[key];
      if (value.kind() != Json::Kind::count || value.count() > largest_count - sum) {
        refuse(run, fmt::format("{} has no '{}' that is a whole number from 0 to 2^53", where, printable(key)));
      }
      sum += static_cast<std::int64_t>(value.count());
    };
    add_count(cycles, object, "cycles");
    add_count(instructions, object, "instructions");
    const Json causes = object["stalls"];
    if (causes.kind() != Json::Kind::object) refuse(run, fmt::format("{} has no 'stalls'", where));
    for (const std::string& cause : causes.keys()) add_count(stalls[cause], causes, cause);
    if (issue_cycles() < 0) refuse(run, fmt::format("{} has more stalls than cycles", where));
  }

  std::int64_t issue_cycles() const {
    std::int64_t rest = cycles;
    for (const auto& stall : stalls) rest -= stall.second;
    return rest;
  }

  Json json(bool keeps_zeros) const {
    Json causes = Json::object();
    for (const auto& [cause, lost] : stalls) {
      if (keeps_zeros || lost != 0) causes.set(cause, lost);
    }
    return {{"cycles", cycles}, {"instructions", instructions}, {"issue_cycles", issue_cycles()}, {"stalls", causes}};
  }
};

Figures operator-(Figures b, const Figures& a) {
  b.cycles -= a.cycles;
  b.instructions -= a.instructions;
  for (const auto& [cause, lost] : a.stalls) b.stalls[cause] -= lost;
  return b;
}

// Matches the items of the runs' lists by key. One that a run lacks has no cycles there.
template <class Key>
Json list_difference(const Runs& runs, const char* list, const auto& key_of, const auto& label_of) {
  struct Pair {
    Json label;
    std::array<Figures, 2> sides;
  };
  std::map<Key, Pair> pairs;
  for (std::size_t side = 0; side < runs.size(); ++side) {
    for (const Json& item : runs[side]->result[list].items()) {
      Pair& pair = pairs[key_of(item)];
      pair.sides[side].add(item, *runs[side], fmt::format("an item of '{}'", list));
      pair.label = label_of(item);
    }
  }
  std::vector<const Pair*> ranking;
  ranking.reserve(pairs.size());
  for (const auto& entry : pairs) ranking.push_back(&entry.second);
  std::ranges::stable_sort(ranking, std::greater{},
                           [](const Pair* pair) { return std::abs(pair->sides[1].cycles - pair->sides[0].cycles); });
  Json difference = Json::array();
  for (const Pair* pair : ranking) {
    const auto& [a, b] = pair->sides;
    if (a.cycles == 0 && b.cycles == 0) continue;
    difference.push(Json(pair->label).merge((b - a).json(false)).merge({{"a", a.json(false)}, {"b", b.json(false)}}));
  }
  return difference;
}

// GCC names its specialised copies "step.constprop.0", or "step(int) [clone .isra.0]". They are the same function.
std::string function_of(const Json& item) {
  const std::string name = isa::demangled(item["name"].text());
  std::size_t end = name.find(" [clone ");
  for (const char* mark : {".constprop.", ".isra.", ".part.", ".cold", ".lto_priv.", ".llvm."}) {
    end = std::min(end, name.find(mark));
  }
  return name.substr(0, end);
}

Json functions_difference(const Runs& runs) {
  for (const ComparedRun* run : runs) {
    for (const Json& item : run->result["functions"].items()) {
      if (item["name"].text().empty()) refuse(*run, "a function has no 'name'");
    }
  }
  const auto label_of = [](const Json& item) { return Json{{"name", function_of(item)}}; };
  return list_difference<std::string>(runs, "functions", function_of, label_of);
}

// Two builds may lie in different folders. So a file is known by its name alone, unless a run has two of that name.
Json lines_difference(const Runs& runs) {
  const auto name_of = [](const std::string& file) { return std::filesystem::path(file).filename().string(); };
  std::set<std::string> ambiguous;
  for (const ComparedRun* run : runs) {
    std::map<std::string, std::string> files;
    for (const Json& line : run->result["lines"].items()) {
      if (line["file"].text().empty() || line["line"].count() == 0) refuse(*run, "a line has no 'file' or no 'line'");
      const std::string file = line["file"].text();
      if (files.try_emplace(name_of(file), file).first->second != file) ambiguous.insert(name_of(file));
    }
  }
  const auto key_of = [&](const Json& line) {
    const std::string file = line["file"].text();
    return std::pair(ambiguous.contains(name_of(file)) ? file : name_of(file), line["line"].count());
  };
  const auto label_of = [](const Json& line) {
    return Json{{"file", line["file"]},
                {"line", line["line"]},
                {"function", line["function"].text()},
                {"text", line["text"].text()}};
  };
  return list_difference<std::pair<std::string, std::uint64_t>>(runs, "lines", key_of, label_of);
}

// How many lines that ran in both runs have another text in each.
std::size_t count_edited_lines(const Json& a, const Json& b) {
  const auto key_of = [](const Json& line) {
    return std::pair(std::filesystem::path(line["file"].text()).filename().string(), line["line"].count());
  };
  std::map<std::pair<std::string, std::uint64_t>, std::set<std::string>> texts;
  for (const Json& line : a["lines"].items()) {
    if (!line["text"].is_null()) texts[key_of(line)].insert(line["text"].text());
  }
  return std::ranges::count_if(b["lines"].items(), [&](const Json& line) {
    const auto found = texts.find(key_of(line));
    return found != texts.end() && !line["text"].is_null() && !found->second.contains(line["text"].text());
  });
}

// A key that only one release has is no change.
Json design_difference(const Json& a, const Json& b) {
  Json changes = Json::array();
  for (const std::string& key : a.keys()) {
    if (!b.contains(key) || a[key].compact() == b[key].compact()) continue;
    changes.push({{"key", key}, {"a", a[key]}, {"b", b[key]}});
  }
  return changes;
}

bool has_lines(const ComparedRun& run) {
  return !run.result["lines"].items().empty();
}

Json notes_on(const Runs& runs) {
  Json notes = Json::array();
  for (const auto& [letter, run] : {std::pair('A', runs[0]), std::pair('B', runs[1])}) {
    const Json& result = run->result;
    if (!result.contains("functions")) {
      notes.push(fmt::format("{} was run without --hot-spots, so functions and lines are not compared.", letter));
    } else if (!has_lines(*run)) {
      notes.push(fmt::format("{} has no source lines, so lines are not compared. Build it with -g.", letter));
    }
    if (result["mismatches"].count() != 0) notes.push(fmt::format("{} found mismatches.", letter));
  }
  const Json& a = runs[0]->result;
  const Json& b = runs[1]->result;
  if (a["ending"].text() != b["ending"].text()) {
    notes.push(fmt::format("The runs ended differently. A: {}. B: {}.", a["ending"].text(), b["ending"].text()));
  }
  if ((a["counted_at"].text() == "commit") != (b["counted_at"].text() == "commit")) {
    notes.push(
        "One run counts cycles at issue and the other at commit, so a cause does not mean quite the same in both.");
  }
  if (const std::size_t edited = count_edited_lines(a, b); edited != 0) {
    notes.push(
        fmt::format("The source differs in {} that both ran. Lines are matched by number.", counted(edited, "line")));
  }
  return notes;
}

Json side_json(const ComparedRun& run, const Figures& figures) {
  // The first release gave only the changes from the default design.
  const bool has_base = run.result.contains("base");
  std::string design = has_base ? run.result["base"].text() : "the default design";
  const char* joint = " with ";
  for (const Json& change : run.result[has_base ? "changes" : "settings"].items()) {
    design += std::exchange(joint, " ") + change.text();
  }
  return Json{{"name", run.name}, {"program", run.result["program"].text()}, {"design", design}}.merge(
      figures.json(true));
}

}  // namespace

Json compare_runs(const ComparedRun& a, const ComparedRun& b) {
  const Runs runs{&a, &b};
  std::array<Figures, 2> totals;
  for (std::size_t side = 0; side < runs.size(); ++side) {
    totals[side].add(runs[side]->result, *runs[side], "it");
    if (totals[side].cycles == 0) throw InputError(printable(runs[side]->name, 200) + ": this run timed nothing");
  }
  const bool have_functions = a.result.contains("functions") && b.result.contains("functions");
  Json difference = (totals[1] - totals[0]).json(true);
  difference.merge({{"functions", have_functions ? functions_difference(runs) : Json::array()},
                    {"lines", has_lines(a) && has_lines(b) ? lines_difference(runs) : Json::array()},
                    {"design", design_difference(a.result["design"], b.result["design"])}});
  return {{"a", side_json(a, totals[0])},
          {"b", side_json(b, totals[1])},
          {"ratio", static_cast<double>(totals[1].cycles) / static_cast<double>(totals[0].cycles)},
          {"difference", difference},
          {"notes", notes_on(runs)}};
}

std::string comparison_page(const Json& comparison) {
  Json causes = Json::array();
  for (const std::string& cause : comparison["difference"]["stalls"].keys()) causes.push({{"name", cause}});
  return filled_page("comparison.html", Json(comparison).set("names", {{"causes", causes}}));
}

}  // namespace fpusim::analysis

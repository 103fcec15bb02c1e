// The commands of inputs/commands.txt, and the options of every command.
#include <algorithm>
#include <map>
#include <set>

#include "compatibility/tests/released.hpp"

namespace fpusim::compatibility {
namespace {

// The values at each place in a document. The elements of a list share one place: "/findings/*/kind".
using Places = std::map<std::string, std::vector<Json>>;

void add_places(const Json& value, const std::string& place, Places& places) {
  places[place].push_back(value);
  if (!value.is_structured()) return;
  for (const auto& [key, member] : value.items()) {
    add_places(member, place + '/' + (value.is_array() ? "*" : key), places);
  }
}

Places places_of(const Json& document) {
  Places places;
  add_places(document, "", places);
  return places;
}

// Null stands for a value that is unknown, and so is no type.
std::set<std::string> types_of(const std::vector<Json>& values) {
  std::set<std::string> types;
  for (const Json& value : values) {
    if (!value.is_null()) types.insert(value.type_name());
  }
  return types;
}

void check_keys(const Places& released, const Places& today) {
  for (const auto& entry : released) {
    const std::string& place = entry.first;
    const std::vector<Json>& values = entry.second;
    INFO("the key ", place);
    const auto found = today.find(place);
    // A list of plain values, such as warnings or holes in the coverage, may have become empty.
    if (found == today.end() && place.ends_with("/*") && values.front().is_primitive()) continue;
    CHECK_MESSAGE((found != today.end()), "is gone");
    if (found == today.end()) continue;
    for (const std::string& type : types_of(values)) {
      CHECK_MESSAGE(types_of(found->second).contains(type), "is no longer of type ", type);
    }
  }
}

void check_command(const Released& folder, const Json& record) {
  const Words arguments = record["arguments"];
  INFO("fpusim ", shell_command(arguments));
  const Outcome outcome = folder.outcome_of(arguments);
  CHECK(outcome.status == record["status"].get<int>());

  const Places released = places_of(record["json"]);
  Places today = places_of(outcome.json);
  check_keys(released, today);
  for (const std::string& place : record["same"].get<Words>()) {
    REQUIRE_MESSAGE(released.contains(place), "the release gave no ", place);
    const std::vector<Json>& values = released.at(place);
    REQUIRE_MESSAGE(today[place].size() == values.size(), place);
    for (std::size_t i = 0; i < values.size(); ++i) check_values(values[i], today[place][i], place);
  }
}

void check_group(const std::string& group) {
  const Released folder;
  int commands = 0;
  for (const std::string& line : stored_lines("commands.jsonl")) {
    const Json record = Json::parse(line);
    if (record["group"] != group) continue;
    check_command(folder, record);
    ++commands;
  }
  CHECK(commands > 0);
}

TEST_CASE("each command's JSON has the release's keys and types") {
  check_group("reports");
}

TEST_CASE("synth's JSON has the release's keys and types" *
          needs("Yosys and OpenSTA", !find_program("yosys").empty() && !find_program("sta").empty())) {
  check_group("synthesis");
}

TEST_CASE("the release's shards of verify merge to the same totals and findings") {
  check_group("shards");
}

TEST_CASE("the release's DUT files pass and fail as they did") {
  check_group("units");
}

TEST_CASE("RTL that the release emitted passes cosim by stages, by pins and by results") {
  check_group("emitted");
}

TEST_CASE("on a host that needs a cluster, RTL that the release emitted has its coprocessor checked, and says so") {
  const Released folder;
  const std::string design = " --config stored/rtl/design.toml --set host.kind=in_order --set div.sqrt_latency=50";
  const ProcessResult checked =
      folder.shell("fpusim cosim stored/samples/normalize.s --rtl stored/rtl --json -" + design);
  REQUIRE_MESSAGE(checked.succeeded(), checked.errors);
  CHECK_HAS(checked.errors, "has no cluster for this host to drive");
  const Json report = Json::parse(checked.output);
  CHECK(report.at("compared").at("top") == "fpu");
  const ProcessResult timed = folder.shell("fpusim run stored/samples/normalize.s --json -" + design);
  CHECK(report.at("cycles") == Json::parse(timed.output).at("cycles"));
}

// The help is made from the parser's own table, so what it lists is accepted.
TEST_CASE("every released command has its released options, and each option its choices") {
  const cli::Scratch scratch;
  std::map<std::string, Words> help;
  for (const std::string& line : stored_lines("options.tsv")) {
    INFO(line);
    const Words columns = pieces(line, "\t");
    const Words released = pieces(columns.at(1), " ");
    Words& lines = help[columns[0]];
    if (lines.empty()) lines = pieces(scratch.shell(columns[0] + " --help").output, "\n");
    CHECK(std::ranges::any_of(lines, [&](const std::string& entry) {
      if (!entry.starts_with("  -")) return false;
      const Words listed = pieces(entry.substr(0, entry.find("  ", 2)), " ,|");
      return std::ranges::all_of(released, [&](const auto& word) { return std::ranges::count(listed, word) > 0; });
    }));
  }
}

}  // namespace
}  // namespace fpusim::compatibility

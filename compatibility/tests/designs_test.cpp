// Designs: their keys, their timing and their RTL's top.
#include <algorithm>

#include "compatibility/tests/released.hpp"

namespace fpusim::compatibility {
namespace {

// These presets have been corrected. What the release had under their names now has "@0.1" added.
bool is_corrected(const std::string& name) {
  return name == "cva6" || name == "rocket" || name == "c906";
}

std::string as_released(const std::string& word) {
  return is_corrected(word) ? word + "@0.1" : word;
}

// A row has the arguments of `run`, its exit status, and the figures to which the headings point in its JSON.
void check_timings(const Released& folder, const std::string& table) {
  const Words lines = stored_lines(table);
  const Words headings = pieces(lines.front(), "\t");
  REQUIRE(lines.size() > 1);
  for (const std::string& line : std::span{lines}.subspan(1)) {
    const Words row = pieces(line, "\t");
    INFO("fpusim run ", row[0]);
    Words arguments = pieces("run " + row[0], " ");
    if (std::ranges::any_of(arguments, is_corrected)) {
      const Outcome corrected = folder.outcome_of(arguments);
      CHECK(std::to_string(corrected.status) == row.at(1));
      CHECK(corrected.json.at("host") == "in_order");
      std::ranges::transform(arguments, arguments.begin(), as_released);
    }
    const Outcome outcome = folder.outcome_of(arguments);
    CHECK(std::to_string(outcome.status) == row.at(1));
    for (std::size_t i = 2; i < headings.size(); ++i) {
      CHECK_MESSAGE(outcome.json.at(Json::json_pointer{headings[i]}).dump() == row.at(i), headings[i]);
    }
  }
}

bool has_recorded_toolchain() {
  return run_process({home / "toolchain"}).output == read_text(home / "stored/toolchain.txt");
}

// A --set for each key of a design's JSON, and for each format of a key that has a table.
Words settings_for(const Json& design) {
  Words arguments;
  for (const auto& [key, value] : design.items()) {
    if (!value.is_object()) {
      arguments.push_back("--set=" + key + '=' + value.dump());
      continue;
    }
    for (const auto& [format, cycles] : value.items()) {
      arguments.push_back(std::string{"--set="}.append(key).append(".").append(format).append("=") + cycles.dump());
    }
  }
  return arguments;
}

TEST_CASE("each released design has the same values, whether it is named or given key by key") {
  const Released folder;
  for (const std::string& line : stored_lines("designs.jsonl")) {
    const Json record = Json::parse(line);
    const std::string name = record[0];
    const Json& design = record[1];
    check_values(design, folder.outcome_of({"config", as_released(name)}).json.at("design"), name);

    Words arguments = settings_for(design);
    arguments.insert(arguments.begin(), "config");
    check_values(design, folder.outcome_of(arguments).json.at("design"), name + " by --set");
  }
}

TEST_CASE("each released design has the release's cycles and stalls on assembly programs") {
  check_timings(Released{}, "timings_assembly.tsv");
}

TEST_CASE("each released design has the release's cycles and stalls on the C samples" *
          needs("Debian 12's cross compiler and C library", has_recorded_toolchain())) {
  const Released folder;
  const ProcessResult compiled = folder.run({home / "compile"});
  REQUIRE_MESSAGE(compiled.succeeded(), compiled.errors);
  check_timings(folder, "timings_compiled.tsv");
}

TEST_CASE("a design that conflicts with a corrected preset keeps its cycles, even if its file is a pipe") {
  const Released folder;
  const Outcome printed = folder.outcome_of({"run", "inputs/hazards.s", "--config", "stored/designs/rocket.toml"});
  const ProcessResult result = folder.shell(
      "printf 'extends = \"rocket\"\\ncache.ways = 3' | fpusim run inputs/hazards.s --config /dev/stdin --json -");
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  CHECK_HAS(result.errors, "on /dev/stdin, built on rocket@0.1 (simple host)");
  CHECK(Json::parse(result.output).at("cycles") == printed.json.at("cycles"));
}

TEST_CASE("a chip that uses every released pin and parameter lints with the RTL that is emitted today") {
  const Released folder;
  const ProcessResult result = folder.shell(
      "fpusim config --emit-rtl rtl && cd rtl && "
      "verilator --lint-only -Wall --unroll-count 256 -f fpu.f ../inputs/chip.sv --top-module chip");
  CHECK_MESSAGE(result.succeeded(), result.errors);
}

}  // namespace
}  // namespace fpusim::compatibility

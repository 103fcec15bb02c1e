#include <map>

#include "compatibility/tests/released.hpp"

namespace fpusim::compatibility {
namespace {

// The cells under each heading, with their quotes. Today's table may have more columns.
Json columns_of(const std::string& csv) {
  Json columns;
  Words headings;
  for (const std::string& line : pieces(csv, "\r\n")) {
    Words cells(1);
    bool quoted = false;
    for (const char letter : line) {
      if (letter == '"') quoted = !quoted;
      if (letter == ',' && !quoted) {
        cells.emplace_back();
      } else {
        cells.back() += letter;
      }
    }
    if (headings.empty()) {
      headings = cells;
      continue;
    }
    for (std::size_t i = 0; i < headings.size(); ++i) columns[headings[i]].push_back(cells.at(i));
  }
  return columns;
}

auto times_of_files(const std::filesystem::path& folder) {
  std::map<std::filesystem::path, std::filesystem::file_time_type> times;
  for (const auto& entry : std::filesystem::directory_iterator{folder}) times[entry.path()] = entry.last_write_time();
  return times;
}

TEST_CASE("the release's sweep resumes with nothing left to time, and gives the same table") {
  const Released folder;
  const std::filesystem::path sweep = folder.path() / "stored/sweep";
  const Json released = columns_of(read_text(sweep / "sweep.csv"));
  REQUIRE(released.contains("cycles"));
  remove(sweep / "sweep.csv");
  const auto points = times_of_files(sweep / "points");

  const ProcessResult result = folder.fpusim({"sweep", "inputs/study.toml", "--out", "stored/sweep"});
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  CHECK_HAS(result.errors, "Nothing was left to time");
  CHECK_MESSAGE((times_of_files(sweep / "points") == points), "a point was added or written again");
  check_values(released, columns_of(read_text(sweep / "sweep.csv")), "sweep.csv");
}

TEST_CASE("the release's points are given every figure that a new point has") {
  const Released folder;
  for (const char* out : {"stored/sweep", "anew"}) {
    const ProcessResult result = folder.fpusim({"sweep", "inputs/study.toml", "--out", out});
    REQUIRE_MESSAGE(result.succeeded(), result.errors);
  }
  const auto points = [&](const std::string& out) {
    return Json::parse(folder.read(out + "/sweep.json")).at("points");
  };
  const Json resumed = points("stored/sweep");
  const Json anew = points("anew");
  // The last program is compiled, and so depends on the toolchain.
  for (std::size_t point = 0; point < 8; ++point) CHECK(resumed.at(point) == anew.at(point));
  CHECK(resumed.at(2).at("counters").at("dcache_misses") > 0);
}

// The printed file has the released preset's values, so its points have the names that the release gave them.
TEST_CASE("a sweep on a corrected preset never mixes the released preset's timing with the corrected one's") {
  const Released folder;
  const auto sweep = [&](const std::string& options) {
    const ProcessResult result = folder.shell("fpusim sweep inputs/hazards.s --csv - " + options);
    REQUIRE_MESSAGE(result.succeeded(), result.errors);
    return result;
  };
  const std::string before = sweep("--config stored/designs/rocket.toml --vary fma.interval=1,2,5").output;

  const ProcessResult corrected = sweep("--config rocket --vary fma.interval=1,2");
  CHECK_HAS(corrected.errors, "sweep holds 2 points from before the correction of rocket");
  CHECK(columns_of(corrected.output).at("host") == Json{"in_order", "in_order"});

  // An interval of 5 is too long for the corrected preset.
  const ProcessResult conflicting = sweep("--config rocket --vary fma.interval=1,2,5");
  CHECK_HAS(conflicting.errors, "is built on rocket@0.1");
  CHECK_HAS(conflicting.errors, "Nothing was left to time");
  CHECK_HAS(folder.read("sweep/sweep.html"), "rocket@0.1");
  CHECK(conflicting.output == before);

  const ProcessResult chosen = sweep("--config rocket --set host.kind=in_order --vary fma.interval=1,2,5");
  CHECK(columns_of(chosen.output).at("status") == Json{"ok", "ok", "refused"});
}

}  // namespace
}  // namespace fpusim::compatibility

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

}  // namespace
}  // namespace fpusim::compatibility

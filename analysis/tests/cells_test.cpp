#include "analysis/synthesis/cells.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "analysis/synthesis/liberty.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::analysis {
namespace {

std::string gate(const char* name, double area, const char* function, double delay, const char* more = "") {
  return fmt::format(R"(cell ("{}") {{ area : {}; {}
    pin (A) {{ direction : input }}
    pin (Y) {{ direction : "output"; /* a brace }} */ function : "{}";
      timing () {{ cell_rise (delays) {{ values ( \
        "{}, 9", "9, 9"); }} }} }} }}
)",
                     name, area, more, function, delay);
}

std::string library_of(const std::string& cells, const char* index = "1, 2", const char* unit = "1ns") {
  return fmt::format(
      "// cells\nlibrary (l) {{\ntime_unit : \"{}\";\nlu_table_template (delays) {{ index_1 (\"{}\"); }}\n{}}}\n", unit,
      index, cells);
}

}  // namespace

TEST_CASE("the built-in library has the same driver whether or not it is named") {
  const Cells unnamed = read_cells({});
  CHECK(unnamed.library.driver == "BUFX2");
  CHECK(read_cells({.files = unnamed.library.files}).library.driver == "BUFX2");
}

TEST_CASE("the driver is the small, quick buffer among the cells that may be used, or else an inverter") {
  const TemporaryFolder folder;
  const auto file =
      folder.write("a.lib", library_of(gate("hold", 1, "A", 9) + gate("small", 2, "(A)", 1) + gate("large", 8, "A", 1) +
                                       gate("banned", 1, "A", 1, "dont_use : true;") + gate("inverter", 1, "!A", 0.5)));
  CHECK(read_cells({{file}}).library.driver == "small");
  CHECK(read_cells({{file}, {"sm*"}}).library.driver == "large");
  CHECK(read_cells({{file}, {"small", "large", "hold"}}).library.driver == "inverter");
  CHECK(read_cells({{file}, {}, "hold"}).library.driver == "hold");
  CHECK(read_cells({{file}, {"sm*"}}).liberty.find("small") == std::string::npos);
  CHECK(read_cells({{file}, {"smal"}}).warnings.size() == 1);
  CHECK_THROWS_WITH_AS(read_cells({{file}, {}, "sma"}), doctest::Contains("has no cell 'sma'"), InputError);
  CHECK_THROWS_WITH_AS(read_cells({{file}, {"*"}}), doctest::Contains("no buffer or inverter"), InputError);
}

TEST_CASE("buffers are compared into one load, though their tables start at different ones") {
  const auto buffer = [](const char* name, const char* loads, const char* delays) {
    return fmt::format(R"(cell ({}) {{ area : 1; pin (A) {{ direction : input; capacitance : 1; }}
      pin (Y) {{ direction : output; function : "A";
        timing () {{ cell_rise (delays) {{ index_2 ("{}"); values ("{}", "99, 99"); }} }} }} }})",
                       name, loads, delays);
  };
  const TemporaryFolder folder;
  const auto file =
      folder.write("a.lib", library_of(buffer("hold", "1, 20", "2, 40") + buffer("strong", "4, 80", "5, 24")));
  CHECK(read_cells({{file}}).library.driver == "strong");
}

TEST_CASE("several files make one library, in which each cell keeps the shape of its own tables") {
  const TemporaryFolder folder;
  const auto first = folder.write("a.lib", library_of(gate("one", 2, "A", 1)));
  const auto second = folder.write("b.lib", library_of(gate("two", 1, "A", 1), "3, 4"));
  const Cells cells = read_cells({{first, second}});
  CHECK(cells.library.driver == "two");
  const LibertyStatement library = parse_liberty(cells.liberty, "merged");
  std::string shapes;
  for (const LibertyStatement& cell : library.inside) {
    if (cell.keyword != "cell") continue;
    for (const LibertyStatement& table : library.inside) {
      if (table.value != cell.inside.back()["timing"]["cell_rise"].value) continue;
      shapes += fmt::format("{}: {}; ", cell.value, table["index_1"].value);
    }
  }
  CHECK(shapes == "one: 1, 2; two: 3, 4; ");

  CHECK_THROWS_WITH_AS(read_cells({{first, first}}), doctest::Contains("the cell one is in both"), InputError);
  folder.write("b.lib", library_of(gate("two", 1, "A", 1), "1, 2", "1ps"));
  CHECK_THROWS_WITH_AS(read_cells({{first, second}}), doctest::Contains("its time_unit is 1ps"), InputError);
}

TEST_CASE("a Liberty file that is cut off anywhere is refused with its line") {
  const std::string whole = library_of(gate("one", 2, "A", 1));
  for (std::size_t size = whole.find("library") + 7; size < whole.rfind('}'); ++size) {
    CHECK_THROWS_WITH_AS(parse_liberty(whole.substr(0, size), "cut.lib"), doctest::Contains("cut.lib:"), InputError);
  }
}

}  // namespace fpusim::analysis

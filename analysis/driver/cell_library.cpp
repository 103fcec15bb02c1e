#include "analysis/driver/cell_library.hpp"

#include <fmt/core.h>

#include "analysis/synthesis/synthesis.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

void refuse_library_without(const LibrarySpec& library, std::string_view needed) {
  const auto& [files, dont_use, driver] = library;
  if (files.empty() && dont_use.empty() && driver.empty()) return;
  const char* given = !files.empty() ? "--liberty" : (driver.empty() ? "--dont-use" : "--driver");
  throw InputError(fmt::format("{} goes with {}", given, needed));
}

Cells load_cells(const LibrarySpec& library, const Console& console) {
  Library wanted{{library.files.begin(), library.files.end()}, {}, library.driver};
  for (const std::string& list : library.dont_use) {
    for (const std::string_view pattern : split(list, ", \t\r\n")) wanted.dont_use.emplace_back(pattern);
  }
  Cells cells = read_cells(wanted);
  for (const std::string& warning : cells.warnings) console.warn(warning);
  return cells;
}

Flow::Notify synthesis_news(const Console& console) {
  return [tell = console.tell](std::string_view block) { tell(fmt::format("Synthesizing {}", block)); };
}

rtl::RtlChoice choose_rtl(bool netlist, const LibrarySpec& library, const Console& console) {
  rtl::RtlChoice choice{.notify = console.tell};
  if (!netlist) return choice;
  const auto flow = std::make_shared<Flow>(load_cells(library, console), synthesis_news(console));
  choice.map = [flow](const pipeline::Design& design, rtl::Top top) {
    return map_to_gates(design, top, *flow, available_cores());
  };
  return choice;
}

Json to_json(const Library& library) {
  const std::vector<std::string> files{library.files.begin(), library.files.end()};
  return {{"liberty", files.front()},
          {"liberty_files", Json::array_of(files)},
          {"dont_use", Json::array_of(library.dont_use)},
          {"driver", library.driver}};
}

}  // namespace fpusim::analysis

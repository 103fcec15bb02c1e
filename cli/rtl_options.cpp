#include "cli/rtl_options.hpp"

#include <fmt/core.h>

#include "analysis/synthesis/synthesis.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace fpusim::cli {

void LibraryOptions::declare(Command& command) {
  command.option("--liberty FILE", files, "The cells to map to, if not OSU's for 0.18 µm; repeat for more files");
  command.option("--dont-use CELLS", dont_use, "Cells to leave out, with wildcards: --dont-use 'CLK*,*X8'");
  command.option("--driver CELL", driver, "The cell that drives each input, if not the library's small buffer");
}

void LibraryOptions::refuse_without(const char* needed) const {
  if (files.empty() && dont_use.empty() && driver.empty()) return;
  const char* given = !files.empty() ? "--liberty" : (driver.empty() ? "--dont-use" : "--driver");
  throw InputError(fmt::format("{} goes with {}", given, needed));
}

analysis::Cells LibraryOptions::read() const {
  analysis::Library library{{files.begin(), files.end()}, {}, driver};
  for (const std::string& list : dont_use) {
    for (const std::string_view pattern : split(list, ", \t\r\n")) library.dont_use.emplace_back(pattern);
  }
  analysis::Cells cells = analysis::read_cells(library);
  for (const std::string& warning : cells.warnings) warn(warning);
  return cells;
}

rtl::RtlChoice choose_rtl(bool netlist, const LibraryOptions& library) {
  rtl::RtlChoice choice{.notify = tell};
  if (!netlist) return choice;
  choice.map = [flow = std::make_shared<analysis::Flow>(library.read(), tell_of_synthesis)](const auto& design) {
    return analysis::map_to_gates(design, *flow, available_cores());
  };
  return choice;
}

void tell_of_synthesis(std::string_view block) {
  tell(fmt::format("Synthesizing {}", block));
}

}  // namespace fpusim::cli

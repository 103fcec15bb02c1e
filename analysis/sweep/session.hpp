// `fpusim sweep` from end to end: makes the plan, works out the points that are missing, and writes the reports.
#pragma once

#include <fpusim/run.hpp>

#include "analysis/sweep/sweep.hpp"

namespace fpusim::analysis::sweep {

struct SweepRequest {
  std::vector<std::string> inputs;    // programs, and at most one sweep file, which the members below override
  std::vector<std::string> axes;      // each is KEY=V1,V2
  std::vector<std::string> baseline;  // each is KEY=VALUE
  DesignSpec design;
  ProgramSpec program;  // all but its path
  bool synthesize = false;
  LibrarySpec library;

  std::string folder = "sweep";
  // Where to write a copy of each report, besides the one in the folder.
  std::string csv;
  std::string html;
  std::string json;

  std::size_t threads = 1;
  Spread spread;
  Sweep::Progress progress;
};

// It catches Ctrl-C, which stops it with the finished points kept. It fails if any point does. Throws InputError.
RunResult::Verdict run_sweep(const SweepRequest& request, const Console& console);

}  // namespace fpusim::analysis::sweep

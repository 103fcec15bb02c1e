// Where the cycles of two runs differ: by cause, function and source line. Every difference is B less A.
#pragma once

#include <string>

#include "support/json.hpp"

namespace fpusim::analysis {

struct ComparedRun {
  std::string name;  // of its file, or of its program
  Json result;       // what `run --json` wrote
};

// Throws InputError if a result is not that of a run.
Json compare_runs(const ComparedRun& a, const ComparedRun& b);

// Both take what that gave.
std::string comparison_text(const Json& comparison, std::size_t rows);
std::string comparison_page(const Json& comparison);

}  // namespace fpusim::analysis

// Whether a log is of RV32 or RV64. No line says so, and some RV32 cores print a 64-bit pc.
#pragma once

#include <optional>

#include "support/line_reader.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {

// 32 or 64, if a line with a 64-bit pc can be of only one.
std::optional<int> xlen_proved_by(const LogLine& line);

struct LogXlen {
  int xlen = 0;
  bool is_proved = true;
};

// From the first instruction's line and those that come next, which are left to be read. `chosen` settles a doubt.
LogXlen find_xlen(const LogLine& first, LineReader& lines, std::optional<int> chosen);

}  // namespace fpusim::traces

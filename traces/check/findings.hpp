#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace fpusim::traces {

// A line of a log that the golden model disagrees with.
struct LogMismatch {
  std::uint64_t line = 0;
  // Several lines of text, with no line ending after the last. It starts "core.log:38: fdiv.d fa4, fa2, fa4 ...".
  std::string message;
};

using MismatchListener = std::function<void(const LogMismatch&)>;

// What a replay has found so far. Every FP instruction but a load is either checked or unchecked.
struct Findings {
  static constexpr std::size_t mismatches_described = 10;

  std::uint64_t checked = 0;
  std::uint64_t results_checked = 0;  // of those, all but the accesses to fcsr
  std::uint64_t unchecked = 0;        // the log had not shown an operand, or did not show the result
  std::uint64_t mismatches = 0;       // among the checked ones; any means exit status 1
  std::vector<LogMismatch> first_mismatches;
};

}  // namespace fpusim::traces

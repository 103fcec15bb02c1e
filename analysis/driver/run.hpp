// One run from end to end: opens a program, times it on a design, and words the result.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/reports/reports.hpp"
#include "isa/program.hpp"
#include "testbench/cosim/cosim.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::analysis {

enum class Engine : std::uint8_t { fast, systemc, cosim };

struct RunOptions {
  std::string input;                    // a program or a trace
  std::optional<std::uint64_t> random;  // or else this many random instructions, from program.seed
  isa::ProgramOptions program;
  traces::RegionOptions region;
  std::uint8_t trapped_flags = 0;  // the first instruction to raise one of these ends the run

  pipeline::Design design;
  std::string design_name;
  Engine engine = Engine::fast;
  testbench::CosimOptions cosim;

  ReportOptions reports;
  std::string commit_log;
  std::string command;                 // that repeats this run, for the report of a mismatch
  host::Observer* progress = nullptr;  // sees the events too
  // If set, it is given the mismatches of a log that comes through a pipe as they are read, in place of the report.
  std::function<void(std::string_view)> on_piped_mismatch;
};

struct RunResult {
  enum class Verdict : std::uint8_t {
    passed,
    failed,   // a mismatch, or the program trapped or exited with a status other than 0
    stopped,  // through RegionOptions::stop
    empty,    // there was nothing to time, or nothing to compare or check
  };

  Verdict verdict = Verdict::passed;
  std::string text;
  Json json;
  std::vector<std::string> warnings;
};

// Throws InputError. Files that cannot be written are refused before any work.
RunResult run(const RunOptions& options);

}  // namespace fpusim::analysis

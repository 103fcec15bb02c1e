// The inside of fpusim::run(): opens a program, times it on a design that is loaded already, and words the result.
#pragma once

#include <fpusim/result.hpp>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/reports/reports.hpp"
#include "isa/program.hpp"
#include "testbench/cosim/cosim.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::analysis {

struct RunSetup {
  std::string input;                    // a program or a trace
  std::optional<std::uint64_t> random;  // or else this many random instructions, from program.seed
  isa::ProgramOptions program;
  traces::RegionOptions region;
  std::uint8_t trapped_flags = 0;  // the first instruction to raise one of these ends the run

  pipeline::Design design;
  std::string design_name;  // of its preset or file, as given
  pipeline::Design base;    // what that gave, before any setting
  std::string base_name;    // for people
  Engine engine = Engine::fast;
  testbench::CosimOptions cosim;

  ReportOptions reports;
  std::string command;  // a shell command that repeats this run, for the report of a mismatch
  std::function<void(std::uint64_t)> on_progress;  // if set, receives the instructions timed so far
  // If set, receives the mismatches of a log from a pipe as they are read, and the report leaves them out.
  std::function<void(std::string_view)> on_piped_mismatch;
};

struct RunReport {
  RunResult::Verdict verdict = RunResult::Verdict::passed;
  std::string text;
  Json json;
  std::vector<std::string> warnings;
  std::uint64_t translated = 0;  // timed instructions that ran as translated code; no report depends on it
};

// Throws InputError. A file that cannot be written is refused before any work.
RunReport simulate(const RunSetup& setup);

}  // namespace fpusim::analysis

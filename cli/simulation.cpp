#include "cli/simulation.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "analysis/exception_trap.hpp"
#include "cli/terminal.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

namespace fs = std::filesystem;

// An output must replace neither an input nor another output.
void check_distinct(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs) {
  const auto identity = [](const std::string& path) {
    std::error_code error;
    return path == "-" ? fs::path(path) : fs::weakly_canonical(fs::absolute(path, error), error);
  };
  std::vector<fs::path> taken;
  for (const std::string& input : inputs) {
    if (!input.empty() && input != "-" && access(input.c_str(), F_OK) == 0) taken.push_back(identity(input));
  }
  for (const std::string& output : outputs) {
    if (output.empty() || identity(output).empty() || identity(output) == "/dev/null") continue;
    if (std::ranges::count(taken, identity(output)) != 0) {
      throw InputError(fmt::format("{} is named twice: an output would overwrite an input or another output", output));
    }
    taken.push_back(identity(output));
  }
}

analysis::RunResult run_with_progress(analysis::RunOptions options) {
  ProgressLine progress;
  options.progress = &progress;
  options.region.stop = &catch_interrupts();
  return analysis::run(options);
}

}  // namespace

void Simulation::declare(Command& command, Command::Need program) {
  command.argument("PROGRAM", options.input, "An ELF, a .c, .s or .S file, or a Spike log; - is standard input",
                   program);
  command.passed_on("ARG", options.program.arguments, "After --, the program's own arguments");

  command.group("Design");
  design.declare(command);

  command.group("Program");
  command.option("--iterations N", options.program.iterations, "Repeat a bare list of instructions");
  command.option("--seed S", options.program.seed, "Seed of all that is random");
  command.option("--allow-dir DIR", allowed_folders, "Let the program open files in this folder; repeat for more");
  command.option("--compiler PATH", options.program.compiler, "Builds source files");
  command.option("--cflags FLAGS", compiler_flags, "Flags for it, after the usual ones: --cflags '-O3 -ffast-math'");

  command.group("Region");
  command.option("--skip N", options.region.skip, "Execute this many instructions before timing any");
  command.option("--max-instructions N", max_instructions, "Stop after timing this many");
  command.option("--function NAME", options.region.function, "Time only the calls of this function");
  command.option("--trap LIST", traps, "Stop at the first of these exceptions: --trap invalid,overflow");

  analysis::ReportOptions& reports = options.reports;
  command.group("Reports");
  command.flag("--hot-spots", reports.hot_spots, "Cycles by function, and stalls by instruction with their producers");
  command.flag("--numerics", reports.numerics, "Exceptions, subnormals and the first NaN, by instruction");
  command.option("--top N", reports.top, "Rows in each list of those two");
  command.flag("--timeline", reports.timeline, "Draw a window of instructions against cycles, by stage");
  command.option("--html FILE", reports.html, "Write every report as one self-contained page");
  command.option("--kanata FILE", reports.kanata, "Write a pipeline log for the Konata viewer");
  command.option("--window-start N", reports.window_start, "The first instruction that those three draw, from 0");
  command.option("--window-length N", reports.window_length, "How many they draw");
  command.option("--commit-log FILE", options.commit_log, "Write the instructions as `spike --log-commits` does");
  json.declare(command);
}

int Simulation::execute() {
  if (options.program.iterations == 0) throw InputError("--iterations must be at least 1");
  if (max_instructions == 0) throw InputError("--max-instructions must be at least 1");
  if (max_instructions) options.region.max_instructions = *max_instructions;
  options.trapped_flags = analysis::parse_exceptions(traps);
  options.program.allowed_folders.assign(allowed_folders.begin(), allowed_folders.end());
  for (const std::string& flags : compiler_flags) {
    std::istringstream words(flags);
    for (std::string word; words >> word;) options.program.compiler_flags.push_back(word);
  }
  options.design = design.load().design;
  options.design_name = design.config;
  options.command = shell_command(command_line());

  const std::vector<std::string> outputs{json.path(), options.reports.html, options.reports.kanata, options.commit_log,
                                         options.cosim.vcd};
  check_distinct({options.input, design.config}, outputs);
  if (std::ranges::count(outputs, "-") != 0) options.program.streams.output = STDERR_FILENO;
  json.open();

  const analysis::RunResult result = run_with_progress(options);
  for (const std::string& warning : result.warnings) warn(warning);
  fmt::print(stderr, "{}", result.text);
  json.write(result.json);
  switch (result.verdict) {
    case analysis::RunResult::Verdict::passed: return all_well;
    case analysis::RunResult::Verdict::failed: return failed;
    case analysis::RunResult::Verdict::stopped: return interrupted_status();
    default: return bad_input;
  }
}

}  // namespace fpusim::cli

#include "cli/simulation.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "analysis/driver/exception_trap.hpp"
#include "cli/terminal.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

analysis::RunResult run_with_progress(analysis::RunOptions options) {
  ProgressLine progress;
  options.progress = &progress;
  options.on_piped_mismatch = tell;
  options.region.stop = &catch_interrupts();
  return analysis::run(options);
}

}  // namespace

void Simulation::declare(Command& command, Command::Need need) {
  command.argument("PROGRAM", options.input, "An ELF, a .c, .s or .S file, or a Spike log; - is standard input", need);

  command.group("Design");
  design.declare(command);

  program.declare(command);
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

void Simulation::prepare() {
  program.apply(options.program, options.region);
  options.trapped_flags = analysis::parse_exceptions(traps);
  const pipeline::Configuration configuration = design.load();
  options.design = configuration.design;
  options.program.xlen_is_chosen = configuration.sets_xlen;
  options.design_name = design.name();
  options.command = shell_command(command_line());
}

int Simulation::execute() {
  const std::vector<std::string> outputs{json.path(), options.reports.html, options.reports.kanata, options.commit_log,
                                         options.cosim.vcd};
  note_input(options.input);  // before the outputs: to open a named pipe for writing would wait for a reader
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

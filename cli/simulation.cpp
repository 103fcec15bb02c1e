#include "cli/simulation.hpp"

#include <fmt/core.h>

#include "cli/terminal.hpp"
#include "isa/system/source_kind.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace fpusim::cli {

RunResult run_at_terminal(const ProgramSpec& program, const DesignSpec& design, RunOptions options) {
  ProgressLine progress;
  options.on_progress = [&](std::uint64_t instructions) { progress.show(instructions); };
  options.on_news = tell;
  options.on_warning = [&](std::string_view warning) {
    progress.clear();
    warn(warning);
  };
  options.stop = &catch_interrupts();
  options.command = shell_command(command_line());
  return run(program, design, options);
}

void Simulation::declare(Command& command, Command::Need need) {
  command.argument("PROGRAM", program.path, "An ELF, a source file or a Spike log; - is standard input", need);
  command.arguments("SOURCE", more_files_, "The program's other sources, objects and archives");

  command.group("Design");
  declare_design(command, design);

  declare_program(command, program);
  command.option("--trap LIST", options.trap, "Stop at the first of these exceptions: --trap invalid,overflow");

  ReportOptions& reports = options.reports;
  command.group("Reports");
  command.flag("--hot-spots", reports.hot_spots,
               "Show cycles by function, and the instructions that stall and what they wait for");
  command.flag("--numerics", reports.numerics, "Show exceptions, subnormals and the first NaN, by instruction");
  command.option("--top N", reports.top, "How many rows --hot-spots and --numerics list");
  command.flag("--timeline", reports.timeline, "Draw a window of instructions against cycles, by stage");
  command.option("--html FILE", reports.html, "Write every report as one self-contained page");
  command.option("--kanata FILE", reports.kanata, "Write a pipeline log for the Konata viewer");
  command.option("--window-start N", reports.window_start,
                 "The first instruction, from 0, that --timeline, --html and --kanata draw");
  command.option("--window-length N", reports.window_length, "How many instructions they draw");
  command.option("--commit-log FILE", reports.commit_log, "Write the instructions as `spike --log-commits` does");
  json.declare(command);
}

int Simulation::execute() {
  for (const std::string& file : more_files_) {
    if (!isa::is_source_file(file) && !isa::is_linker_input(file)) {
      throw InputError(fmt::format("unexpected argument '{}': the program's own arguments go after --", file));
    }
    program.sources.push_back(file);
  }
  // The input is noted before any output is opened: if both are one named pipe, opening it would wait for a reader.
  note_input(program.path);
  json.open();
  options.streams = json.is_standard_output() ? ProgramStreams::output_to_stderr : ProgramStreams::shared;
  const RunResult result = run_at_terminal(program, design, options);
  fmt::print(stderr, "{}", result.report);
  json.write_document(result.json);
  return exit_status(result.verdict);
}

}  // namespace fpusim::cli

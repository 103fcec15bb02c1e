#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "analysis/sweep/session.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

struct SweepArguments {
  analysis::sweep::SweepRequest request;
  JobsOption jobs;
  SpreadOptions spread;
};

// At a terminal one line is rewritten; elsewhere a line is printed for each tenth of the work.
auto sweep_progress() {
  return [shown = std::size_t{0}](std::string_view what, std::size_t done, std::size_t total) mutable {
    const bool at_terminal = isatty(STDERR_FILENO) != 0;
    if (std::exchange(shown, 10 * done / total) == 10 * done / total && !at_terminal) return;
    fmt::print(stderr, "{} {} of {}{}", what, with_separators(done), with_separators(total),
               at_terminal && done < total ? '\r' : '\n');
  };
}

int sweep(SweepArguments& arguments) {
  analysis::sweep::SweepRequest& request = arguments.request;
  request.threads = arguments.jobs.threads();
  request.spread = arguments.spread.read();
  request.progress = sweep_progress();
  const bool output_is_taken = request.csv == "-" || request.html == "-" || request.json == "-";
  return exit_status(run_sweep(request, console(output_is_taken ? stderr : stdout)));
}

}  // namespace

void add_sweep(Command& program) {
  Command command = program.subcommand("sweep", "Time programs on many designs, and find the best for their area");
  auto arguments = std::make_shared<SweepArguments>();
  analysis::sweep::SweepRequest& request = arguments->request;
  command.arguments("PROGRAM", request.inputs,
                    "Programs and traces, a sweep file that ends in .toml, or suite for the built-in kernels",
                    Command::required);
  command.group("Designs");
  command.option("--vary KEY=V1,V2", request.axes,
                 "Values of a key, as in fma.latency=1..8 or cflags=-O2,-O3; repeat for every combination");
  command.option(
      "--baseline KEY=VALUE", request.baseline,
      "The design that speed-ups are against (default: each varied key's first value); repeat for more keys");
  declare_design(command, request.design);
  command.flag("--synth", request.synthesize, "Find each design's area and clock period too");
  declare_library(command, request.library);
  declare_program(command, request.program);
  command.group("Results");
  command.option("--out DIR", request.folder, "The folder for the reports, and for results to resume from");
  command.option("--csv FILE", request.csv, "Also write the table to this file");
  command.option("--html FILE", request.html, "Also write the HTML page to this file");
  command.option("--json FILE", request.json, "Also write the JSON to this file; - is standard output");
  command.group("Threads and shards");
  arguments->jobs.declare(command);
  arguments->spread.declare(command);
  command.action([arguments] { return sweep(*arguments); });
}

}  // namespace fpusim::cli

#include <fmt/core.h>

#include <algorithm>

#include "analysis/compare/comparison.hpp"
#include "cli/commands.hpp"
#include "cli/simulation.hpp"
#include "isa/program.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

struct Side {
  ProgramSpec program;
  DesignSpec design;
};

struct CompareArguments {
  Side a;
  Side b;  // only what the command line says of B alone
  std::vector<std::string> b_paths;
  std::uint64_t top = 10;
  std::string html;
  JsonOutput json;
};

// B is A, but for what is said of it.
Side side_b(const CompareArguments& arguments) {
  const auto replace = [](std::string& value, const std::string& other) { value = other.empty() ? value : other; };
  Side side = arguments.a;
  replace(side.program.path, arguments.b.program.path);
  replace(side.program.compiler, arguments.b.program.compiler);
  replace(side.design.config, arguments.b.design.config);
  std::ranges::copy(arguments.b.program.compiler_flags, std::back_inserter(side.program.compiler_flags));
  std::ranges::copy(arguments.b.design.settings, std::back_inserter(side.design.settings));
  return side;
}

bool changes_the_run(const Side& side) {
  const ProgramSpec& program = side.program;
  return !program.compiler.empty() || !program.compiler_flags.empty() || !side.design.config.empty() ||
         !side.design.settings.empty();
}

bool chooses_what_is_timed(const ProgramSpec& program) {
  return program.skip || program.max_instructions || program.iterations || !program.function.empty();
}

// Runs the side if it is a program. A run that does not pass raises `status`.
analysis::ComparedRun result_of(const Side& side, int& status) {
  const ProgramSpec& program = side.program;
  if (!isa::is_program(program.path)) return {program.path, Json::read(program.path)};
  RunOptions options;
  options.reports.hot_spots = true;
  const RunResult result = run_at_terminal(program, side.design, options);
  if (result.verdict == RunResult::Verdict::failed) warn(printable(program.path, 200) + ": " + result.ending);
  status = std::max(status, exit_status(result.verdict));
  std::string name = program.path;
  if (!program.compiler.empty()) name += " by " + program.compiler;
  for (const std::string& flags : program.compiler_flags) name += ' ' + flags;
  const TemporaryFolder folder;
  return {name, Json::read(folder.write("run.json", result.json))};
}

int compare(CompareArguments& arguments) {
  if (arguments.b_paths.size() > 1) throw InputError("compare takes two runs; a program's own arguments go after --");
  if (!arguments.b_paths.empty()) arguments.b.program.path = arguments.b_paths.front();
  const Side& a = arguments.a;
  const Side b = side_b(arguments);
  if (arguments.top == 0) throw InputError("--top must be at least 1");
  if (arguments.b.program.path.empty() && !changes_the_run(arguments.b)) {
    throw InputError("name a second run, or say how it differs with --b-cflags, --b-compiler, --b-config or --b-set");
  }
  const bool runs_b = isa::is_program(b.program.path);
  const bool runs_any = runs_b || isa::is_program(a.program.path);
  if ((!runs_b && changes_the_run(arguments.b)) ||
      (!runs_any && (changes_the_run(a) || chooses_what_is_timed(a.program)))) {
    throw InputError(printable(b.program.path, 200) +
                     " is no ELF or source file, so no option can change how it is built or timed");
  }
  note_input(a.program.path);
  note_input(b.program.path);
  arguments.json.open();
  std::optional<OutputFile> page;
  if (!arguments.html.empty()) page.emplace(arguments.html);

  int status = all_well;
  const analysis::ComparedRun first = result_of(a, status);
  if (is_interrupted()) return status;
  const analysis::ComparedRun second = result_of(b, status);
  if (is_interrupted()) return status;
  const Json comparison = analysis::compare_runs(first, second);
  if (!arguments.json.is_standard_output() && arguments.html != "-") {
    fmt::print("{}", analysis::comparison_text(comparison, arguments.top));
  }
  if (page) {
    page->write(analysis::comparison_page(comparison));
    page->commit();
  }
  arguments.json.write(comparison);
  return status;
}

}  // namespace

void add_compare(Command& program) {
  Command command = program.subcommand("compare", "Show where two runs differ, by cause, function and source line");
  auto arguments = std::make_shared<CompareArguments>();
  auto& [a, b, b_paths, top, html, json] = *arguments;
  command.argument("A", a.program.path, "The JSON of `run --hot-spots`, or a program to run", Command::required);
  // A list, so that it cannot take the first of the program's own arguments.
  command.arguments("B", b_paths, "Another; if it is left out, the same program again");

  command.group("Design");
  declare_design(command, a.design);
  declare_program(command, a.program);

  command.group("B alone");
  command.option("--b-cflags FLAGS", b.program.compiler_flags, "More flags for the compiler of B");
  command.option("--b-compiler PATH", b.program.compiler, "Another compiler for B");
  command.option("--b-config NAME|FILE", b.design.config, "Another preset or TOML file for B");
  command.option("--b-set KEY=VALUE", b.design.settings, "Change one key of B's design; repeat for more");

  command.group("Reports");
  command.option("--top N", top, "How many functions and lines the text lists");
  command.option("--html FILE", html, "Write the comparison as one self-contained page");
  json.declare(command);
  command.action([arguments] { return compare(*arguments); });
}

}  // namespace fpusim::cli

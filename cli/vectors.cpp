#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/vectors_options.hpp"
#include "support/error.hpp"
#include "testbench/vectors/session.hpp"

namespace fpusim::cli {
namespace {

struct VectorsArguments {
  std::string operation;
  ArithmeticOptions arithmetic;
  bool coverage = false;
  JsonOutput json;
};

struct CheckArguments : VectorsArguments {
  std::vector<std::string> files;
  EngineOptions engine;
  bool any_nan = false;
  std::uint64_t max_shown = 20;
};

struct GenArguments : VectorsArguments {
  std::optional<std::uint64_t> count;
  std::uint64_t seed = 1;
  bool exhaustive = false;
  std::string out = "-";
};

constexpr std::uint64_t default_count = 100'000;

int check(CheckArguments& arguments) {
  if (arguments.files.empty() && isatty(STDIN_FILENO) != 0) throw InputError("name a vector file, or pipe one in");
  if (arguments.files.empty()) arguments.files = {"-"};
  arguments.engine.warn_of_unused_design();
  const auto engine = arguments.engine.make(arguments.engine.design.load().design);
  testbench::CheckOptions options{.env = arguments.arithmetic.environment(),
                                  .exact = arguments.arithmetic.exact,
                                  .traps = arguments.arithmetic.traps(),
                                  .any_nan = arguments.any_nan,
                                  .coverage = arguments.coverage,
                                  .max_shown = arguments.max_shown};
  if (!arguments.operation.empty()) options.operation = testbench::operation_named(arguments.operation);
  // An output that would replace one of the files is refused now, and not hours later when that file is reached.
  for (const std::string& file : arguments.files) note_input(file);
  arguments.json.open();

  const Console out = console(arguments.json.is_standard_output() ? stderr : stdout);
  const auto [report, json] = check_vector_files(arguments.files, options, *engine, out);
  const ArithmeticOptions& given = arguments.arithmetic;
  if (report.read_fpgen && (!given.rounding.empty() || given.tininess == "after" || !given.trap_lists.empty())) {
    warn("--round, --tininess and --trap do not apply to FPgen's lines, which have their own");
  }
  arguments.json.write(json);
  return report.mismatches == 0 ? all_well : failed;
}

int gen(GenArguments& arguments) {
  if (arguments.count == 0) throw InputError("--count must be at least 1");
  if (arguments.count && arguments.exhaustive) throw InputError("give --count or --exhaustive, not both");
  const testbench::Setting setting = arguments.arithmetic.setting(arguments.operation);
  arguments.json.open();
  const testbench::GenerateOptions options{arguments.count.value_or(default_count), arguments.seed,
                                           arguments.exhaustive};
  arguments.json.write(write_vector_file(arguments.out, setting, options, arguments.coverage, console(stderr)));
  return all_well;
}

void declare_shared(Command& command, VectorsArguments& arguments) {
  command.flag("--coverage", arguments.coverage, "Report which hard cases the vectors reach");
  arguments.json.declare(command);
  arguments.arithmetic.declare(command);
}

void add_check(Command& vectors) {
  Command command =
      vectors.subcommand("check", "Check TestFloat's or FPgen's vectors against the golden library or a design");
  auto arguments = std::make_shared<CheckArguments>();
  command.arguments("FILE", arguments->files, "Vector files; standard input if there is none");
  command.option("--op OP", arguments->operation, "The operation that a TestFloat file tests, such as f64_mulAdd");
  command.flag("--any-nan", arguments->any_nan,
               "Accept any quiet NaN for another, and any integer from an invalid conversion");
  command.option("--show N", arguments->max_shown, "How many mismatches to show");
  declare_shared(command, *arguments);
  arguments->engine.declare(command);
  command.footer("Example: testfloat_gen -rmin f32_div | fpusim vectors check --op f32_div --round rdn --engine rtl");
  command.action([arguments] { return check(*arguments); });
}

void add_gen(Command& vectors) {
  Command command = vectors.subcommand("gen", "Write hard cases with their results, in TestFloat's format");
  auto arguments = std::make_shared<GenArguments>();
  command.option("--op OP", arguments->operation, "The operation, such as f64_mulAdd", Command::required);
  command.option("--count N", arguments->count, fmt::format("How many vectors to write (default: {})", default_count));
  command.option("--seed S", arguments->seed, "Seed of the operands");
  command.flag("--exhaustive", arguments->exhaustive, "Write every possible input, in place of --count");
  command.option("--out FILE", arguments->out, "The file to write; - is standard output");
  declare_shared(command, *arguments);
  command.footer("Example: fpusim vectors gen --op f64_mulAdd --count 1e6 | testfloat_ver f64_mulAdd");
  command.action([arguments] { return gen(*arguments); });
}

}  // namespace

void add_vectors(Command& program) {
  Command vectors = program.subcommand("vectors", "Write or check test vectors");
  add_check(vectors);
  add_gen(vectors);
}

}  // namespace fpusim::cli

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/vectors_options.hpp"
#include "ieee754/text.hpp"
#include "support/error.hpp"
#include "testbench/vectors/check.hpp"
#include "testbench/vectors/generate.hpp"
#include "testbench/vectors/values.hpp"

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

Json to_json(const testbench::CoverageReport& report) {
  Json groups = Json::array();
  Json holes = Json::array();
  Json unreachable = Json::object();
  for (const auto& [name, hit, reachable] : report.groups) {
    groups.push({{"name", name}, {"hit", hit}, {"reachable", reachable}});
  }
  for (const std::string& hole : report.holes) holes.push(hole);
  for (const auto& [reason, bins] : report.unreachable) unreachable.set(reason, bins);
  return {{"operation", report.operation},
          {"hit", report.hit},
          {"reachable", report.reachable},
          {"groups", groups},
          {"holes", holes},
          {"unreachable", unreachable}};
}

Json to_json(const testbench::VectorMismatch& mismatch) {
  const auto& [file, setting, vector, actual] = mismatch;
  const ieee754::Type& type = setting.operation.result_type();
  Json operands = Json::array();
  for (std::size_t i = 0; i < setting.operation.operand_types().size(); ++i) {
    operands.push(ieee754::hex_digits(vector.operands[i], setting.operation.operand_types()[i].width));
  }
  return {{"file", file},
          {"line", vector.line},
          {"operation", setting.operation.name()},
          {"round", testbench::name_of(setting.env.rounding)},
          {"operands", operands},
          {"in_file", cli::to_json(type, vector.expected)},
          {"computed", cli::to_json(type, actual)},
          {"distance", testbench::show_distance(type, vector.expected.value, actual.value)}};
}

Json report_coverage(std::FILE* stream, const std::vector<testbench::CoverageReport>& reports) {
  Json all = Json::array();
  for (const testbench::CoverageReport& report : reports) {
    fmt::print(stream, "{}{}", describe(report), describe_groups(report));
    all.push(to_json(report));
  }
  return all;
}

int check(CheckArguments& arguments) {
  if (arguments.files.empty() && isatty(STDIN_FILENO) != 0) throw InputError("name a vector file, or pipe one in");
  if (arguments.files.empty()) arguments.files = {"-"};
  arguments.engine.warn_of_unused_design();
  const auto engine = arguments.engine.make(arguments.engine.design.load().design);
  std::FILE* stream = arguments.json.is_standard_output() ? stderr : stdout;
  Json shown = Json::array();
  testbench::CheckOptions options{.env = arguments.arithmetic.environment(),
                                  .exact = arguments.arithmetic.exact,
                                  .traps = arguments.arithmetic.traps(),
                                  .any_nan = arguments.any_nan,
                                  .coverage = arguments.coverage,
                                  .max_shown = arguments.max_shown};
  if (!arguments.operation.empty()) options.operation = testbench::operation_named(arguments.operation);
  options.show = [&](const testbench::VectorMismatch& mismatch) {
    fmt::print(stream, "{}\n", describe(mismatch, engine->name()));
    shown.push(to_json(mismatch));
  };
  for (const std::string& file : arguments.files) note_input(file);  // now, lest a clash show only after hours
  arguments.json.open();

  testbench::Checker checker(options, *engine);
  for (const std::string& file : arguments.files) checker.check(file);
  const testbench::CheckReport report = checker.finish();

  const ArithmeticOptions& given = arguments.arithmetic;
  if (report.read_fpgen && (!given.rounding.empty() || given.tininess == "after" || !given.trap_lists.empty())) {
    warn("--round, --tininess and --trap do not apply to FPgen's lines, which have their own");
  }
  if (report.mismatches > arguments.max_shown && arguments.max_shown != 0) {
    fmt::print(stream, "Those are the first {}; --show N gives more.\n", arguments.max_shown);
  }
  fmt::print(stream, "{}", describe(report));
  Json reasons = Json::object();
  for (const auto& [reason, count] : report.skipped) reasons.set(reason, count);
  Json result{{"engine", engine->name()},        {"checked", report.checked},    {"skipped", report.skipped_count()},
              {"mismatches", report.mismatches}, {"skipped_by_reason", reasons}, {"first_mismatches", shown}};
  if (arguments.coverage) result.set("coverage", report_coverage(stream, report.coverage));
  arguments.json.write(result);
  return report.mismatches == 0 ? all_well : failed;
}

int gen(GenArguments& arguments) {
  if (arguments.count == 0) throw InputError("--count must be at least 1");
  if (arguments.count && arguments.exhaustive) throw InputError("give --count or --exhaustive, not both");
  const testbench::Setting setting = arguments.arithmetic.setting(arguments.operation);
  arguments.json.open();
  OutputFile output(arguments.out);
  std::optional<testbench::Coverage> coverage;
  if (arguments.coverage) coverage.emplace(setting.operation, std::vector{setting.env.rounding});

  const testbench::GenerateOptions options{arguments.count.value_or(default_count), arguments.seed,
                                           arguments.exhaustive};
  const std::uint64_t count = generate_vectors(setting, options, output, coverage ? &*coverage : nullptr);
  output.commit();

  Json result{{"operation", setting.operation.name()}, {"count", count}, {"seed", arguments.seed}};
  if (coverage) result.set("coverage", report_coverage(stderr, {coverage->report()}));
  arguments.json.write(result);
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
  command.option("--op OP", arguments->operation, "The operation of TestFloat's lines, such as f64_mulAdd");
  command.flag("--any-nan", arguments->any_nan, "Take any quiet NaN, and any integer from an invalid conversion");
  command.option("--show N", arguments->max_shown, "How many mismatches to show");
  declare_shared(command, *arguments);
  arguments->engine.declare(command);
  command.footer("Example: testfloat_gen -rmin f32_div | fpusim vectors check --op f32_div --round rdn --engine rtl");
  command.action([arguments] { return check(*arguments); });
}

void add_gen(Command& vectors) {
  Command command = vectors.subcommand("gen", "Write hard cases with their answers, as TestFloat's lines");
  auto arguments = std::make_shared<GenArguments>();
  command.option("--op OP", arguments->operation, "The operation, such as f64_mulAdd", Command::required);
  command.option("--count N", arguments->count, fmt::format("How many (default {})", default_count));
  command.option("--seed S", arguments->seed, "Another seed gives other vectors");
  command.flag("--exhaustive", arguments->exhaustive, "Every input there is");
  command.option("--out FILE", arguments->out, "Where to write; - is standard output");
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

#include <fmt/core.h>

#include "analysis/calc/calculate.hpp"
#include "analysis/calc/query.hpp"
#include "cli/commands.hpp"
#include "cli/vectors_options.hpp"

namespace fpusim::cli {
namespace {

struct CalcArguments {
  analysis::CalcQuery query;
  ArithmeticOptions arithmetic;
  EngineOptions engine;
  bool list = false;
  JsonOutput json;
};

analysis::CalcQuery query_of(const CalcArguments& arguments) {
  analysis::CalcQuery query = arguments.query;
  const EngineOptions& engine = arguments.engine;
  query.env = arguments.arithmetic.environment();
  query.exact = arguments.arithmetic.exact;
  query.traps = arguments.arithmetic.traps();
  query.engine_is_golden = engine.name == "golden";
  query.load_design = [&engine] { return engine.design.load().design; };
  query.make_engine = [&engine](const pipeline::Design& design) { return engine.make(design); };
  return query;
}

int calc(CalcArguments& arguments) {
  note_input(arguments.engine.design.config);  // an expression never opens it, but --json must not replace it
  arguments.json.open();
  if (!arguments.query.explain) arguments.engine.warn_of_unused_design();
  const analysis::CalcReply reply =
      arguments.list ? analysis::CalcReply{analysis::list_operations()} : reply_to(query_of(arguments));
  if (!arguments.json.is_standard_output()) fmt::print("{}", reply.text);
  arguments.json.write(reply.json);
  return reply.agrees ? all_well : failed;
}

}  // namespace

void add_calc(Command& program) {
  Command command = program.subcommand("calc", "Compute one operation or an expression, or describe a format");
  auto arguments = std::make_shared<CalcArguments>();
  command.arguments("WORD", arguments->query.words,
                    "An operation and its values, an expression after an optional format, or a format");
  command.flag("--explain", arguments->query.explain, "Show what each stage of the design does");
  command.flag("--list", arguments->list, "List the formats and functions");
  arguments->json.declare(command);
  command.group("Expressions");
  command.option("--format FORMAT", arguments->query.format, "The format of the numbers and the result (default: f64)");
  command.option("--intermediate FORMAT", arguments->query.intermediate, "A wider format for the result of each step");
  command.flag("--contract", arguments->query.contract, "Fuse a product and a sum into one multiply-add");
  arguments->arithmetic.declare(command);
  arguments->engine.declare(command);
  command.footer(
      "A value is decimal (0.1), a hexadecimal float (0x1.8p3), inf, nan, or raw bits (0x3f800000).\n\n"
      "Examples:\n"
      "  fpusim calc f32_mulAdd 0.1 10 -1 --explain\n"
      "  fpusim calc f64 '(0.1 + 0.2) - 0.3'\n"
      "  fpusim calc f32_dot 1e20 1 1 1 -1e20 1\n"
      "  fpusim calc bf16");
  command.action([arguments] { return calc(*arguments); });
}

}  // namespace fpusim::cli

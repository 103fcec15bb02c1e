#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "analysis/calc/calculate.hpp"
#include "analysis/calc/expression.hpp"
#include "cli/commands.hpp"
#include "cli/vectors_options.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

using ieee754::Type;
using ieee754::recommended::Reduction;

struct CalcArguments {
  std::vector<std::string> words;
  ArithmeticOptions arithmetic;
  EngineOptions engine;
  bool explain = false;
  bool list = false;
  std::string format;
  std::string intermediate;
  bool contract = false;
  JsonOutput json;
};

struct Outcome {
  std::string text;
  Json json = Json::object();
  int status = all_well;
};

std::optional<Type> find_format(const std::string& name) {
  const std::optional<Type> type = ieee754::parse_type(name);
  return type && (type->is_floating() || type->is_decimal()) ? type : std::nullopt;
}

Type format_named(const std::string& name) {
  if (const std::optional<Type> type = find_format(name)) return *type;
  throw InputError(fmt::format("unknown format '{}'; `fpusim calc --list` shows them", printable(name)));
}

Json with_exact_value(const Type& type, const testbench::Answer& answer) {
  return to_json(type, answer).set("exact", testbench::show_exact(type, answer.value));
}

Json to_json(const std::vector<pipeline::StageOutput>& outputs) {
  Json stages = Json::array();
  for (const pipeline::StageOutput& output : outputs) {
    Json fields = Json::object();
    for (const auto& field : output.fields) fields.set(field.name, field.value);
    stages.push({{"stage", output.stage}, {"fields", fields}});
  }
  return stages;
}

void refuse_expression_options(const CalcArguments& arguments) {
  if (!arguments.format.empty() || !arguments.intermediate.empty() || arguments.contract) {
    throw InputError("--format, --intermediate and --contract are for expressions; an operation names its formats");
  }
}

Outcome one_reduction(const CalcArguments& arguments, const Reduction& reduction) {
  refuse_expression_options(arguments);
  const auto [answer, scale, text] =
      analysis::reduce(reduction, std::span(arguments.words).subspan(1), arguments.arithmetic.environment());
  Outcome outcome{text, {{"operation", arguments.words[0]}}};
  outcome.json.merge(with_exact_value(ieee754::type_of(reduction.format), answer));
  if (reduction.info.scaled) outcome.json.set("scale", scale);
  return outcome;
}

Outcome one_operation(const CalcArguments& arguments) {
  const testbench::Setting setting = arguments.arithmetic.setting(arguments.words[0]);
  refuse_expression_options(arguments);
  const pipeline::Design design = arguments.engine.design.load().design;
  const auto [operands, answer, text] =
      analysis::calculate(setting, std::span(arguments.words).subspan(1), *arguments.engine.make(design));
  Outcome outcome{text, {{"operation", setting.operation.name()}}};
  outcome.json.merge(with_exact_value(setting.operation.result_type(), answer));
  if (arguments.explain) {
    const analysis::Explanation explanation = analysis::explain_stages(setting, operands, design);
    outcome.text += "\n" + explanation.text;
    outcome.json.set("instruction", explanation.instruction).set("stages", to_json(explanation.stages));
    outcome.status = explanation.agrees ? all_well : failed;
  }
  return outcome;
}

Outcome expression(const CalcArguments& arguments, const Type& format, std::span<const std::string> words) {
  const Type intermediate = arguments.intermediate.empty() ? format : format_named(arguments.intermediate);
  const analysis::Evaluation evaluation =
      analysis::evaluate_expression(fmt::to_string(fmt::join(words, " ")),
                                    {format, intermediate, arguments.arithmetic.environment(), arguments.contract});
  Json steps = Json::array();
  for (const auto& [formula, type, answer, error] : evaluation.steps) {
    Json step = Json{{"formula", formula}, {"format", name_of(type)}}.merge(cli::to_json(type, answer));
    if (!error.amount.empty()) step.set("error", error.amount).set("error_ulps", error.ulps);
    steps.push(step);
  }
  return {describe(evaluation, format), with_exact_value(format, evaluation.answer).set("steps", steps)};
}

Outcome format_description(const Type& format) {
  Outcome outcome;
  for (auto [name, value, is_count] : analysis::properties_of(format)) {
    outcome.json.set(name, is_count ? Json(std::stoi(value)) : Json(value));
    std::ranges::replace(name, '_', ' ');
    outcome.text += fmt::format("{:<20} {}\n", name, value);
  }
  return outcome;
}

// An operation's name is one word that starts with a letter; of such words, only inf and the NaNs are expressions.
bool names_operation(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
  };
  return !word.empty() && std::isalpha(static_cast<unsigned char>(word[0])) != 0 &&
         std::ranges::all_of(word, is_plain) && !word.starts_with("inf") && !word.ends_with("nan");
}

Outcome outcome_of(const CalcArguments& arguments) {
  if (arguments.list) return {analysis::list_operations()};
  const std::span<const std::string> words = arguments.words;
  if (words.empty()) {
    throw InputError("give an operation and its values, an expression or a format; see `fpusim calc --help`");
  }
  const std::optional<Type> format = find_format(words[0]);
  const std::optional<Reduction> reduction = Reduction::parse(words[0]);
  if (!format && !reduction && names_operation(words[0])) return one_operation(arguments);
  if (arguments.explain || arguments.engine.name != "golden" || !arguments.arithmetic.trap_lists.empty()) {
    throw InputError("--explain, --engine and --trap need one operation, such as f32_add 0.1 0.2");
  }
  if (reduction) return one_reduction(arguments, *reduction);
  if (!format) return expression(arguments, format_named(arguments.format.empty() ? "f64" : arguments.format), words);
  if (!arguments.format.empty()) throw InputError("give FORMAT or --format, not both");
  return words.size() == 1 ? format_description(*format) : expression(arguments, *format, words.subspan(1));
}

int calc(CalcArguments& arguments) {
  note_input(arguments.engine.design.config);  // which the golden engine never opens
  arguments.json.open();
  if (!arguments.explain) arguments.engine.warn_of_unused_design();
  const Outcome outcome = outcome_of(arguments);
  if (!arguments.json.is_standard_output()) fmt::print("{}", outcome.text);
  arguments.json.write(outcome.json);
  return outcome.status;
}

}  // namespace

void add_calc(Command& program) {
  Command command = program.subcommand("calc", "Compute one operation or an expression, or describe a format");
  auto arguments = std::make_shared<CalcArguments>();
  command.arguments("WORD", arguments->words, "OP VALUE..., [FORMAT] EXPRESSION, or FORMAT");
  command.flag("--explain", arguments->explain, "Show what each stage of the design does");
  command.flag("--list", arguments->list, "List the formats and functions");
  arguments->json.declare(command);
  command.group("Expressions");
  command.option("--format FORMAT", arguments->format, "Of the numbers and the result (default f64)");
  command.option("--intermediate FORMAT", arguments->intermediate, "A wider one for each operation's result");
  command.flag("--contract", arguments->contract, "Fuse a product and a sum into one multiply-add");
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

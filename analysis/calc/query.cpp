#include "analysis/calc/query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "analysis/calc/calculate.hpp"
#include "analysis/calc/expression.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/vectors/session.hpp"

namespace fpusim::analysis {
namespace {

using ieee754::Type;
using ieee754::recommended::Reduction;

std::optional<Type> find_format(const std::string& name) {
  const std::optional<Type> type = ieee754::parse_type(name);
  return type && (type->is_floating() || type->is_decimal()) ? type : std::nullopt;
}

Type format_named(const std::string& name) {
  if (const std::optional<Type> type = find_format(name)) return *type;
  throw InputError(fmt::format("unknown format '{}'; `fpusim calc --list` shows them", printable(name)));
}

Json with_exact_value(const Type& type, const testbench::Answer& answer) {
  return testbench::to_json(type, answer).set("exact", testbench::show_exact(type, answer.value));
}

Json stages_json(const std::vector<pipeline::StageOutput>& outputs) {
  Json stages = Json::array();
  for (const pipeline::StageOutput& output : outputs) {
    Json fields = Json::object();
    for (const auto& field : output.fields) fields.set(field.name, field.value);
    stages.push({{"stage", output.stage}, {"fields", fields}});
  }
  return stages;
}

void refuse_expression_options(const CalcQuery& query) {
  if (!query.format.empty() || !query.intermediate.empty() || query.contract) {
    throw InputError("--format, --intermediate and --contract are for expressions; an operation names its formats");
  }
}

CalcReply one_reduction(const CalcQuery& query, const Reduction& reduction) {
  refuse_expression_options(query);
  const auto [answer, scale, text] = reduce(reduction, std::span(query.words).subspan(1), query.env);
  CalcReply reply{text, {{"operation", query.words[0]}}};
  reply.json.merge(with_exact_value(ieee754::type_of(reduction.format), answer));
  if (reduction.info.scaled) reply.json.set("scale", scale);
  return reply;
}

CalcReply one_operation(const CalcQuery& query) {
  const testbench::Setting setting{testbench::operation_named(query.words[0]), query.env, query.exact, query.traps};
  refuse_expression_options(query);
  const pipeline::Design design = query.load_design();
  const auto [operands, answer, text] =
      calculate(setting, std::span(query.words).subspan(1), *query.make_engine(design));
  CalcReply reply{text, {{"operation", setting.operation.name()}}};
  reply.json.merge(with_exact_value(setting.operation.result_type(), answer));
  if (query.explain) {
    const Explanation explanation = explain_stages(setting, operands, design);
    reply.text += "\n" + explanation.text;
    reply.json.set("instruction", explanation.instruction).set("stages", stages_json(explanation.stages));
    reply.agrees = explanation.agrees;
  }
  return reply;
}

CalcReply expression(const CalcQuery& query, const Type& format, std::span<const std::string> words) {
  const Type intermediate = query.intermediate.empty() ? format : format_named(query.intermediate);
  const Evaluation evaluation =
      evaluate_expression(fmt::to_string(fmt::join(words, " ")), {format, intermediate, query.env, query.contract});
  Json steps = Json::array();
  for (const auto& [formula, type, answer, error] : evaluation.steps) {
    Json step = Json{{"formula", formula}, {"format", name_of(type)}}.merge(testbench::to_json(type, answer));
    if (!error.amount.empty()) step.set("error", error.amount).set("error_ulps", error.ulps);
    steps.push(step);
  }
  return {describe(evaluation, format), with_exact_value(format, evaluation.answer).set("steps", steps)};
}

CalcReply format_description(const Type& format) {
  CalcReply reply;
  for (auto [name, value, is_count] : properties_of(format)) {
    reply.json.set(name, is_count ? Json(std::stoi(value)) : Json(value));
    std::ranges::replace(name, '_', ' ');
    reply.text += fmt::format("{:<20} {}\n", name, value);
  }
  return reply;
}

// An operation's name is one word that starts with a letter; of such words, only inf and the NaNs are expressions.
bool names_operation(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
  };
  return !word.empty() && std::isalpha(static_cast<unsigned char>(word[0])) != 0 &&
         std::ranges::all_of(word, is_plain) && !word.starts_with("inf") && !word.ends_with("nan");
}

}  // namespace

CalcReply reply_to(const CalcQuery& query) {
  const std::span<const std::string> words = query.words;
  if (words.empty()) {
    throw InputError("give an operation and its values, an expression or a format; see `fpusim calc --help`");
  }
  const std::optional<Type> format = find_format(words[0]);
  const std::optional<Reduction> reduction = Reduction::parse(words[0]);
  if (!format && !reduction && names_operation(words[0])) return one_operation(query);
  if (query.explain || !query.engine_is_golden || query.traps != ieee754::flag::none) {
    throw InputError("--explain, --engine and --trap need one operation, such as f32_add 0.1 0.2");
  }
  if (reduction) return one_reduction(query, *reduction);
  if (!format) return expression(query, format_named(query.format.empty() ? "f64" : query.format), words);
  if (!query.format.empty()) throw InputError("give FORMAT or --format, not both");
  return words.size() == 1 ? format_description(*format) : expression(query, *format, words.subspan(1));
}

}  // namespace fpusim::analysis

#include "analysis/calc/calculate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "ieee754/text.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/stimulus/value.hpp"
#include "testbench/vectors/instruction.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::analysis {

using ieee754::AnyBits;
using ieee754::Type;

namespace {

constexpr auto stage_jobs = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"unpack", "splits the operands into fields, and sets special cases aside"},
    {"align", "lines the significands up by their exponents"},
    {"multiply_add", "forms the product and adds"},
    {"multiply", "starts the product, ahead of a late addend"},
    {"add", "adds the smaller operand to the larger, or takes it away"},
    {"convert_unpack", "reads the operand as a sign, an exponent and a significand"},
    {"integral", "shifts the fraction out, and keeps a round and a sticky bit"},
    {"to_integer", "rounds, and checks the integer's range"},
    {"misc", "compares, selects or classifies, with no rounding"},
    {"divide", "finds the quotient or the root, a digit at a time"},
    {"divide.finish", "corrects the last digit by the remainder, which gives the sticky bit"},
    {"denormalize", "shifts a tiny result down to the lowest exponent"},
    {"normalize", "moves the first 1 to the top, leaving a round and a sticky bit below"},
    {"round", "decides whether to add one in the last place"},
    {"flag", "packs the result and raises the flags"},
});

// Most fields only pass through a stage, and would hide its work. Those that tag an instruction are never shown.
std::string describe_stages(const std::vector<pipeline::StageOutput>& outputs) {
  std::map<std::string, std::string> known;
  std::string text;
  std::string_view last_stage;
  int step = 0;
  for (const auto& [stage, fields] : outputs) {
    step = stage == std::exchange(last_stage, stage) ? step + 1 : 0;
    const auto job = std::ranges::find(stage_jobs, stage, [](const auto& row) { return row.first; });
    if (step == 0) text += job == stage_jobs.end() ? stage + "\n" : fmt::format("{}: {}\n", stage, job->second);
    std::string line;
    for (const auto& [name, width, value] : fields) {
      const bool changed = std::exchange(known[name], value) != value;
      if (!changed || name == "port" || name == "rd") continue;
      const std::string shown = width == 1 ? value.substr(2) : value;
      line += step > 0
                  ? fmt::format("  {} {}", name, shown)
                  : fmt::format("  {:<24} {}\n", width == 1 ? name : fmt::format("{}[{}:0]", name, width - 1), shown);
    }
    text += step > 0 ? fmt::format("  cycle {:>2}:{}\n", step, line) : line;
  }
  return text;
}

// Adds the lines that describe the operand to `text`.
AnyBits read_operand(std::string_view label, const Type& type, const std::string& word, std::string& text) {
  const testbench::Answer read = testbench::read_value(type, word, {});
  text += describe_value(label, type, read.value);
  if (read.flags != ieee754::flag::none) {
    text += fmt::format("  {} does not fit {} ({}), and was rounded to nearest\n", printable(word), name_of(type),
                        testbench::flag_list(read.flags));
  }
  return read.value;
}

void add_binary_properties(std::vector<Property>& properties, const Type& type) {
  const testbench::exact::Codec codec(type);
  const testbench::exact::Grid& grid = codec.grid();
  const auto count = [&](const char* name, int value) { properties.push_back({name, std::to_string(value), true}); };
  const auto number = [&](const char* name, const testbench::exact::Value& x) {
    const AnyBits bits = codec.encode({testbench::exact::Kind::normal, false, x});
    // The briefest text that reads back says little of a narrow format: 0.002 for 0.001953125.
    const Type wide = type_of(ieee754::binary64);
    const testbench::Answer widened = testbench::converted(type, wide, bits);
    const std::string text =
        widened.flags == 0 ? testbench::show_value(wide, widened.value) : testbench::show_value(type, bits);
    properties.push_back({name, fmt::format("{} = {}", text, ieee754::to_hexadecimal(type.format, bits))});
  };
  constexpr double digits_per_bit = std::numbers::ln2 / std::numbers::ln10;
  count("exponent_bits", type.format.exponent_width);
  count("fraction_bits", type.format.fraction_width());
  count("precision", grid.precision);
  count("bias", type.format.bias());
  count("min_exponent", grid.min_normal());
  count("max_exponent", grid.highest());
  number("largest", grid.largest);
  number("smallest_normal", testbench::exact::two_to(grid.min_normal()));
  number("smallest_subnormal", testbench::exact::two_to(grid.lowest));
  number("ulp_of_one", testbench::exact::two_to(grid.unit(0)));
  count("digits_kept", static_cast<int>((grid.precision - 1) * digits_per_bit));
  count("digits_to_read_back", 1 + static_cast<int>(std::ceil(grid.precision * digits_per_bit)));
  const char* beyond = type.format.has_infinity() ? "infinity" : "NaN, as there is no infinity";
  properties.push_back({"overflows_to", type.format.saturates ? "the largest number" : beyond});
}

void add_decimal_properties(std::vector<Property>& properties, const ieee754::decimal::Format& format) {
  const int p = format.precision();
  properties.insert(properties.end(),
                    {{"encoding", format.encoding == ieee754::decimal::Encoding::bid ? "BID" : "DPD"},
                     {"precision", std::to_string(p), true},
                     {"bias", std::to_string(-format.min_quantum()), true},
                     {"min_exponent", std::to_string(format.min_exponent()), true},
                     {"max_exponent", std::to_string(format.max_exponent()), true},
                     {"largest", fmt::format("9.{}e+{}", std::string(p - 1, '9'), format.max_exponent())},
                     {"smallest_normal", fmt::format("1e{}", format.min_exponent())},
                     {"smallest_subnormal", fmt::format("1e{}", format.min_quantum())},
                     {"ulp_of_one", fmt::format("1e{}", 1 - p)},
                     {"digits_kept", std::to_string(p), true},
                     {"digits_to_read_back", std::to_string(p), true}});
}

std::string paragraph(std::string_view heading, const std::vector<std::string>& words) {
  constexpr std::size_t columns = 100;
  std::string text = fmt::format("{}\n ", heading);
  for (const std::string& word : words) {
    if (text.size() - text.rfind('\n') + word.size() > columns) text += "\n ";
    text += " " + word;
  }
  return text + "\n";
}

}  // namespace

std::string describe_value(std::string_view label, const Type& type, const AnyBits& bits) {
  const std::string fields = testbench::show_fields(type, bits);
  const std::string brief = testbench::show_value(type, bits);
  std::string text = fmt::format("{:<7} {}\n  bits  {}{}{}\n", label, brief, testbench::show_bits(type, bits),
                                 fields.empty() ? "" : "  ", fields);
  if (type.is_floating() && !testbench::is_nan(type, bits) && !brief.ends_with("inf")) {
    text +=
        fmt::format("  exact {} = {}\n", ieee754::to_hexadecimal(type.format, bits), testbench::show_exact(type, bits));
  }
  return text;
}

Calculation calculate(const testbench::Setting& setting, std::span<const std::string> values,
                      testbench::VectorEngine& engine) {
  const ieee754::Operation& operation = setting.operation;
  const auto types = operation.operand_types();
  if (values.size() != types.size()) {
    throw InputError(fmt::format("{} takes {} value{}, not {}", operation.name(), types.size(),
                                 types.size() == 1 ? "" : "s", values.size()));
  }
  testbench::Vector vector;
  std::string text;
  for (std::size_t i = 0; i < types.size(); ++i) {
    vector.operands[i] = read_operand(std::string(1, static_cast<char>('a' + i)), types[i], values[i], text);
  }
  testbench::Answer answer;
  engine.answer(setting, {&vector, 1}, {&answer, 1});
  text += describe_value("result", operation.result_type(), answer.value);
  return {vector.operands, answer, text + fmt::format("flags   {}\n", testbench::flag_list(answer.flags))};
}

Reduced reduce(const ieee754::recommended::Reduction& reduction, std::span<const std::string> values,
               const ieee754::Environment& env) {
  const Type type = ieee754::type_of(reduction.format);
  const std::size_t vectors = reduction.info.has_q ? 2 : 1;
  if (values.empty() || values.size() % vectors != 0) {
    throw InputError(
        fmt::format("{}_{} takes {}", name_of(type), reduction.info.name,
                    reduction.info.has_q ? "pairs of values: p1 q1 p2 q2 and so on" : "one value or more"));
  }
  std::array<std::vector<AnyBits>, 2> operands;
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string label = fmt::format("{}{}", "pq"[i % vectors], i / vectors + 1);
    operands[i % vectors].push_back(read_operand(label, type, values[i], text));
  }
  const auto [result, flags] = reduction.evaluate(operands[0], operands[1], env);
  text += describe_value("result", type, result.product);
  if (reduction.info.scaled) text += fmt::format("scale   2^{}\n", result.scale);
  return {{result.product, flags}, result.scale, text + fmt::format("flags   {}\n", testbench::flag_list(flags))};
}

Explanation explain_stages(testbench::Setting setting, const ieee754::Operands& operands,
                           const pipeline::Design& design) {
  const bool made_exact = !setting.exact && !setting.operation.result_type().is_floating() &&
                          setting.operation.function() <= ieee754::Function::to_integer_toward_zero;
  setting.exact = setting.exact || made_exact;
  std::string why_not;
  const auto instruction = testbench::MappedInstruction::find(setting, design.architecture, why_not);
  if (!instruction) throw InputError("--explain follows an instruction through the stages, but " + why_not);

  Explanation explanation{instruction->assembly(), {}, false, {}};
  const auto outcome =
      pipeline::evaluate(design, instruction->word(), instruction->registers_for(operands), &explanation.stages);
  const testbench::Answer answer = instruction->answer_in(outcome.value());
  explanation.agrees = answer == testbench::golden_answer(setting, operands);
  explanation.text = fmt::format("What each stage adds or changes, for {}{}\n\n", explanation.instruction,
                                 made_exact ? " (which acts as with --exact)" : "");
  explanation.text += describe_stages(explanation.stages);
  explanation.text +=
      fmt::format("\nThe stages give {} with flags {}, {} the golden library.\n",
                  testbench::show_bits(setting.operation.result_type(), answer.value),
                  testbench::flag_list(answer.flags), explanation.agrees ? "as does" : "which is a MISMATCH with");
  return explanation;
}

std::vector<Property> properties_of(const Type& format) {
  std::vector<Property> properties{{"format", name_of(format)},
                                   {"radix", format.is_decimal() ? "10" : "2", true},
                                   {"bits", std::to_string(format.width), true}};
  if (format.is_decimal()) {
    add_decimal_properties(properties, format.decimal_format);
  } else {
    add_binary_properties(properties, format);
  }
  return properties;
}

std::string list_operations() {
  std::vector<std::string> formats;
  for (const std::string& name : ieee754::Operation::known_names()) {
    if (name.ends_with("_add")) formats.push_back(name.substr(0, name.rfind('_')));
  }
  formats.emplace_back("eXmY");
  const std::vector<std::string> binary = testbench::function_names(ieee754::type_of(ieee754::binary64));
  std::vector<std::string> decimal = testbench::function_names(ieee754::type_of(ieee754::decimal::decimal64));
  std::erase_if(decimal, [&](const std::string& function) { return std::ranges::count(binary, function) != 0; });
  std::vector<std::string> reductions;
  for (const auto& info : ieee754::recommended::reductions()) reductions.emplace_back(info.name);
  return paragraph("Formats", formats) + paragraph("Integers", {"i32", "ui32", "i64", "ui64"}) +
         paragraph("Functions, as in f64_add", binary) + paragraph("Functions of decimal formats alone", decimal) +
         paragraph("Reductions of binary formats, in calc alone", reductions) +
         paragraph("Conversions and mixed formats, by example",
                   {"f32_to_f16", "i64_to_d64", "f64_to_ui32_r_minMag", "f64_add_to_f32", "bf16_bf16_f32_mulAdd"});
}

}  // namespace fpusim::analysis

// Names of operations, numbers, expressions and vector files.
#include <string>

#include "analysis/calc/calculate.hpp"
#include "analysis/calc/expression.hpp"
#include "fuzz/fuzzers.hpp"
#include "support/text.hpp"
#include "testbench/vectors/check.hpp"

namespace fpusim::fuzz {
namespace {

testbench::VectorEngine& golden() {
  static const auto engine = testbench::make_vector_engine("golden");
  return *engine;
}

}  // namespace

// A line with an operation's name or nothing, then a file.
void vector_file(std::string_view bytes) {
  testbench::CheckOptions options;
  if (const std::string_view name = take_line(bytes); !name.empty()) {
    options.operation = testbench::operation_named(name);
  }
  options.max_shown = 2;
  options.show = [](const auto& mismatch) { require(!describe(mismatch, "golden").empty(), "a mismatch is shown"); };
  testbench::Checker checker(options, golden());
  checker.check(file_with(bytes));
  const testbench::CheckReport report = checker.finish();
  require(report.mismatches <= report.checked, "each mismatch was checked");
}

// A line with an operation and a line of values, or a line with a format and then an expression.
void calculation(std::string_view bytes) {
  const std::string name(take_line(bytes));
  const std::vector<std::string_view> words = split(bytes, " \n");
  const std::vector<std::string> values(words.begin(), words.end());
  const std::optional<ieee754::Type> format = ieee754::parse_type(name);
  if (format && (format->is_floating() || format->is_decimal())) {
    require(!describe(analysis::evaluate_expression(bytes, {*format, *format}), *format).empty(), "it has a result");
  } else if (const auto reduction = ieee754::recommended::Reduction::parse(name)) {
    require(!analysis::reduce(*reduction, values, {}).text.empty(), "it has a result");
  } else {
    const testbench::Setting setting{testbench::operation_named(name)};
    const ieee754::Type& type = setting.operation.result_type();
    const ieee754::AnyBits result = analysis::calculate(setting, values, golden()).answer.value;
    if (!type.is_floating() || testbench::is_nan(type, result)) return;
    const std::string shown = testbench::show_value(type, result);
    require(testbench::show_value(type, testbench::read_value(type, shown, {}).value) == shown, "a number reads back");
  }
}

}  // namespace fpusim::fuzz

#include "analysis/calc/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "analysis/calc/calculate.hpp"
#include "ieee754/recommended/elementary/elementary.hpp"
#include "ieee754/text/numeral.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

using ieee754::AnyBits;
using ieee754::Type;

namespace {

constexpr int max_nesting = 200;

bool is_word_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '.' || letter == '_';
}

// Brackets after it hold a payload, and not arguments.
bool names_nan(std::string_view word) {
  return (ieee754::text::take(word, "nan") || ieee754::text::take(word, "snan")) && word.empty();
}

// Recursive descent that computes as it reads.
class Evaluator {
 public:
  Evaluator(std::string_view text, const ExpressionOptions& options) : text_(text), options_(options) {}

  Evaluation run() {
    Operand result = settled(sum());
    if (peek() != '\0' || at_ < text_.size()) fail("expected an operator");
    if (result.type != options_.format) {
      const testbench::Answer narrowed = testbench::converted(result.type, options_.format, result.bits, options_.env);
      result = add_step(result.name, options_.format, narrowed, measured(result));
    }
    evaluation_.answer.value = result.bits;
    return std::move(evaluation_);
  }

 private:
  struct Operand {
    std::string name;
    Type type;
    AnyBits bits;
  };

  // One operand, or the two factors of a product that has not yet been rounded.
  using Term = std::vector<Operand>;

  Term sum() {
    Term left = product();
    while (peek() == '+' || peek() == '-') {
      const bool subtracts = text_[at_++] == '-';
      if (left.size() == 2 && !options_.contract) left = {settled(left)};
      Term right = product();
      if (left.size() == 2) {
        const Operand addend = settled(right);
        left = {call("mulAdd", {left[0], left[1], subtracts ? negated(addend) : addend})};
      } else if (right.size() == 2 && options_.contract) {
        left = {call("mulAdd", {subtracts ? negated(right[0]) : right[0], right[1], left[0]})};
      } else {
        left = {call(subtracts ? "sub" : "add", {left[0], settled(right)}, subtracts ? " - " : " + ")};
      }
    }
    return left;
  }

  Term product() {
    Term left = factor();
    while (peek() == '*' || peek() == '/') {
      const bool divides = text_[at_++] == '/';
      const Operand a = settled(left);
      const Operand b = settled(factor());
      left = divides ? Term{call("div", {a, b}, " / ")} : Term{a, b};
    }
    return left;
  }

  Term factor() {
    if (++nesting_ > max_nesting) {
      fail(fmt::format("the expression is nested more than {} deep", max_nesting));
    }
    Term term = signed_factor();
    --nesting_;
    return term;
  }

  Term signed_factor() {
    if (take('+')) return factor();
    if (take('(')) {
      Term inner = sum();
      if (!take(')')) fail("expected )");
      return inner;
    }
    const std::size_t start = at_;
    // A sign is part of the number that it stands before, which matters in a directed mode.
    const bool negative = take('-');
    const std::size_t word_start = at_;
    const std::string_view word = take_word();
    const bool is_call = !word.empty() && peek() == '(' && !names_nan(word);
    if (negative && (word.empty() || is_call || testbench::is_raw_bits(word))) {
      at_ = word_start;
      Term inner = factor();
      if (!options_.contract) inner = {settled(inner)};
      inner[0] = negated(inner[0]);
      return inner;
    }
    if (word.empty()) fail("expected a number");
    return {is_call ? function(word, start) : number(fmt::format("{}{}", negative ? "-" : "", word), start)};
  }

  Operand function(std::string_view name, std::size_t start) {
    std::vector<Operand> arguments;
    take('(');
    do {
      arguments.push_back(settled(sum()));
    } while (take(','));
    if (!take(')')) fail("expected )");
    if (name == "fma") name = "mulAdd";
    const Type& type = options_.intermediate;
    const auto operation = operation_on(type, name);
    // With a format in it, a name would make an operation on other formats: f64_f32_add.
    if (!operation || operation->info().name != name) {
      fail_at(start, fmt::format("{} has no function '{}'{}", name_of(type), printable(name),
                                 did_you_mean(name, testbench::function_names(type))));
    }
    const std::size_t count = operation->operand_types().size();
    if (operation->result_type() != type) fail_at(start, fmt::format("the result of {} is no {}", name, name_of(type)));
    if (arguments.size() != count) {
      fail_at(start,
              fmt::format("{} takes {} argument{}, not {}", name, count, count == 1 ? "" : "s", arguments.size()));
    }
    if (operation->info().signature == "f:fi") {
      arguments[1] = as_integer(arguments[1], operation->operand_types()[1], start);
    }
    return call(name, arguments);
  }

  Operand as_integer(const Operand& x, const Type& integer, std::size_t start) {
    const auto [bits, flags] = operation_on(x.type, "to_" + name_of(integer)).value().evaluate({x.bits}, {}, true);
    if (flags == ieee754::flag::none) return {x.name, integer, bits};
    fail_at(start, fmt::format("the second argument must be a whole number of 32 bits, not {}",
                               testbench::show_value(x.type, x.bits)));
  }

  Operand number(const std::string& word, std::size_t start) {
    try {
      const testbench::Answer read = testbench::read_value(options_.format, word, options_.env);
      if (read.flags == ieee754::flag::none) return {word, options_.format, read.value};
      return add_step(word, options_.format, read, testbench::read_value(testbench::measuring_type(), word, {}).value);
    } catch (const InputError& error) {
      fail_at(start, error.what());
    }
  }

  static std::optional<ieee754::Operation> operation_on(const Type& type, std::string_view function) {
    return ieee754::elementary::parse(fmt::format("{}_{}", name_of(type), function));
  }

  static AnyBits measured(const Operand& x) {
    return testbench::converted(x.type, testbench::measuring_type(), x.bits).value;
  }

  static Operand negated(const Operand& x) {
    return {x.name.starts_with('-') ? x.name.substr(1) : "-" + x.name, x.type,
            x.bits ^ ieee754::bit<AnyBits>(x.type.width - 1)};
  }

  Operand settled(const Term& term) { return term.size() == 2 ? call("mul", term, " * ") : term[0]; }

  Operand call(std::string_view function, const std::vector<Operand>& arguments, std::string_view infix = "") {
    const Type& type = options_.intermediate;
    ieee754::Operands operands{};
    ieee754::Operands wide{};
    std::vector<std::string> names;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Operand& x = arguments[i];
      const bool is_integer = x.type.kind == Type::Kind::signed_integer;
      const testbench::Answer widened = x.type == type || is_integer
                                            ? testbench::Answer{x.bits}
                                            : testbench::converted(x.type, type, x.bits, options_.env);
      evaluation_.answer.flags |= widened.flags;
      operands[i] = widened.value;
      wide[i] = is_integer ? x.bits : measured(x);
      names.push_back(x.name);
    }
    // A decimal scaleB is by ten, so the binary one is no measure of it.
    const bool by_ten = type.is_decimal() && function == "scaleB";
    const auto precise = operation_on(testbench::measuring_type(), function);
    std::optional<AnyBits> reference = precise ? precise->evaluate(wide, {}).value : wide[0];
    if (by_ten) reference.reset();
    return add_step(infix.empty() ? fmt::format("{}({})", function, fmt::join(names, ", "))
                                  : fmt::to_string(fmt::join(names, infix)),
                    type, operation_on(type, function).value().evaluate(operands, options_.env), reference);
  }

  Operand add_step(const std::string& formula, const Type& type, const testbench::Answer& answer,
                   const std::optional<AnyBits>& reference) {
    // Three digits of an error need some bits beyond the format's own.
    const bool measurable =
        !type.is_floating() || type.format.precision + 32 <= testbench::measuring_type().format.precision;
    const bool rounded = (answer.flags & ieee754::flag::inexact) != 0 && (answer.flags & ieee754::flag::overflow) == 0;
    Operand result{fmt::format("t{}", evaluation_.steps.size() + 1), type, answer.value};
    // The reference is rounded too, and may have lost all that the result did.
    const bool has_error = rounded && measurable && reference && *reference != measured(result);
    evaluation_.steps.push_back(
        {formula, type, answer, has_error ? testbench::error_of(type, answer.value, *reference) : testbench::Error{}});
    evaluation_.answer.flags |= answer.flags;
    return result;
  }

  char peek() {
    while (at_ < text_.size() && std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(char letter) {
    if (peek() != letter) return false;
    ++at_;
    return true;
  }

  // With the sign of an exponent, and the payload of a NaN.
  std::string_view take_word() {
    peek();
    const std::size_t start = at_;
    const std::string_view rest = text_.substr(start);
    const bool is_number = !rest.empty() && (std::isdigit(static_cast<unsigned char>(rest[0])) != 0 || rest[0] == '.');
    const std::string_view marks = testbench::without_hex_prefix(rest).size() < rest.size() ? "pP" : "eE";
    for (; at_ < text_.size(); ++at_) {
      const bool is_sign = text_[at_] == '+' || text_[at_] == '-';
      if (!is_word_letter(text_[at_]) &&
          !(is_sign && is_number && marks.find(text_[at_ - 1]) != std::string_view::npos)) {
        break;
      }
    }
    if (names_nan(text_.substr(start, at_ - start)) && text_.substr(at_).starts_with('(')) {
      at_ = std::min(text_.find(')', at_), text_.size() - 1) + 1;
    }
    return text_.substr(start, at_ - start);
  }

  [[noreturn]] void fail(const std::string& cause) const { fail_at(at_, cause); }

  [[noreturn]] void fail_at(std::size_t at, const std::string& cause) const {
    const std::size_t first = at > 60 ? at - 60 : 0;
    throw InputError(
        fmt::format("{}\n  {}\n  {:>{}}", cause, printable(text_.substr(first), 100), '^', at - first + 1));
  }

  std::string_view text_;
  const ExpressionOptions& options_;
  std::size_t at_ = 0;
  int nesting_ = 0;
  Evaluation evaluation_;
};

}  // namespace

Evaluation evaluate_expression(std::string_view expression, const ExpressionOptions& options) {
  const Type& narrow = options.format;
  const Type& wide = options.intermediate;
  const bool holds = narrow.is_decimal() ? wide.width >= narrow.width
                                         : wide.format.precision >= narrow.format.precision &&
                                               wide.format.max_exponent() >= narrow.format.max_exponent();
  if (wide.kind != narrow.kind || !holds) {
    throw InputError(fmt::format("intermediates in {} would not hold every {}", name_of(wide), name_of(narrow)));
  }
  return Evaluator(expression, options).run();
}

std::string describe(const Evaluation& evaluation, const Type& format) {
  std::size_t formula_width = 0;
  std::size_t value_width = 0;
  for (const Evaluation::Step& step : evaluation.steps) {
    formula_width = std::max(formula_width, printable(step.formula).size());
    value_width = std::max(value_width, testbench::show_value(step.type, step.answer.value).size());
  }
  std::string text;
  int number = 0;
  for (const auto& [formula, type, answer, error] : evaluation.steps) {
    std::string remark = answer.flags == ieee754::flag::none ? "exact" : testbench::flag_list(answer.flags);
    if (!error.amount.empty()) remark += fmt::format(", error {} ({} ulp)", error.amount, error.ulps);
    text += fmt::format("t{:<2} = {:<{}}  {} {:<{}}  {}\n", ++number, printable(formula), formula_width, name_of(type),
                        testbench::show_value(type, answer.value), value_width, remark);
  }
  return text + describe_value("result", format, evaluation.answer.value) +
         fmt::format("flags   {}\n", testbench::flag_list(evaluation.answer.flags));
}

}  // namespace fpusim::analysis

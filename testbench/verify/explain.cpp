#include "testbench/verify/explain.hpp"

#include <fmt/core.h>

#include <cmath>

#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace flag = ieee754::flag;
using ieee754::Environment;
using ieee754::Function;
using ieee754::Operation;
using enum Category;

std::string declare(std::string_view line) {
  return fmt::format("If that is meant, put {} under [departures].", line);
}

constexpr std::string_view sticky_advice =
    "Look for bits that are shifted out or cut off before they reach the sticky bit.";

class Mismatch {
 public:
  Mismatch(const Judge& judge, const Step& step, const Response& response)
      : judge_(judge),
        step_(step),
        response_(response),
        type_(judge.capability().operation.result_type()),
        operands_(judge.operands_of(step)),
        expected_(judge.expected(step)),
        value_(judge.value_of(response)),
        due_(judge.category_of_result(expected_.value)),
        given_(judge.category_of_result(value_)) {}

  Kind kind() const {
    const bool value_right = judge_.accepts_value(step_, response_, expected_);
    if (value_right && judge_.wrong_flags(response_.flags, expected_.flags) == 0) return wrapping();
    if (step_.unboxed != 0) {
      return {"wrong result for an operand that is not NaN-boxed",
              "It should be read as the canonical NaN. " + declare("unchecked_boxes = true")};
    }
    if (value_right) return flags();
    if (auto kind = flushing()) return *kind;
    if (is_integer(type_)) return integer();
    if (due_ == other) return {"wrong answer" + operand_circumstance().value_or("")};
    return number();
  }

 private:
  bool raised(Flags flags) const { return (expected_.flags & flags) != 0; }

  bool has_operand(Category category) const {
    for (std::size_t i = 0; i < judge_.wiring().operands.size(); ++i) {
      if (judge_.category_of_operand(i, operands_[i]) == category) return true;
    }
    return false;
  }

  template <class Change>
  ieee754::Result<AnyBits> expected_if(Change change) const {
    Environment env = judge_.environment_of(step_);
    change(env);
    return judge_.expected(step_, env);
  }

  AnyBits rounded(Rounding mode) const {
    return expected_if([&](Environment& env) { env.rounding = mode; }).value;
  }

  // How far the exact result is from the number nearer zero to the one further away, from 0 to 1. NaN if unknown.
  double fraction() const {
    const Operation& operation = judge_.capability().operation;
    const Function function = operation.function();
    if (function != Function::to_integer && function != Function::round_to_integral) {
      return -judge_.ulps(step_, rounded(Rounding::toward_zero));
    }
    const std::string format = name_of(operation.operand_types()[0]);
    const auto apply = [&](const std::string& name, const ieee754::Operands& operands, Rounding mode) {
      const auto step = Operation::parse(format + name);
      return step ? step->evaluate(operands, {.rounding = mode}).value : AnyBits{};
    };
    const AnyBits whole = apply("_roundToInt", operands_, Rounding::toward_zero);
    const AnyBits rest = apply("_to_f64", {apply("_sub", {operands_[0], whole}, Rounding::odd)}, Rounding::odd);
    return std::abs(std::bit_cast<double>(static_cast<std::uint64_t>(rest)));
  }

  std::optional<std::string> operand_circumstance() const {
    if (has_operand(signaling_nan)) return " with a signalling NaN operand";
    if (has_operand(quiet_nan)) return " with a quiet NaN operand";
    if (has_operand(infinite)) return " with an infinite operand";
    if (has_operand(zero)) return " with a zero operand";
    return std::nullopt;
  }

  std::string circumstance() const {
    if (auto special = operand_circumstance()) return *special;
    if (raised(flag::invalid)) return " when the operation is invalid";
    if (raised(flag::overflow)) return " when the result overflows";
    if (due_ == zero) return raised(flag::inexact) ? " when the result underflows to zero" : " when the result is zero";
    if (due_ == subnormal) {
      return raised(flag::inexact) ? " when the result is subnormal" : " when the result is an exact subnormal";
    }
    if (due_ == normal && judge_.category_of_result(rounded(Rounding::toward_zero)) != normal) {
      return " when the result rounds up to the smallest normal";
    }
    if (due_ == normal && raised(flag::inexact) && is_next_to_infinity()) {
      return " when the result rounds down to the largest finite number";
    }
    return has_operand(subnormal) ? " with a subnormal operand" : "";
  }

  bool is_next_to_infinity() const {
    const bool negative = (expected_.value & sign_bit(type_)) != AnyBits{};
    return judge_.category_of_result(rounded(negative ? Rounding::down : Rounding::up)) == infinite;
  }

  // The number and the flags are right.
  Kind wrapping() const {
    if (!judge_.accepts_upper_bits(response_)) {
      return {is_integer(type_) ? "the result is not sign-extended" : "the result is not NaN-boxed"};
    }
    const bool late = static_cast<int>(response_.latency) > judge_.wiring().latency;
    return {fmt::format("the result comes {} than the declared latency", late ? "later" : "sooner")};
  }

  Kind flags() const {
    const Flags wrong = judge_.wrong_flags(response_.flags, expected_.flags);
    std::vector<std::string> parts;
    if (const Flags missing = wrong & expected_.flags) {
      parts.push_back(joined(flag_words(missing), " and ") + " missing");
    }
    if (const Flags extra = wrong & response_.flags) {
      parts.push_back(joined(flag_words(extra), " and ") + " raised wrongly");
    }
    const std::string what = joined(parts, ", ");
    if (wrong == flag::inexact && raised(flag::inexact) && fraction() > 0 && fraction() < 0.25) {
      return {what + " when only sticky bits are dropped", std::string(sticky_advice)};
    }
    if (wrong == flag::inexact && !raised(flag::inexact) && due_ == normal && fraction() == 0) {
      return {what + " when the result is exact"};
    }
    Kind kind{what + circumstance()};
    for (const bool before : {true, false}) {
      const auto other = expected_if([&](Environment& env) {
        env.tininess = before ? ieee754::Tininess::before_rounding : ieee754::Tininess::after_rounding;
      });
      if (judge_.wrong_flags(response_.flags, other.flags) != 0) continue;
      kind.title += fmt::format(", as if tininess were detected {} rounding", before ? "before" : "after");
      kind.advice = declare(before ? "tininess = \"before\"" : "tininess = \"after\"");
    }
    return kind;
  }

  std::optional<Kind> flushing() const {
    const auto explains = [&](bool Environment::*key) {
      const auto other = expected_if([&](Environment& env) { env.*key = true; });
      return judge_.accepts_value(step_, response_, other);
    };
    // A unit that is merely one bit off can also give zero for the smallest subnormal.
    if (due_ != other && std::abs(judge_.ulps(step_, value_)) <= 1) return std::nullopt;
    if (explains(&Environment::flush_to_zero)) {
      return Kind{"zero in place of a tiny result", declare("flush_to_zero = true")};
    }
    if (explains(&Environment::denormals_are_zero)) {
      return Kind{"wrong result, as if a subnormal operand were zero", declare("denormals_are_zero = true")};
    }
    return std::nullopt;
  }

  // The result is the other neighbour of the exact one.
  std::optional<Kind> misrounding() const {
    if (value_ != rounded(Rounding::down) && value_ != rounded(Rounding::up)) return std::nullopt;
    const std::string where = due_ == subnormal || given_ == subnormal ? ", in the subnormal range" : "";
    const double rest = fraction();
    if (rest == 0.5) return Kind{"an exact tie is rounded the wrong way" + where};
    const bool nearest = step_.rounding == Rounding::nearest_even || step_.rounding == Rounding::nearest_away;
    const double beyond = nearest ? rest - 0.5 : rest;
    if (beyond > 0 && beyond < 0.25 && value_ == rounded(Rounding::toward_zero)) {
      return Kind{"not rounded away from zero when only sticky bits call for it" + where, std::string(sticky_advice)};
    }
    return Kind{"rounded the wrong way" + where};
  }

  Kind integer() const {
    if (raised(flag::invalid)) {
      const bool nan = has_operand(quiet_nan) || has_operand(signaling_nan);
      return {nan ? "wrong integer for a NaN" : "wrong integer for an operand that is out of range",
              "The standard leaves it open: choose a profile, or put any_invalid_integer = true under [departures]."};
    }
    return misrounding().value_or(Kind{"wrong integer" + operand_circumstance().value_or("")});
  }

  bool is_same_decimal() const {
    const auto equal = type_.is_decimal() ? Operation::parse(name_of(type_) + "_eq") : std::nullopt;
    return equal && equal->evaluate({value_, expected_.value}, {}).value != AnyBits{};
  }

  Kind number() const {
    if (is_nan(due_) && given_ == signaling_nan) return {"a signalling NaN as the result", declare("any_nan = true")};
    if (is_nan(due_) && is_nan(given_)) {
      return {"a NaN with another sign or payload",
              "The standard leaves them open: choose a profile, or put any_nan = true under [departures]."};
    }
    if (is_nan(due_)) return {"a number in place of a NaN" + circumstance()};
    if (is_nan(given_)) return {"a NaN in place of a number" + circumstance()};
    if ((value_ ^ expected_.value) == sign_bit(type_)) {
      return due_ == zero ? Kind{"a zero of the wrong sign", declare("any_zero_sign = true")}
                          : Kind{"wrong sign" + circumstance()};
    }
    if (raised(flag::overflow)) {
      if (given_ == infinite) return {"infinity where overflow should give the largest finite number"};
      return {due_ == infinite ? "a finite number where overflow should give infinity" : "wrong result on overflow"};
    }
    if (given_ == infinite) return {"infinity in place of a finite result" + operand_circumstance().value_or("")};
    if (const auto& tolerance = judge_.capability().departures.ulps; tolerance && due_ != infinite) {
      return {fmt::format("an error of more than {:g} ulp{}", *tolerance, circumstance())};
    }
    if (is_same_decimal()) return {"the right number with another quantum or encoding"};
    if (auto kind = misrounding()) return *kind;
    const double distance = std::abs(judge_.ulps(step_, value_));
    if (distance == 0) return {"the right number in another encoding"};
    return {(distance <= 2 ? "wrong by an ulp or two" : "wrong result") + circumstance()};
  }

  const Judge& judge_;
  const Step& step_;
  const Response& response_;
  const ieee754::Type& type_;
  ieee754::Operands operands_;
  ieee754::Result<AnyBits> expected_;
  AnyBits value_;
  Category due_;
  Category given_;
};

}  // namespace

Kind explain(const Judge& judge, const Step& step, const Response& response) {
  return Mismatch(judge, step, response).kind();
}

}  // namespace fpusim::testbench::verify

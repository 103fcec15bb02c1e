#include "testbench/verify/judge.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/error.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace flag = ieee754::flag;
using ieee754::Operation;
using ieee754::Type;

// What RISC-V reads in place of an operand whose box is broken: the result of any invalid operation.
AnyBits canonical_nan(const Type& type) {
  const auto divide = Operation::parse(name_of(type) + "_div");
  return divide ? divide->evaluate({}, {}).value : AnyBits{};
}

}  // namespace

Classifier::Classifier(const Type& type) : classify_(Operation::parse(name_of(type) + "_class")) {}

Category Classifier::operator()(const AnyBits& value) const {
  using enum Category;
  constexpr Category by_class[] = {infinite,  normal, subnormal, zero,          zero,
                                   subnormal, normal, infinite,  signaling_nan, quiet_nan};
  return classify_ ? by_class[static_cast<int>(classify_->evaluate({value}, {}).value)] : other;
}

Judge::Judge(const Description& description, const Wiring& wiring, int operation)
    : capability_(description.capabilities[operation]),
      wiring_(wiring.operations[operation]),
      result_category_(capability_.operation.result_type()),
      exact_(ExactResult::of(capability_.operation)),
      value_mask_(mask_of(result_width(capability_.operation))),
      judged_flags_(wiring_.visible_flags & ~capability_.departures.ignored_flags),
      negates_(capability_.negated != std::array<bool, 3>{}) {
  for (const Type& type : capability_.operation.operand_types()) operand_categories_.emplace_back(type);
  const Type& type = capability_.operation.result_type();
  if (is_integer(type) ? description.sign_extension
                       : description.nan_boxing && result_category_({}) != Category::other) {
    upper_mask_ = mask_of(wiring_.result.width()) ^ value_mask_;
    checks_upper_bits_ = upper_mask_ != AnyBits{};
  }
  if (capability_.departures.ulps && !exact_) {
    throw InputError(
        fmt::format("{}: the error of {} cannot be measured in ulps; give ulps only in the operations "
                    "that round to a binary format",
                    capability_.place, capability_.name));
  }
  // Whether an approximation was inexact, tiny or too large is not a question about the exact result.
  if (capability_.departures.ulps) judged_flags_ &= flag::invalid | flag::divide_by_zero;
}

ieee754::Operands Judge::operands_of(const Step& step) const {
  ieee754::Operands operands = step.operands;
  if (!negates_ && step.unboxed == 0) return operands;
  const auto types = capability_.operation.operand_types();
  for (std::size_t i = 0; i < types.size(); ++i) {
    if (wiring_.operands[i].boxed && (step.unboxed >> i & 1) != 0) operands[i] = canonical_nan(types[i]);
    if (!capability_.negated[i]) continue;
    const bool keeps_nan_sign = capability_.departures.environment.profile == ieee754::Profile::x86;
    if (!keeps_nan_sign || !is_nan(category_of_operand(i, operands[i]))) operands[i] = operands[i] ^ sign_bit(types[i]);
  }
  return operands;
}

ieee754::Environment Judge::environment_of(const Step& step) const {
  ieee754::Environment env = capability_.departures.environment;
  env.rounding = step.rounding;
  return env;
}

ieee754::Result<AnyBits> Judge::expected(const Step& step, const ieee754::Environment& env) const {
  const Operation& operation = capability_.operation;
  auto result = negates_ || step.unboxed != 0 ? operation.evaluate(operands_of(step), env, capability_.exact)
                                              : operation.evaluate(step.operands, env, capability_.exact);
  if (operation.result_type().kind == Type::Kind::value_class) result.value = 1U << static_cast<int>(result.value);
  return result;
}

double Judge::ulps(const Step& step, const AnyBits& value) const {
  return exact_ ? exact_->ulps(operands_of(step), environment_of(step), value) : std::nan("");
}

bool Judge::accepts(const Step& step, const Response& response) const {
  const auto result = expected(step);
  return wrong_flags(response.flags, result.flags) == 0 && accepts_value(step, response, result) &&
         accepts_upper_bits(response) && accepts_latency(response);
}

bool Judge::accepts_value(const Step& step, const Response& response, const ieee754::Result<AnyBits>& expected) const {
  const AnyBits value = value_of(response);
  if (value == expected.value) return true;
  const Departures& departures = capability_.departures;
  const Category given = category_of_result(value);
  const Category due = category_of_result(expected.value);
  if (departures.any_nan && is_nan(given) && is_nan(due)) return true;
  if (departures.any_zero_sign && given == Category::zero && due == Category::zero) return true;
  if (departures.any_invalid_integer && is_integer(capability_.operation.result_type()) &&
      (expected.flags & flag::invalid) != 0) {
    return true;
  }
  if (given == Category::zero && due == Category::zero) return false;  // no distance apart, yet the sign is wrong
  return departures.ulps && std::abs(ulps(step, value)) <= *departures.ulps;
}

AnyBits Judge::upper_bits_for(const AnyBits& value) const {
  const Type& type = capability_.operation.result_type();
  return !is_integer(type) || ieee754::is_odd(value >> (type.width - 1)) ? upper_mask_ : AnyBits{};
}

bool Judge::accepts_upper_bits(const Response& response) const {
  return !checks_upper_bits_ || (response.value & upper_mask_) == upper_bits_for(response.value);
}

bool Judge::accepts_latency(const Response& response) const {
  return !response.unhindered || !wiring_.latency || static_cast<int>(response.latency) == *wiring_.latency;
}

}  // namespace fpusim::testbench::verify

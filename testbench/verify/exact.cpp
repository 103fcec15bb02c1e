#include "testbench/verify/exact.hpp"

#include <bit>
#include <cmath>

#include "ieee754/recommended/elementary/elementary.hpp"

namespace fpusim::testbench::verify {
namespace {

using ieee754::AnyBits;
using ieee754::Function;
using ieee754::Operation;

constexpr int extra_precision = 32;
constexpr int extra_exponent_width = 2;

enum Stage { compute, widen_result, subtract, scale, to_double };

bool rounds(Function function) {
  switch (function) {
    case Function::remainder:
    case Function::round_to_integral:
    case Function::next_up:
    case Function::next_down:
    case Function::log_b:
    case Function::copy:
    case Function::negate:
    case Function::abs:
    case Function::copy_sign:
    case Function::get_payload:
    case Function::set_payload:
    case Function::set_payload_signaling:
    case Function::augmented:
    case Function::select: return false;
    default: return true;
  }
}

}  // namespace

std::optional<ExactResult> ExactResult::of(const Operation& operation) {
  if (!operation.result_type().is_floating() || !rounds(operation.function())) return std::nullopt;
  ExactResult exact;
  exact.format_ = operation.result_type().format;
  // The wide format also holds a distance in ulps, so it has at least binary64's range.
  ieee754::Format& wide = exact.wide_ = {std::max(exact.format_.exponent_width, 11), exact.format_.precision};
  for (const ieee754::Type& type : operation.operand_types()) {
    if (!type.is_floating()) continue;
    wide.exponent_width = std::max(wide.exponent_width, type.format.exponent_width);
    wide.precision = std::max(wide.precision, type.format.precision);
  }
  wide.exponent_width += extra_exponent_width;
  wide.precision += extra_precision;
  if (!ieee754::is_supported(wide)) return std::nullopt;

  const std::string name = ieee754::name_of(wide);
  const auto widening = [&](const ieee754::Type& type) { return Operation::parse(name_of(type) + "_to_" + name); };
  for (const ieee754::Type& type : operation.operand_types()) {
    exact.widen_operand_.push_back(type.is_floating() ? widening(type) : std::nullopt);
  }
  std::optional<Operation> computation = ieee754::elementary::parse(name + "_" + std::string(operation.info().name));
  if (operation.function() == Function::convert || operation.function() == Function::from_integer) {
    computation = widening(operation.operand_types()[0]);
    exact.widen_operand_[0].reset();
  }
  for (const auto& step : {computation, widening(operation.result_type()), Operation::parse(name + "_sub"),
                           Operation::parse(name + "_scaleB"), Operation::parse(name + "_to_f64")}) {
    if (!step) return std::nullopt;
    exact.steps_.push_back(*step);
  }
  return exact;
}

double ExactResult::ulps(const ieee754::Operands& operands, const ieee754::Environment& env,
                         const AnyBits& value) const {
  // Rounding to odd keeps, through every step, the fact that something was dropped.
  const ieee754::Environment odd{.rounding = ieee754::Rounding::odd};
  ieee754::Environment reading = odd;
  reading.denormals_are_zero = env.denormals_are_zero;
  ieee754::Operands wide = operands;
  for (std::size_t i = 0; i < widen_operand_.size(); ++i) {
    if (const auto& widen = widen_operand_[i]) wide[i] = widen->evaluate({operands[i]}, reading).value;
  }
  const AnyBits exact = steps_[compute].evaluate(wide, reading).value;
  const AnyBits given = steps_[widen_result].evaluate({value}, odd).value;
  const auto exponent_field = [&](const AnyBits& bits) {
    return static_cast<int>(bits >> wide_.exponent_position()) & wide_.top_exponent_field();
  };
  if (std::max(exponent_field(exact), exponent_field(given)) == wide_.top_exponent_field()) return std::nan("");

  const int last_place =
      std::max(exponent_field(exact) - wide_.bias(), format_.min_exponent()) - format_.fraction_width();
  const AnyBits difference = steps_[subtract].evaluate({given, exact}, odd).value;
  const AnyBits scaled =
      steps_[scale].evaluate({difference, AnyBits(static_cast<std::uint32_t>(-last_place))}, odd).value;
  const auto distance =
      std::bit_cast<double>(static_cast<std::uint64_t>(steps_[to_double].evaluate({scaled}, odd).value));
  return ieee754::is_odd(exact >> (wide_.width() - 1)) ? -distance : distance;
}

}  // namespace fpusim::testbench::verify

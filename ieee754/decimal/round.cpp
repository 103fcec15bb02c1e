#include "ieee754/decimal/round.hpp"

namespace fpusim::ieee754::decimal {
namespace {

constexpr Number default_nan{0, 0, false, Kind::quiet_nan};

}  // namespace

Result<Uint128> round(const Format& format, const Unrounded<Uint128>& x, Rounding rounding) {
  const auto [number, flags] = round_number(format, x, rounding);
  return {encode(format, number), flags};
}

Result<Uint128> pack(const Format& format, const Number& x, const Environment& env) {
  if (x.is_finite()) return round(format, exactly(x), env.rounding);
  return x.is_nan() ? propagate_nan(format, {x}, env) : Result<Uint128>{encode(format, x)};
}

Result<Uint128> propagate_nan(const Format& format, std::initializer_list<Number> operands, const Environment& env) {
  Number nan = default_nan;
  if (!env.default_nan) {
    const Number& first = *std::find_if(operands.begin(), operands.end(), [](const Number& x) { return x.is_nan(); });
    nan.coefficient = first.coefficient % powers_of_ten<Uint128>[format.precision() - 1];
    nan.negative = first.negative;
  }
  const bool signals = std::any_of(operands.begin(), operands.end(), [](const Number& x) { return x.signals(); });
  return {encode(format, nan), core::invalid_if(signals)};
}

Result<Uint128> invalid_operation(const Format& format) {
  return {encode(format, default_nan), flag::invalid};
}

}  // namespace fpusim::ieee754::decimal

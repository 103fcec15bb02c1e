#include "ieee754/decimal/operations.hpp"

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/evaluate.hpp"

namespace fpusim::ieee754::decimal {
namespace {

constexpr auto table = std::to_array<FunctionInfo>({
    {"quantize", Function::quantize, "f:ff"},
    {"quantum", Function::quantum, "f:f"},
    {"sameQuantum", Function::same_quantum, "b:ff"},
    {"reencode", Function::reencode, "e:f"},
});

Result<AnyBits> evaluate_conversion(const Type& to, const Type& from, const AnyBits& a, const Environment& env,
                                    bool exact) {
  const auto narrow = static_cast<Uint128>(a);
  if (to.is_floating()) return convert(to.format, from.decimal_format, narrow, env);
  if (from.is_floating()) return widen(convert(to.decimal_format, from.format, a, env));
  if (from.is_decimal() && to.is_decimal()) return widen(convert(to.decimal_format, from.decimal_format, narrow, env));
  return with_integer(to.is_decimal() ? from : to, [&]<class Integer>(Integer) {
    return to.is_decimal() ? widen(from_integer(to.decimal_format, static_cast<Integer>(a), env))
                           : widen(to_integer<Integer>(from.decimal_format, narrow, exact, env));
  });
}

Result<AnyBits> evaluate_arithmetic(const Operation& operation, const Operands& operands, const Environment& env) {
  const Type& result = operation.result_type();
  const std::span<const Type> types = operation.operand_types();
  const auto is_bid64 = [](const Type& type) { return type.decimal_format == decimal64; };
  if (is_bid64(result) && std::all_of(types.begin(), types.end(), is_bid64)) {
    const auto operand = [&](int index) { return static_cast<std::uint64_t>(operands[index]); };
    return with_arithmetic(operation.function(), [&]<Arithmetic Op>() {
      return widen(compute_bid64<Op>(operand(0), operand(1), operand(2), env));
    });
  }
  return widen(compute(static_cast<Arithmetic>(operation.function()), result.decimal_format,
                       read_numbers(operation, operands), env));
}

}  // namespace

std::span<const FunctionInfo> functions() {
  return table;
}

std::array<Number, 3> read_numbers(const Operation& operation, const Operands& operands) {
  std::array<Number, 3> numbers;
  for (std::size_t index = 0; const Type& type : operation.operand_types()) {
    if (type.is_decimal()) numbers[index] = unpack(type.decimal_format, static_cast<Uint128>(operands[index]));
    ++index;
  }
  return numbers;
}

Result<AnyBits> evaluate(const Operation& operation, const Operands& operands, const Environment& env, bool exact) {
  const FunctionInfo& info = operation.info();
  const Type& from = operation.operand_types()[0];
  const Format& f = from.decimal_format;
  const auto a = static_cast<Uint128>(read_operand<AnyBits>(operation, operands, 0));
  const auto b = read_operand<Uint128>(operation, operands, 1);
  switch (info.function) {
    case Function::remainder: return widen(remainder(f, a, b, env));
    case Function::round_to_integral: return widen(round_to_integral(f, a, exact, env));
    case Function::convert:
    case Function::from_integer:
    case Function::to_integer:
    case Function::to_integer_toward_zero: {
      Environment mode = env;
      if (info.function == Function::to_integer_toward_zero) mode.rounding = Rounding::toward_zero;
      return evaluate_conversion(operation.result_type(), from, operands[0], mode, exact);
    }
    case Function::next_up:
    case Function::next_down: return widen(next(f, a, info.function == Function::next_down, env));
    case Function::scale_b: return widen(scale_b(f, a, static_cast<std::int32_t>(b), env));
    case Function::log_b: return widen(log_b(f, a, env));
    case Function::copy: return quietly(a);
    case Function::negate: return quietly(negate(f, a));
    case Function::abs: return quietly(abs(f, a));
    case Function::copy_sign: return quietly(copy_sign(f, a, b));
    case Function::compare: {
      const std::array<Number, 3> numbers = read_numbers(operation, operands);
      return widen(compare(numbers[0], numbers[1], info.predicate));
    }
    case Function::select: return widen(select(f, a, b, info.selection, env));
    case Function::classify: return quietly(classify(f, a));
    case Function::is_in_class: return quietly(is_odd(info.classes >> static_cast<int>(classify(f, a))));
    case Function::is_sign_minus: return quietly(a != abs(f, a));
    case Function::is_canonical: return quietly(is_canonical(f, a));
    case Function::total_order: return quietly(total_order(f, a, b));
    case Function::total_order_magnitude: return quietly(total_order(f, abs(f, a), abs(f, b)));
    case Function::quantize: return widen(quantize(f, a, b, env));
    case Function::quantum: return widen(quantum(f, a, env));
    case Function::same_quantum: return quietly(same_quantum(f, a, b));
    case Function::reencode: return quietly(reencode(f, a));
    case Function::get_payload: return quietly(get_payload(f, a));
    case Function::set_payload: return quietly(set_payload(f, a, false));
    case Function::set_payload_signaling: return quietly(set_payload(f, a, true));
    default: return evaluate_arithmetic(operation, operands, env);
  }
}

}  // namespace fpusim::ieee754::decimal

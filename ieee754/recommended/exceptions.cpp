#include "ieee754/recommended/exceptions.hpp"

#include <stdexcept>
#include <utility>

#include "ieee754/convert.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/decimal/operations.hpp"
#include "ieee754/decimal/round.hpp"
#include "ieee754/evaluate.hpp"
#include "ieee754/recommended/any_format.hpp"

namespace fpusim::ieee754::recommended {
namespace {

bool is_subnormal(const Type& type, const AnyBits& bits) {
  const Class found = type.is_decimal() ? decimal::classify(type.decimal_format, static_cast<Uint128>(bits))
                                        : classify(Dynamic<AnyBits>{type.format}, bits);
  return found == Class::negative_subnormal || found == Class::positive_subnormal;
}

bool sign_of(const Type& type, const AnyBits& bits) {
  return is_odd(bits >> (type.width - 1));
}

AnyBits with_sign(const Type& type, const AnyBits& bits, bool negative) {
  return (bits & low_bits<AnyBits>(type.width - 1)) | AnyBits(negative) << (type.width - 1);
}

// Those that round to the format's precision, and so may find their result tiny.
bool may_underflow(Function function) {
  return function <= Function::remainder || function == Function::convert || function == Function::scale_b ||
         function == Function::augmented || function == Function::elementary;
}

// Scales the operands so that the exact result, and a decimal one's preferred exponent, move by `shift` places.
template <class AnyNumber>
void shift_exponents(const Operation& operation, const Operands& operands, int shift, std::array<AnyNumber, 3>& x) {
  const Function function = operation.function();
  if (function == Function::scale_b) {
    shift += std::clamp(static_cast<std::int32_t>(operands[1]), -beyond_any_range, beyond_any_range);
  }
  x[0].exponent += function == Function::square_root ? 2 * shift : shift;
  if (function <= Function::subtract) x[1].exponent += shift;
  x[2].exponent += shift;
}

Result<AnyBits> shifted_decimal(const Operation& operation, const Operands& operands, const Environment& env,
                                int shift) {
  const decimal::Format& format = operation.result_type().decimal_format;
  std::array<decimal::Number, 3> x = decimal::read_numbers(operation, operands);
  // A remainder is exact, so it may as well be scaled afterwards.
  if (operation.function() == Function::remainder) {
    x[0] = unpack(format, static_cast<Uint128>(operation.evaluate(operands, env).value));
  }
  shift_exponents(operation, operands, shift, x);
  if (operation.function() > Function::multiply_add) return widen(pack(format, x[0], env));
  return widen(compute(static_cast<Arithmetic>(operation.function()), format, x, env));
}

Number read_binary(const Type& type, const AnyBits& bits, const Environment& env) {
  if (type.is_floating()) return unpack(type.format, bits, env);
  const auto in_binary128 = [&]<class Integer>(Integer) {
    return widen(from_integer(binary128, static_cast<Integer>(bits), env));
  };
  return unpack(binary128, with_integer(type, in_binary128).value, env);
}

Result<AnyBits> shifted_binary(const Operation& operation, const Operands& operands, Environment env, int shift) {
  const Format& format = operation.result_type().format;
  env.flush_to_zero = false;
  std::array<Number, 3> x;
  for (std::size_t i = 0; i < operation.operand_types().size(); ++i) {
    x[i] = read_binary(operation.operand_types()[i], operands[i], env);
  }
  if (operation.function() == Function::remainder) x[0] = unpack(format, operation.evaluate(operands, env).value, {});
  shift_exponents(operation, operands, shift, x);
  if (operation.function() > Function::multiply_add) return pack(format, x[0], env);
  return compute(static_cast<Arithmetic>(operation.function()), format, x, env);
}

AnyBits abrupt_result(const Type& type, bool negative, Rounding rounding) {
  const bool away = core::rounds_away(rounding, negative, false, 1);
  if (!type.is_decimal()) {
    return pack(type.format, away ? Number{one.significand, type.format.min_exponent(), negative} : zero(negative), {})
        .value;
  }
  const decimal::Format& format = type.decimal_format;
  return encode(format, {decimal::append_zeros(Uint128{away}, format.precision() - 1), format.min_quantum(), negative});
}

bool is_nan(const Type& type, const AnyBits& bits) {
  return type.is_decimal() ? unpack(type.decimal_format, static_cast<Uint128>(bits)).is_nan()
                           : unpack(type.format, bits, {}).is_nan();
}

AnyBits substituted(const Operation& operation, const Operands& operands, const AnyBits& value, bool by_xor) {
  const Type& type = operation.result_type();
  if (!by_xor || (operation.function() != Function::multiply && operation.function() != Function::divide)) {
    return value & (~AnyBits(0) >> (bits_in<AnyBits> - type.width));
  }
  const std::span<const Type> types = operation.operand_types();
  return with_sign(type, value,
                   !is_nan(type, value) && sign_of(types[0], operands[0]) != sign_of(types[1], operands[1]));
}

}  // namespace

Flags signaled_exceptions(const Operation& operation, const Result<AnyBits>& default_result) {
  const bool exact_and_tiny = default_result.flags == flag::none && may_underflow(operation.function()) &&
                              is_subnormal(operation.result_type(), default_result.value);
  return exact_and_tiny ? flag::underflow : default_result.flags;
}

int wrap_distance(const Type& type) {
  return 3 * (type.is_decimal() ? type.decimal_format.max_exponent() : type.format.bias() + 1) / 2;
}

std::optional<Result<AnyBits>> wrapped_result(const Operation& operation, const Operands& operands,
                                              const Environment& env, Flags cause) {
  const Type& type = operation.result_type();
  const Function function = operation.function();
  const bool covered = function <= Function::remainder || function == Function::convert ||
                       function == Function::from_integer || function == Function::scale_b;
  if (!covered || type.is_decimal() != operation.operand_types()[0].is_decimal()) return std::nullopt;
  const int shift = cause == flag::overflow ? -wrap_distance(type) : wrap_distance(type);
  const Result<AnyBits> result = type.is_decimal() ? shifted_decimal(operation, operands, env, shift)
                                                   : shifted_binary(operation, operands, env, shift);
  if (result.flags > flag::inexact || is_subnormal(type, result.value)) return std::nullopt;
  return result;
}

Result<AnyBits> evaluate_with_traps(const Operation& operation, const Operands& operands, const Environment& env,
                                    Flags enabled, bool exact) {
  const Result<AnyBits> result = operation.evaluate(operands, env, exact);
  const Flags cause = signaled_exceptions(operation, result) & enabled & (flag::overflow | flag::underflow);
  if (cause == flag::none) return result;
  const Result<AnyBits> given = wrapped_result(operation, operands, env, cause).value_or(result);
  return {given.value, static_cast<Flags>(given.flags | cause)};
}

void HandlingEnvironment::set(Flags exceptions, const Attribute& attribute) {
  for (std::size_t index = 0; index < attributes_.size(); ++index) {
    if (is_odd(exceptions >> index)) attributes_[index] = attribute;
  }
}

void HandlingEnvironment::handle(Flags exceptions, Handling handling, const AnyBits& substitute) {
  if (handling >= Handling::trap) throw std::invalid_argument("a trap needs a handler");
  if (handling == Handling::abrupt_underflow && exceptions != flag::underflow) {
    throw std::invalid_argument("only underflow can be abrupt");
  }
  set(exceptions, {handling, substitute, nullptr});
}

void HandlingEnvironment::trap(Flags exceptions, const Handler& handler) {
  if (!handler) throw std::invalid_argument("a trap needs a handler");
  set(exceptions, {Handling::trap, 0, handler});
}

Result<AnyBits> HandlingEnvironment::evaluate(const Operation& operation, const Operands& operands, bool exact) {
  const Result<AnyBits> by_default = operation.evaluate(operands, *this, exact);
  Result<AnyBits> result = by_default;
  Flags signaled = signaled_exceptions(operation, by_default);
  bool replaced = false;
  const auto set_inexact = [&](Flags inexact) {
    signaled = (signaled & ~flag::inexact) | inexact;
    result.flags = (result.flags & ~flag::inexact) | inexact;
  };
  for (Flags cause = flag::invalid; cause != flag::none; cause >>= 1) {
    if ((signaled & cause) == 0) continue;
    const Attribute& attribute = attributes_[std::countr_zero(cause)];
    const auto describe = [&](std::optional<AnyBits> wrapped = std::nullopt) {
      return Exception{operation.name(), operands, cause, signaled, by_default.value, wrapped};
    };
    switch (attribute.handling) {
      case Handling::by_default: break;
      case Handling::raise_no_flag: result.flags &= ~cause; break;
      case Handling::record:
        if ((result.flags & cause) != 0) records.push_back(describe());
        break;
      case Handling::substitute:
      case Handling::substitute_xor:
        if (std::exchange(replaced, true)) break;
        result.value =
            substituted(operation, operands, attribute.substitute, attribute.handling == Handling::substitute_xor);
        break;
      case Handling::abrupt_underflow:
        replaced = true;
        result.value = abrupt_result(operation.result_type(), sign_of(operation.result_type(), result.value), rounding);
        result.flags |= flag::underflow;
        set_inexact(flag::inexact);
        break;
      case Handling::trap: {
        result.flags &= ~cause;
        if (std::exchange(replaced, true)) break;
        const bool wraps = cause == flag::overflow || cause == flag::underflow;
        const auto wrapped = wraps ? wrapped_result(operation, operands, *this, cause) : std::nullopt;
        if (wrapped) set_inexact(wrapped->flags);
        // A copy, since the handler may set another.
        const Handler handler = attribute.handler;
        const AnyBits given = handler(describe(wrapped ? std::optional(wrapped->value) : std::nullopt));
        result.value = substituted(operation, operands, given, false);
        break;
      }
    }
  }
  return result;
}

}  // namespace fpusim::ieee754::recommended

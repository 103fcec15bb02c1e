// What the binary and the decimal evaluators of an Operation share.
#pragma once

#include "ieee754/operation.hpp"

namespace fpusim::ieee754 {

template <class Value>
Result<AnyBits> widen(const Result<Value>& result) {
  if constexpr (std::is_class_v<Value>) {
    return {AnyBits(result.value), result.flags};
  } else {
    return {AnyBits(static_cast<Unsigned<bits_in<Value>>>(result.value)), result.flags};
  }
}

template <class Value>
Result<AnyBits> quietly(const Value& value) {
  return widen(Result<Value>{value});
}

// Calls `visit` with a zero of the C++ type of an integer Type.
template <class Visit>
Result<AnyBits> with_integer(const Type& type, const Visit& visit) {
  if (type.kind == Type::Kind::signed_integer) return type.width == 32 ? visit(std::int32_t{}) : visit(std::int64_t{});
  return type.width == 32 ? visit(std::uint32_t{}) : visit(std::uint64_t{});
}

template <class Word>
Word read_operand(const Operation& operation, const Operands& operands, std::size_t index) {
  const std::span<const Type> types = operation.operand_types();
  if (index >= types.size()) return 0;
  return static_cast<Word>(operands[index]) & (~Word(0) >> (bits_in<Word> - types[index].width));
}

// Calls `visit` with the operation as a template argument.
template <class Visit>
auto with_arithmetic(Function function, const Visit& visit) {
  switch (function) {
    case Function::add: return visit.template operator()<Arithmetic::add>();
    case Function::subtract: return visit.template operator()<Arithmetic::subtract>();
    case Function::multiply: return visit.template operator()<Arithmetic::multiply>();
    case Function::divide: return visit.template operator()<Arithmetic::divide>();
    case Function::square_root: return visit.template operator()<Arithmetic::square_root>();
    default: return visit.template operator()<Arithmetic::multiply_add>();
  }
}

}  // namespace fpusim::ieee754

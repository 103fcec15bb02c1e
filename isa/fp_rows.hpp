// What each FP row of the table computes, as a template that execute_fp and the hart's handlers both inline.
#pragma once

#include <cstddef>
#include <tuple>

#include "ieee754/ieee754.hpp"
#include "isa/boxing.hpp"
#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/table.hpp"

namespace fpusim::isa {

constexpr ieee754::Environment environment_for(unsigned mode, bool flush_subnormals) {
  return {.rounding = static_cast<ieee754::Rounding>(mode),
          .flush_to_zero = flush_subnormals,
          .denormals_are_zero = flush_subnormals};
}

namespace fp {

template <FpFormat format>
using Golden = ieee754::Fixed<ieee754::Format{info(format).exponent_width, info(format).precision}>;

template <IntegerType type>
using Integer =
    std::tuple_element_t<static_cast<int>(type), std::tuple<std::int32_t, std::uint32_t, std::int64_t, std::uint64_t>>;

// For the instructions that neither round nor flush.
inline constexpr ieee754::Environment plain{};

constexpr Value fli_value(int index, FpFormat format) {
  const int fraction_width = info(format).precision - 1;
  const int top_field = (1 << info(format).exponent_width) - 1;
  const auto power = [&](int field) { return static_cast<Value>(field) << fraction_width; };
  if (index == fli_smallest_normal) return power(1);
  if (index == fli_nan) return canonical_nan(format);
  // In binary16 the least two constants are subnormal, and the greatest is infinite.
  const int field = top_field / 2 + fli_constants[index].exponent;
  if (index == fli_infinity || field >= top_field) return power(top_field);
  if (field <= 0) return power(1) >> (1 - field);
  const Value sign = index == fli_minus_one ? power(top_field + 1) : 0;
  return sign | power(field) | static_cast<Value>(fli_constants[index].quarters) << (fraction_width - 2);
}

constexpr ieee754::Selection selection_of(FpOperation operation) {
  switch (operation) {
    case FpOperation::minimum_number: return ieee754::selection::minimum_number;
    case FpOperation::maximum_number: return ieee754::selection::maximum_number;
    case FpOperation::minimum: return ieee754::selection::minimum;
    default: return ieee754::selection::maximum;
  }
}

constexpr ieee754::Predicate predicate_of(FpOperation operation) {
  switch (operation) {
    case FpOperation::equal: return ieee754::predicate::equal;
    case FpOperation::less: return ieee754::predicate::less;
    case FpOperation::less_equal: return ieee754::predicate::less_equal;
    case FpOperation::less_quiet: return ieee754::predicate::less_quiet;
    default: return ieee754::predicate::less_equal_quiet;
  }
}

constexpr bool is_arithmetic(FpOperation operation) {
  return kind_of(operation) >= Kind::fp_add && kind_of(operation) <= Kind::fp_square_root;
}

constexpr ieee754::Arithmetic arithmetic_of(FpOperation operation) {
  switch (operation) {
    case FpOperation::add: return ieee754::Arithmetic::add;
    case FpOperation::subtract: return ieee754::Arithmetic::subtract;
    case FpOperation::multiply: return ieee754::Arithmetic::multiply;
    case FpOperation::divide: return ieee754::Arithmetic::divide;
    case FpOperation::square_root: return ieee754::Arithmetic::square_root;
    default: return ieee754::Arithmetic::multiply_add;
  }
}

// The four multiply-adds are one, but for the signs of the first and the last operand.
template <FpOperation op, class F, class Storage>
constexpr void apply_signs(F f, Storage& a, Storage& c) {
  using enum FpOperation;
  if (op == negated_multiply_subtract || op == negated_multiply_add) a = ieee754::negate(f, a);
  if (op == multiply_subtract || op == negated_multiply_add) c = ieee754::negate(f, c);
}

// An instruction whose operands and result are all of the format F.
template <FpOperation op, class F, class Storage = ieee754::BitsOf<F>>
[[gnu::always_inline]] inline ieee754::Result<Storage> operate(F f, Storage a, Storage b, Storage c,
                                                               const ieee754::Environment& env) {
  using enum FpOperation;
  if constexpr (is_arithmetic(op)) {
    apply_signs<op>(f, a, c);
    return ieee754::compute<arithmetic_of(op)>(f, a, b, c, env);
  } else if constexpr (op == round_to_integral || op == round_to_integral_exact) {
    return ieee754::round_to_integral(f, a, op == round_to_integral_exact, env);
  } else if constexpr (op == sign_copy) {
    return {ieee754::copy_sign(f, a, b)};
  } else if constexpr (op == sign_negate) {
    return {ieee754::copy_sign(f, a, ieee754::negate(f, b))};
  } else if constexpr (op == sign_xor) {
    return {ieee754::copy_sign(f, a, a ^ b)};
  } else {
    return ieee754::select(f, a, b, selection_of(op), plain);
  }
}

struct Inputs {
  Value rs1;
  Value rs2;
  Value rs3;
  int immediate;
  int xlen;
  int flen;
};

template <std::size_t index>
[[gnu::always_inline]] inline ieee754::Result<Value> evaluate(const Inputs& in, const ieee754::Environment& env) {
  using enum FpOperation;
  constexpr Row row = table.rows[index];
  constexpr FpOperation op = row.fp.operation;
  constexpr int width = info(row.format).width();
  using To = Golden<row.format>;
  using From = Golden<row.fp.source_format>;
  using Int = Integer<row.fp.integer>;

  const auto operand = [&](Value image) {
    return static_cast<ieee754::BitsOf<From>>(unbox(image, row.fp.source_format, in.flen));
  };
  const auto to_fp_register = [&](auto value, ieee754::Flags flags = 0) {
    return ieee754::Result<Value>{box(value, row.format, in.flen), flags};
  };
  // Whatever is narrower than the register is sign-extended, even if it is unsigned.
  const auto to_integer_register = [&](auto value, ieee754::Flags flags = 0) {
    const std::uint64_t extended = std::int64_t{integer::as_signed(value)};
    return ieee754::Result<Value>{in.xlen == 32 ? extended & 0xffffffff : extended, flags};
  };

  if constexpr (op == load) {
    return to_fp_register(in.rs2);
  } else if constexpr (op == store) {
    return {low_bits(in.rs2, width)};
  } else if constexpr (op == load_immediate) {
    return to_fp_register(fli_value(in.immediate, row.format));
  } else if constexpr (op == move_from_integer) {
    return to_fp_register(in.rs1);
  } else if constexpr (op == move_pair_from_integer) {
    return to_fp_register(in.rs2 << width / 2 | low_bits(in.rs1, width / 2));
  } else if constexpr (op == move_to_integer) {
    return to_integer_register(static_cast<ieee754::Unsigned<width>>(in.rs1));
  } else if constexpr (op == move_high_to_integer) {
    return to_integer_register(static_cast<std::uint64_t>(in.rs1 >> width / 2));
  } else if constexpr (op == classify) {
    return {1U << static_cast<int>(ieee754::classify(From{}, operand(in.rs1)))};
  } else if constexpr (op == from_float) {
    const auto [value, flags] = ieee754::convert(To{}, From{}, operand(in.rs1), env);
    return to_fp_register(value, flags);
  } else if constexpr (op == from_integer) {
    const auto [value, flags] = ieee754::from_integer(To{}, static_cast<Int>(in.rs1), env);
    return to_fp_register(value, flags);
  } else if constexpr (op == to_integer) {
    const auto [value, flags] = ieee754::to_integer<Int>(From{}, operand(in.rs1), true, env);
    return to_integer_register(value, flags);
  } else if constexpr (op == to_integer_modular) {
    const auto [value, flags] = ieee754::to_int32_modular(From{}, operand(in.rs1), env);
    return to_integer_register(value, flags);
  } else if constexpr (row.has('d')) {
    const auto [value, flags] = ieee754::compare(From{}, operand(in.rs1), operand(in.rs2), predicate_of(op), plain);
    return {value, flags};
  } else {
    const auto [value, flags] = operate<op>(From{}, operand(in.rs1), operand(in.rs2), operand(in.rs3), env);
    return to_fp_register(value, flags);
  }
}

}  // namespace fp
}  // namespace fpusim::isa

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/decimal/unrounded.hpp"

namespace fpusim::ieee754::decimal {
namespace {

// Infinite operands, and finite ones outside the operation's domain. None is a NaN.
std::optional<Result<Uint128>> special_result(Arithmetic operation, const Format& format, const Number& a,
                                              const Number& b, const Number& c) {
  const auto infinite = [&](bool negative, Flags flags = flag::none) {
    return Result<Uint128>{encode(format, infinity<Uint128>(negative)), flags};
  };
  const auto sum_of = [&](const Number& x, const Number& y) -> std::optional<Result<Uint128>> {
    if (x.is_finite() && y.is_finite()) return std::nullopt;
    if (x.kind == y.kind && x.negative != y.negative) return invalid_operation(format);
    return infinite(x.is_infinite() ? x.negative : y.negative);
  };
  const bool signs_differ = a.negative != b.negative;
  switch (operation) {
    case Arithmetic::add: return sum_of(a, b);
    case Arithmetic::subtract: return sum_of(a, {0, 0, !b.negative, b.kind});
    case Arithmetic::multiply:
    case Arithmetic::multiply_add:
      if (a.is_finite() && b.is_finite()) return sum_of({}, c);
      return a.is_zero() || b.is_zero() ? invalid_operation(format) : sum_of(infinity<Uint128>(signs_differ), c);
    case Arithmetic::divide:
      if ((a.is_infinite() && b.is_infinite()) || (a.is_zero() && b.is_zero())) return invalid_operation(format);
      if (a.is_infinite()) return infinite(signs_differ);
      if (b.is_infinite()) return Result<Uint128>{encode(format, {0, format.min_quantum(), signs_differ})};
      if (b.is_zero()) return infinite(signs_differ, flag::divide_by_zero);
      break;
    case Arithmetic::square_root:
      if (a.negative && !a.is_zero()) return invalid_operation(format);
      if (a.is_infinite()) return infinite(false);
      break;
  }
  return std::nullopt;
}

template <Arithmetic Op>
Result<Uint128> compute_numbers(const Format& format, const std::array<Number, 3>& operands, const Environment& env) {
  const Number& a = operands[0];
  const Number b = operand_count(Op) > 1 ? operands[1] : Number{};
  const Number c = operand_count(Op) > 2 ? operands[2] : Number{};
  if (a.is_nan() || b.is_nan() || c.is_nan()) return propagate_nan(format, {a, b, c}, env);
  if (const auto result = special_result(Op, format, a, b, c)) return *result;
  return round(format, compute_unrounded<Op>(exactly(a), exactly(b), exactly(c), env.rounding), env.rounding);
}

[[gnu::noinline]] Result<std::uint64_t> compute_bid64_in_full(Arithmetic operation, std::uint64_t a, std::uint64_t b,
                                                              std::uint64_t c, const Environment& env) {
  const auto [bits, flags] =
      compute(operation, decimal64, {unpack(decimal64, a), unpack(decimal64, b), unpack(decimal64, c)}, env);
  return {low_half(bits), flags};
}

template <Arithmetic Op>
[[gnu::flatten, gnu::noinline]] Result<std::uint64_t> compute_in_one_word(std::uint64_t a, std::uint64_t b,
                                                                          std::uint64_t c, const Environment& env) {
  bool ordinary = true;
  const auto operand = [&](int index, std::uint64_t bits) -> Unrounded<std::uint64_t> {
    if (index >= operand_count(Op)) return {};
    const BasicNumber<std::uint64_t> number = unpack_bid(decimal64, bits);
    ordinary &= number.is_finite();
    return {number.coefficient, number.exponent, number.negative};
  };
  const auto x = operand(0, a);
  const auto y = operand(1, b);
  const auto z = operand(2, c);
  if (!ordinary || (Op == Arithmetic::divide && y.coefficient == 0) || (Op == Arithmetic::square_root && x.negative))
      [[unlikely]] {
    return compute_bid64_in_full(Op, a, b, c, env);
  }
  const auto [number, flags] = round_number(decimal64, compute_unrounded<Op>(x, y, z, env.rounding), env.rounding);
  return {encode_bid(decimal64, number), flags};
}

// Amounts of money mostly share an exponent and are short, so their sums and products need no rounding. Gives zero for
// all others, or where it is in doubt.
template <Arithmetic Op>
[[gnu::always_inline]] inline std::uint64_t short_result(std::uint64_t a, std::uint64_t b) {
  constexpr int width = decimal64.trailing_width() + 3;
  constexpr auto coefficient = low_bits<std::uint64_t>(width);
  constexpr auto sign = bit<std::uint64_t>(63);
  constexpr std::uint64_t exponent = ~(sign | coefficient);
  constexpr std::uint64_t greatest = std::uint64_t{decimal64.max_quantum() - decimal64.min_quantum()} << width;
  if constexpr (Op == Arithmetic::add || Op == Arithmetic::subtract) {
    if (((a ^ b) & exponent) != 0 || (a & exponent) > greatest) return 0;
    const bool subtract = top_bit(a ^ b) != (Op == Arithmetic::subtract);
    const std::uint64_t total = (a & coefficient) + negate_if(subtract, b & coefficient);
    const std::uint64_t magnitude = negate_if(top_bit(total), total);
    return magnitude == 0 || magnitude > coefficient ? 0 : ((a & ~coefficient) ^ (total & sign)) | magnitude;
  } else if constexpr (Op == Arithmetic::multiply) {
    const Uint128 digits = multiply_wide(a & coefficient, b & coefficient);
    const std::uint64_t field = (a & exponent) + (b & exponent) - (std::uint64_t{-decimal64.min_quantum()} << width);
    if (digits > coefficient || std::max({a & exponent, b & exponent, field}) > greatest) return 0;
    return ((a ^ b) & sign) | field | low_half(digits);
  } else {
    return 0;
  }
}

// a - b * n for the integer n nearest a / b, at the smaller exponent.
Unrounded<Uint128> residue(const Number& a, const Number& b) {
  if (a.exponent < b.exponent && a.leading_exponent() < b.leading_exponent() - 1) return exactly(a);
  const Uint128 divisor = append_zeros(b.coefficient, std::max(b.exponent - a.exponent, 0));
  // Modulo twice the divisor, so that the quotient's last bit is known.
  Uint128 left = a.coefficient % (2 * divisor);
  for (int places = a.exponent - b.exponent; places > 0; places -= digits_in<Uint128>) {
    const Uint128 power = powers_of_ten<Uint128>[std::min(places, digits_in<Uint128>)];
    left = divide_double(multiply_wide(left, power), 2 * divisor).remainder;
  }
  const bool odd = left >= divisor;
  if (odd) left -= divisor;
  const bool beyond = 2 * left + odd > divisor;
  return {beyond ? divisor - left : left, std::min(a.exponent, b.exponent), a.negative != beyond};
}

}  // namespace

Result<Uint128> compute(Arithmetic operation, const Format& format, const std::array<Number, 3>& operands,
                        const Environment& env) {
  static constexpr std::array table{
      compute_numbers<Arithmetic::add>,         compute_numbers<Arithmetic::subtract>,
      compute_numbers<Arithmetic::multiply>,    compute_numbers<Arithmetic::divide>,
      compute_numbers<Arithmetic::square_root>, compute_numbers<Arithmetic::multiply_add>};
  return table[static_cast<std::size_t>(operation)](format, operands, env);
}

template <Arithmetic Op>
Result<std::uint64_t> compute_bid64(std::uint64_t a, std::uint64_t b, std::uint64_t c, const Environment& env) {
  if (env.paths == Paths::integer) return compute_bid64_in_full(Op, a, b, c, env);
  if (const std::uint64_t bits = short_result<Op>(a, b); bits != 0) return {bits};
  return compute_in_one_word<Op>(a, b, c, env);
}

using Bid64Function = Result<std::uint64_t>(std::uint64_t, std::uint64_t, std::uint64_t, const Environment&);
template Bid64Function compute_bid64<Arithmetic::add>;
template Bid64Function compute_bid64<Arithmetic::subtract>;
template Bid64Function compute_bid64<Arithmetic::multiply>;
template Bid64Function compute_bid64<Arithmetic::divide>;
template Bid64Function compute_bid64<Arithmetic::square_root>;
template Bid64Function compute_bid64<Arithmetic::multiply_add>;

Result<Uint128> remainder(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  const Number x = unpack(format, a);
  const Number y = unpack(format, b);
  if (x.is_nan() || y.is_nan()) return propagate_nan(format, {x, y}, env);
  if (x.is_infinite() || y.is_zero()) return invalid_operation(format);
  return y.is_infinite() ? pack(format, x, env) : round(format, residue(x, y), env.rounding);
}

}  // namespace fpusim::ieee754::decimal

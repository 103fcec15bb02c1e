#include "testbench/stimulus/decimals.hpp"

#include "ieee754/decimal/decimal.hpp"

namespace fpusim::testbench {
namespace {

namespace decimal = ieee754::decimal;
using decimal::Number;
using ieee754::Function;
using ieee754::Type;
using ieee754::Uint128;

Uint128 power_of_ten(int exponent) {
  return decimal::powers_of_ten<Uint128>[exponent];
}

// `count` digits, of which the first may be zero.
Uint128 digits(Random& random, int count) {
  const Uint128 limit = power_of_ten(count);
  if (count == 0 || random.one_in(3)) return ieee754::multiply_wide(random.bits(128), limit).high;
  return random.pick<Uint128>({0, 0, 1, limit - 1, limit / 2, limit / 2 + 1, limit / 2 - 1, power_of_ten(count - 1)});
}

Uint128 coefficient(Random& random, int precision) {
  const int length = random.one_in(3) ? precision : random.between(1, precision);
  if (random.one_in(10)) {  // these divide a power of ten
    const int factor = random.pick({2, 5});
    Uint128 value = 1;
    while (value * factor < power_of_ten(length)) value *= factor;
    return value;
  }
  const int tail = random.between(0, length - 1);
  const Uint128 head = digits(random, length - tail);
  return head * power_of_ten(tail) + digits(random, tail);
}

// An exponent for a number's first digit: near one at which the format's behaviour changes, or else any.
int edge_exponent(Random& random, const decimal::Format& format) {
  const int near = random.between(-format.precision() - 2, format.precision() + 2);
  const int close = random.between(-2, 1);
  const int any = random.between(format.min_quantum(), format.max_exponent());
  return random.pick({near, near, any, any, format.max_exponent() + close, format.max_exponent() + near,
                      format.min_exponent() + close, format.min_exponent() + near, format.min_quantum() + close});
}

class Draft {
 public:
  Draft(const ieee754::Operation& operation, Random& random)
      : types_(operation.operand_types()), result_(operation.result_type()), random_(random) {
    for (std::size_t i = 0; i < types_.size(); ++i) {
      if (!types_[i].is_decimal()) continue;
      x_[i] = {coefficient(random, format(i).precision()), 0, random.one_in(2)};
      place(i, edge_exponent(random, format(i)));
    }
    if (!random.one_in(8)) relate(operation.function());
  }

  ieee754::Operands finish() {
    ieee754::Operands operands;
    for (std::size_t i = 0; i < types_.size(); ++i) {
      if (types_[i].is_decimal()) {
        operands[i] = random_.one_in(12) ? special(format(i)) : encoded(format(i), x_[i]);
      } else {
        operands[i] = types_[i].is_floating() ? binary(types_[i].format) : integer(i);
      }
    }
    return operands;
  }

 private:
  const decimal::Format& format(std::size_t i) const { return types_[i].decimal_format; }
  int target() { return edge_exponent(random_, result_.is_decimal() ? result_.decimal_format : format(0)); }
  int around(int exponent, int reach) { return exponent + random_.between(-reach, reach); }
  void place(std::size_t i, int leading_exponent) { x_[i].exponent += leading_exponent - x_[i].leading_exponent(); }

  // The value of `other`, or one a few units away, at any exponent that holds it.
  void imitate(std::size_t i, Number other) {
    const int room = format(i).precision() - decimal::digit_count(other.coefficient);
    if (room < 0) return;
    const int zeros = random_.between(0, room);
    x_[i].coefficient = other.coefficient * power_of_ten(zeros) + random_.pick({0, 0, 1, -1, 10});
    x_[i].exponent = other.exponent - zeros;
  }

  void relate(Function function) {
    const int p = types_[0].is_decimal() ? format(0).precision() : 0;
    switch (function) {
      case Function::multiply:
      case Function::multiply_add:
        place(1, target() - x_[0].leading_exponent());
        if (function == Function::multiply) break;
        place(2, around(x_[0].leading_exponent() + x_[1].leading_exponent(), random_.pick({1, p + 2, 2 * p + 2})));
        if (random_.one_in(3)) imitate(2, rounded_product());
        break;
      case Function::divide:
        if (const int room = p - decimal::digit_count(x_[1].coefficient); room > 0 && random_.one_in(3)) {
          x_[0].coefficient = x_[1].coefficient * coefficient(random_, room);
        }
        place(1, x_[0].leading_exponent() - target());
        break;
      case Function::square_root:
        x_[0].negative = false;
        if (random_.one_in(2)) {
          const Uint128 root = coefficient(random_, p / 2);
          imitate(0, {root * root, x_[0].exponent & ~1});
        }
        break;
      case Function::to_integer:
      case Function::to_integer_toward_zero:
      case Function::round_to_integral:
      case Function::set_payload:
      case Function::set_payload_signaling:
        place(0, random_.between(-2, std::max(p, 20)));
        if (!result_.is_decimal() && random_.one_in(4)) {
          imitate(0, {ieee754::bit<Uint128>(result_.width - random_.between(0, 1)) * 10 - random_.below(4) * 5, -1});
        }
        break;
      case Function::convert:
        if (p != 0) place(0, result_.is_decimal() ? target() : binary_edge(result_.format) * 3010 / 10000);
        if (p != 0 && result_.is_floating() && random_.one_in(3)) near_binary_tie();
        break;
      default:
        if (types_.size() < 2 || !types_[1].is_decimal()) break;
        place(1, around(x_[0].leading_exponent(), p + 2));
        if (random_.one_in(4)) imitate(1, x_[0]);
    }
  }

  Number rounded_product() const {
    return unpack(
        format(2),
        compute(ieee754::Arithmetic::multiply, format(2), {fit(format(0), x_[0]), fit(format(1), x_[1])}, {}).value);
  }

  // Kept small enough to be scaled by log10(2) in an int.
  int binary_edge(const ieee754::Format& to) {
    const int any = random_.between(to.min_exponent(), to.max_exponent());
    const int subnormal = to.min_exponent() - random_.between(0, to.precision + 2);
    return std::clamp(around(random_.pick({any, subnormal, to.max_exponent(), 0, to.precision}), 4), -30000, 30000);
  }

  void near_binary_tie() {
    const int precision = std::min(result_.format.precision + 1, 113);
    const Uint128 significand = (random_.bits(precision) | ieee754::bit<Uint128>(precision - 1)) << (113 - precision);
    const Uint128 field = around(ieee754::binary128.format.bias() + precision, 30) - 1;
    x_[0] = unpack(format(0), convert(format(0), ieee754::binary128.format, (field << 112) + significand, {}).value);
  }

  static Number fit(const decimal::Format& to, Number x) {
    if (x.coefficient >= power_of_ten(to.precision())) x.coefficient %= power_of_ten(to.precision());
    x.exponent = std::clamp(x.exponent, to.min_quantum(), to.max_quantum());
    return x;
  }

  static Uint128 encoded(const decimal::Format& to, const Number& x) { return encode(to, fit(to, x)); }

  Uint128 special(const decimal::Format& to) {
    using enum decimal::Kind;
    const decimal::Kind kind = random_.pick({finite, infinite, infinite, quiet_nan, signaling_nan});
    const Uint128 payload = kind > infinite ? digits(random_, to.precision() - 1) : 0;
    const int exponent = edge_exponent(random_, to);
    const Uint128 bits = encoded(to, {payload, exponent, random_.one_in(2), kind});
    return random_.one_in(2) ? bits : bits | random_.bits(kind == finite ? to.width : to.width - 7);
  }

  // Next to a decimal number, or with few significant bits, or any at all.
  ieee754::AnyBits binary(const ieee754::Format& from) {
    const decimal::Format& wide = decimal::decimal128;
    Number near{coefficient(random_, std::min(result_.decimal_format.precision() + 1, wide.precision()))};
    near.exponent = (random_.one_in(2) ? target() : binary_edge(from) * 3010 / 10000) - near.leading_exponent();
    near.negative = random_.one_in(2);
    ieee754::AnyBits bits = convert(from, wide, encoded(wide, near), {}).value;
    const int cleared = random_.one_in(4) ? random_.between(0, from.fraction_width()) : 0;
    bits = bits >> cleared << cleared;
    const ieee754::AnyBits top_field = ieee754::low_bits<ieee754::AnyBits>(from.width() - 1) >> from.fraction_width();
    if (random_.one_in(16)) bits = bits | top_field << from.fraction_width();
    return bits;
  }

  // As a second operand it is a power for scaleB.
  Uint128 integer(std::size_t i) {
    Uint128 value = random_.bits(64);
    if (!random_.one_in(8)) {
      value = i == 0 ? coefficient(random_, types_[i].width * 3 / 10) : Uint128(target() - x_[0].leading_exponent());
    }
    return (i == 0 && random_.one_in(2) ? -value : value) & ieee754::low_bits<Uint128>(types_[i].width);
  }

  std::span<const Type> types_;
  const Type& result_;
  Random& random_;
  std::array<Number, 3> x_;
};

}  // namespace

ieee754::Operands decimal_operands(const ieee754::Operation& operation, Random& random) {
  return Draft(operation, random).finish();
}

}  // namespace fpusim::testbench

#include "ieee754/decimal/number.hpp"

namespace fpusim::ieee754::decimal {
namespace {

constexpr int declet_width = 10;

// A declet is pqr stu v wxy. The last bits of the three digits are always r, u and y. A digit below 8 needs two more
// bits, which lie in pq, st or wx; v, then wx, then st say which digits are 8 or 9 and need none.
constexpr unsigned digits_of(unsigned declet) {
  constexpr unsigned large = 4;
  const unsigned pq = declet >> 8;
  const unsigned st = declet >> 5 & 3;
  const unsigned wx = declet >> 1 & 3;
  using Upper = std::array<unsigned, 3>;
  const std::array<Upper, 3> one_large{{{pq, st, large}, {pq, large, st}, {large, st, pq}}};
  const std::array<Upper, 4> more_large{
      {{large, large, pq}, {large, pq, large}, {pq, large, large}, {large, large, large}}};
  Upper upper{pq, st, wx};
  if ((declet & 8) != 0) upper = wx == 3 ? more_large[st] : one_large[wx];
  return 100 * (2 * upper[0] + (declet >> 7 & 1)) + 10 * (2 * upper[1] + (declet >> 4 & 1)) + 2 * upper[2] +
         (declet & 1);
}

struct DecletTables {
  std::array<std::uint16_t, 1024> digits{};
  std::array<std::uint16_t, 1000> declets{};
};

// Counting down leaves the canonical declet, whose unused pq is zero.
constexpr DecletTables tables = [] {
  DecletTables result;
  for (int declet = 1023; declet >= 0; --declet) {
    result.digits[declet] = static_cast<std::uint16_t>(digits_of(declet));
    result.declets[result.digits[declet]] = static_cast<std::uint16_t>(declet);
  }
  return result;
}();

// The first five bits after the sign hold the first digit and the exponent's top two bits; the rest of it follows.
constexpr int continuation_width(const Format& format) {
  return format.exponent_width() - 2;
}

Uint128 with_trailing_field(const Format& format, Uint128 bits, Uint128 field) {
  return (bits & ~low_bits<Uint128>(format.trailing_width())) | field;
}

Uint128 append_declets(const Format& format, Uint128 leading_digit, Uint128 bits) {
  Uint128 coefficient = leading_digit;
  for (int position = format.trailing_width() - declet_width; position >= 0; position -= declet_width) {
    coefficient = coefficient * 1000 + decode_declet(static_cast<unsigned>(bits >> position));
  }
  return coefficient;
}

// Leaves only the leading digit in the coefficient.
Uint128 take_declets(const Format& format, Uint128& coefficient) {
  Uint128 declets = 0;
  for (int position = 0; position < format.trailing_width(); position += declet_width) {
    declets |= Uint128{encode_declet(static_cast<unsigned>(coefficient % 1000))} << position;
    coefficient /= 1000;
  }
  return declets;
}

Number unpack_dpd(const Format& format, Uint128 bits) {
  if (has_mark(format, bits, mark::infinity)) {
    return unpack_bid(format, with_trailing_field(format, bits, append_declets(format, 0, bits)));
  }
  const auto five = static_cast<int>(bits >> (format.width - 6)) & 31;
  const bool large = has_mark(format, bits, mark::large);
  const int top = large ? five >> 1 & 3 : five >> 3;
  const int continuation =
      static_cast<int>(bits >> format.trailing_width()) & low_bits<int>(continuation_width(format));
  return {append_declets(format, large ? 8 + (five & 1) : five & 7, bits),
          (top << continuation_width(format) | continuation) + format.min_quantum(),
          is_odd(bits >> (format.width - 1))};
}

Uint128 encode_dpd(const Format& format, Number x) {
  const Uint128 declets = take_declets(format, x.coefficient);
  if (!x.is_finite()) return encode_bid(format, x) | declets;
  const auto digit = static_cast<int>(x.coefficient);
  const int field = x.exponent - format.min_quantum();
  const int top = field >> continuation_width(format);
  const int five = digit >= 8 ? 0b11000 | top << 1 | (digit & 1) : top << 3 | digit;
  const int head =
      (x.negative << 5 | five) << continuation_width(format) | (field & low_bits<int>(continuation_width(format)));
  return Uint128(head) << format.trailing_width() | declets;
}

}  // namespace

unsigned decode_declet(unsigned declet) {
  return tables.digits[declet % tables.digits.size()];
}

unsigned encode_declet(unsigned digits) {
  return tables.declets.at(digits);
}

Number unpack(const Format& format, Uint128 bits) {
  return format.encoding == Encoding::bid ? unpack_bid(format, bits) : unpack_dpd(format, bits);
}

Uint128 encode(const Format& format, const Number& x) {
  return format.encoding == Encoding::bid ? encode_bid(format, x) : encode_dpd(format, x);
}

std::string name_of(const Format& format) {
  return 'd' + std::to_string(format.width) + (format.encoding == Encoding::dpd ? "_dpd" : "");
}

std::optional<Format> parse_format(std::string_view name) {
  for (const Format& format : formats) {
    if (name == name_of(format)) return format;
  }
  return std::nullopt;
}

}  // namespace fpusim::ieee754::decimal

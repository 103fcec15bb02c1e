#include "ieee754/core/round.hpp"
#include "ieee754/text.hpp"
#include "ieee754/text/digits.hpp"
#include "ieee754/text/numeral.hpp"

namespace fpusim::ieee754 {
namespace {

using Number = core::Number<AnyBits>;
using text::scientific;

constexpr int max_exact_digits = 200'000;
constexpr int max_padded_digits = 16;

Number unpack(const Format& format, const AnyBits& bits) {
  return core::unpack(Dynamic<AnyBits>{format}, bits, Environment{});
}

std::string sign(const Number& x) {
  return x.negative ? "-" : "";
}

bool has_digits(const Number& x) {
  return x.is_finite() || x.is_zero();
}

std::string without_digits(const Format& format, const Number& x) {
  if (x.is_infinite()) return sign(x) + "inf";
  std::string name = sign(x) + (x.signals() ? "snan" : "nan");
  const AnyBits payload = x.significand << 1 >> 1 >> (bits_in<AnyBits> - format.fraction_width());
  if (payload == 0) return name;
  return name + "(0x" + hex_digits(payload, bits_in<AnyBits> - leading_zeros(payload)) + ")";
}

std::string without_trailing_zeros(std::string digits) {
  digits.resize(std::max<std::size_t>(digits.find_last_not_of('0') + 1, 1));
  return digits;
}

// With an exponent only where that saves a run of zeros.
std::string plain(const text::Decimal& decimal) {
  std::string digits = without_trailing_zeros(decimal.digits);
  const int whole = decimal.exponent + 1;
  const int count = static_cast<int>(digits.size());
  if (whole < -3 || whole > std::max(count, max_padded_digits)) return scientific(digits, 'e', decimal.exponent, 2);
  if (whole <= 0) return std::string("0.").append(-whole, '0') + digits;
  return whole < count ? digits.insert(whole, 1, '.') : digits.append(whole - count, '0');
}

// A leading 1, or 0 for a zero, and then the whole fraction.
std::string hexadecimal_digits(const Number& x) {
  return (x.is_zero() ? '0' : '1') + hex_digits(x.significand << 1, bits_in<AnyBits>);
}

}  // namespace

std::string to_shortest(const Format& format, const AnyBits& bits) {
  const Number x = unpack(format, bits);
  if (!has_digits(x)) return without_digits(format, x);
  if (x.is_zero()) return sign(x) + "0";
  const text::Decimal shortest = text::shortest_digits(format, x);
  // The number's own digits take no more room than a padding of zeros, which would pass for them.
  const int whole = shortest.exponent + 1;
  const bool padded = std::ssize(shortest.digits) < whole && whole <= max_padded_digits;
  return sign(x) + plain(padded ? text::rounded_digits(x, whole, Rounding::toward_zero).value : shortest);
}

std::string to_exact(const Format& format, const AnyBits& bits) {
  const Number x = unpack(format, bits);
  if (!x.is_finite()) return to_shortest(format, bits);
  const int digits = text::digit_bound(x);
  if (digits > max_exact_digits) return to_hexadecimal(format, bits);
  return sign(x) + plain(text::rounded_digits(x, digits, Rounding::toward_zero).value);
}

Result<std::string> to_decimal(const Format& format, const AnyBits& bits, int digits, Rounding rounding) {
  const Number x = unpack(format, bits);
  if (!has_digits(x)) return {without_digits(format, x)};
  digits = std::max(digits, 1);
  const auto [decimal, flags] =
      x.is_zero() ? Result<text::Decimal>{{std::string(digits, '0')}} : text::rounded_digits(x, digits, rounding);
  return {sign(x) + scientific(decimal.digits, 'e', decimal.exponent, 2), flags};
}

std::string to_hexadecimal(const Format& format, const AnyBits& bits) {
  const Number x = unpack(format, bits);
  if (!has_digits(x)) return without_digits(format, x);
  return sign(x) + "0x" + scientific(without_trailing_zeros(hexadecimal_digits(x)), 'p', x.exponent, 1);
}

Result<std::string> to_hexadecimal(const Format& format, const AnyBits& bits, int digits, Rounding rounding) {
  Number x = unpack(format, bits);
  if (!has_digits(x)) return {without_digits(format, x)};
  digits = std::max(digits, 1);
  Flags flags = flag::none;
  if (x.is_finite() && digits <= bits_in<AnyBits> / 4) {
    const int precision = 4 * digits - 3;
    const Result<AnyBits> rounded = core::round_to_bits(x.significand, precision, x.negative, rounding);
    x = core::normalize(x.negative, x.exponent + bits_in<AnyBits> - precision, rounded.value);
    flags = rounded.flags;
  }
  std::string all = hexadecimal_digits(x);
  all.resize(digits, '0');
  return {sign(x) + "0x" + scientific(all, 'p', x.exponent, 1), flags};
}

std::string hex_digits(const AnyBits& bits, int width) {
  const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(AnyBits)>>(bits);
  std::string digits((std::clamp(width, 0, bits_in<AnyBits>) + 3) / 4, '0');
  for (std::size_t place = 0; place < digits.size(); ++place) {
    digits[digits.size() - 1 - place] = "0123456789abcdef"[bytes[place / 2] >> (place % 2 * 4) & 15];
  }
  return digits;
}

}  // namespace fpusim::ieee754

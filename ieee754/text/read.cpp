#include "ieee754/core/round.hpp"
#include "ieee754/text.hpp"
#include "ieee754/text/digits.hpp"

namespace fpusim::ieee754 {
namespace {

using Any = Dynamic<Bits>;

// The C library's character functions heed the locale, and results here must not.
constexpr char lowercase(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// 16 or more if it is no digit.
constexpr int digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return lowercase(c) >= 'a' ? lowercase(c) - 'a' + 10 : 16;
}

bool take(std::string_view& text, std::string_view word) {
  if (text.size() < word.size()) return false;
  if (!std::equal(word.begin(), word.end(), text.begin(), [](char a, char b) { return a == lowercase(b); }))
    return false;
  text.remove_prefix(word.size());
  return true;
}

// Whether it is a minus.
bool take_sign(std::string_view& text) {
  return !take(text, "+") && take(text, "-");
}

std::string_view take_digits(std::string_view& text, int base) {
  std::size_t count = 0;
  while (count < text.size() && digit_value(text[count]) < base) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

struct Numeral {
  std::string digits;         // from the first that is not zero
  std::int64_t position = 0;  // of that digit: 0 is just before the point
  std::int64_t exponent = 0;  // as written
};

std::optional<Numeral> read_numeral(std::string_view text, int base, std::string_view exponent_letter) {
  Numeral numeral{std::string(take_digits(text, base))};
  numeral.position = static_cast<std::int64_t>(numeral.digits.size()) - 1;
  if (take(text, ".")) numeral.digits += take_digits(text, base);
  if (numeral.digits.empty()) return std::nullopt;
  const std::size_t zeros = std::min(numeral.digits.find_first_not_of('0'), numeral.digits.size());
  numeral.digits.erase(0, zeros);
  numeral.position -= static_cast<std::int64_t>(zeros);
  if (take(text, exponent_letter)) {
    constexpr std::int64_t beyond_any_text = std::int64_t{1} << 56;
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text, 10);
    if (digits.empty()) return std::nullopt;
    for (const char digit : digits) numeral.exponent = std::min(numeral.exponent * 10 + (digit - '0'), beyond_any_text);
    if (negative) numeral.exponent = -numeral.exponent;
  }
  return text.empty() ? std::optional(std::move(numeral)) : std::nullopt;
}

// Beyond this binary exponent, up or down, all numbers round alike.
std::int64_t reach(const Format& format) {
  return format.bias() + format.precision + 8;
}

core::Number<Bits> from_hexadecimal(const Format& format, Numeral numeral) {
  // One digit more than fits, since the first may start with three zeros.
  constexpr std::size_t room = bits_in<Bits> / 4;
  const bool sticky = numeral.digits.find_first_not_of('0', room + 1) != std::string::npos;
  numeral.digits.resize(room + 1, '0');
  const Bits leading = parse_hex_digits(std::string_view(numeral.digits).substr(0, room), bits_in<Bits>).value_or(0);
  const auto exponent = std::clamp(4 * numeral.position + 3 + numeral.exponent, -reach(format), reach(format));
  core::Number<Bits> x = core::normalize(false, static_cast<int>(exponent), leading);
  const Bits last = shift_right_sticky(Bits(digit_value(numeral.digits.back())), 4 - leading_zeros(leading));
  x.significand = x.significand | last | Bits(sticky);
  return x;
}

core::Number<Bits> from_decimal(const Format& format, Numeral numeral) {
  const std::int64_t exponent = numeral.position + numeral.exponent;
  // A decimal place is more than three binary ones.
  if (3 * (std::abs(exponent) - 1) > reach(format)) {
    return core::normalize(false, static_cast<int>(exponent < 0 ? -reach(format) : reach(format)), ~Bits(0));
  }
  return text::to_binary({std::move(numeral.digits), static_cast<int>(exponent)});
}

// What follows "nan" or "snan".
std::optional<Result<Bits>> read_nan(Any f, bool negative, bool signaling, std::string_view text) {
  const int payload_width = f.format.has_infinity() ? f.format.fraction_width() - 1 : 0;
  std::optional<Bits> payload = Bits(signaling);
  if (!text.empty()) {
    if (!take(text, "(0x") || !text.ends_with(')')) return std::nullopt;
    payload = parse_hex_digits(text.substr(0, text.size() - 1), bits_in<Bits>);
  }
  if (!payload || (*payload >> payload_width) != 0 || (signaling && *payload == 0)) return std::nullopt;
  const Bits quiet = core::quiet_nan(f, negative, 0) | *payload;
  return Result<Bits>{signaling ? quiet ^ bit<Bits>(payload_width) : quiet};
}

}  // namespace

std::optional<Result<Bits>> from_text(const Format& format, std::string_view text, const Environment& env) {
  const Any f{format};
  const bool negative = take_sign(text);
  if (take(text, "infinity") || take(text, "inf")) {
    return text.empty() ? std::optional(core::infinity(f, negative)) : std::nullopt;
  }
  if (take(text, "nan")) return read_nan(f, negative, false, text);
  if (take(text, "snan")) return read_nan(f, negative, true, text);

  const bool hexadecimal = take(text, "0x");
  std::optional<Numeral> numeral = hexadecimal ? read_numeral(text, 16, "p") : read_numeral(text, 10, "e");
  if (!numeral) return std::nullopt;
  if (numeral->digits.empty()) return core::zero(f, negative);
  core::Number<Bits> x = (hexadecimal ? from_hexadecimal : from_decimal)(format, std::move(*numeral));
  x.negative = negative;
  return core::round(f, x, env);
}

std::optional<Bits> parse_hex_digits(std::string_view text, int width) {
  if (text.empty()) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of('0'), text.size()));
  if (text.size() > bits_in<Bits> / 4) return std::nullopt;
  std::array<std::uint64_t, bits_in<Bits> / 64> limbs{};
  for (std::size_t place = 0; place < text.size(); ++place) {
    const std::uint64_t digit = digit_value(text[text.size() - 1 - place]);
    if (digit >= 16) return std::nullopt;
    limbs[place / 16] |= digit << (place % 16 * 4);
  }
  const auto bits = std::bit_cast<Bits>(limbs);
  return width >= bits_in<Bits> || (bits >> width) == 0 ? std::optional(bits) : std::nullopt;
}

}  // namespace fpusim::ieee754

#include "ieee754/core/round.hpp"
#include "ieee754/text.hpp"
#include "ieee754/text/digits.hpp"
#include "ieee754/text/numeral.hpp"

namespace fpusim::ieee754 {
namespace {

using Any = Dynamic<AnyBits>;
using text::digit_value, text::Numeral, text::read_numeral, text::take, text::take_sign;

// Beyond this binary exponent, up or down, all numbers round alike.
std::int64_t reach(const Format& format) {
  return format.bias() + format.precision + 8;
}

core::Number<AnyBits> from_hexadecimal(const Format& format, Numeral numeral) {
  // One digit more than fits, since the first may start with three zeros.
  constexpr std::size_t room = bits_in<AnyBits> / 4;
  const bool sticky = numeral.digits.find_first_not_of('0', room + 1) != std::string::npos;
  numeral.digits.resize(room + 1, '0');
  const AnyBits leading =
      parse_hex_digits(std::string_view(numeral.digits).substr(0, room), bits_in<AnyBits>).value_or(0);
  const auto exponent = std::clamp(4 * numeral.position + 3 + numeral.exponent, -reach(format), reach(format));
  core::Number<AnyBits> x = core::normalize(false, static_cast<int>(exponent), leading);
  const AnyBits last = shift_right_sticky(AnyBits(digit_value(numeral.digits.back())), 4 - leading_zeros(leading));
  x.significand = x.significand | last | AnyBits(sticky);
  return x;
}

core::Number<AnyBits> from_decimal(const Format& format, Numeral numeral) {
  const std::int64_t exponent = numeral.position + numeral.exponent;
  // A decimal place is more than three binary ones.
  if (3 * (std::abs(exponent) - 1) > reach(format)) {
    return core::normalize(false, static_cast<int>(exponent < 0 ? -reach(format) : reach(format)), ~AnyBits(0));
  }
  return text::to_binary({std::move(numeral.digits), static_cast<int>(exponent)});
}

// What follows "nan" or "snan".
std::optional<Result<AnyBits>> read_nan(Any f, bool negative, bool signaling, std::string_view text) {
  const int payload_width = f.format.has_infinity() ? f.format.fraction_width() - 1 : 0;
  std::optional<AnyBits> payload = AnyBits(signaling);
  if (!text.empty()) {
    if (!take(text, "(0x") || !text.ends_with(')')) return std::nullopt;
    payload = parse_hex_digits(text.substr(0, text.size() - 1), bits_in<AnyBits>);
  }
  if (!payload || (*payload >> payload_width) != 0 || (signaling && *payload == 0)) return std::nullopt;
  const AnyBits quiet = core::quiet_nan(f, negative, 0) | *payload;
  return Result<AnyBits>{signaling ? quiet ^ bit<AnyBits>(payload_width) : quiet};
}

}  // namespace

std::optional<Result<AnyBits>> from_text(const Format& format, std::string_view text, const Environment& env) {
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
  core::Number<AnyBits> x = (hexadecimal ? from_hexadecimal : from_decimal)(format, std::move(*numeral));
  x.negative = negative;
  return core::round(f, x, env);
}

std::optional<AnyBits> parse_hex_digits(std::string_view text, int width) {
  if (text.empty()) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of('0'), text.size()));
  if (text.size() > bits_in<AnyBits> / 4) return std::nullopt;
  std::array<std::uint64_t, bits_in<AnyBits> / 64> limbs{};
  for (std::size_t place = 0; place < text.size(); ++place) {
    const std::uint64_t digit = digit_value(text[text.size() - 1 - place]);
    if (digit >= 16) return std::nullopt;
    limbs[place / 16] |= digit << (place % 16 * 4);
  }
  const auto bits = std::bit_cast<AnyBits>(limbs);
  return width >= bits_in<AnyBits> || (bits >> width) == 0 ? std::optional(bits) : std::nullopt;
}

}  // namespace fpusim::ieee754

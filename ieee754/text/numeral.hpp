// The spelling of numbers, in formats of either radix.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fpusim::ieee754::text {

// The C library's character functions heed the locale, and results here must not.
constexpr char lowercase(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// 16 or more if it is no digit.
constexpr int digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return lowercase(c) >= 'a' ? lowercase(c) - 'a' + 10 : 16;
}

inline bool take(std::string_view& text, std::string_view word) {
  if (text.size() < word.size()) return false;
  if (!std::equal(word.begin(), word.end(), text.begin(), [](char a, char b) { return a == lowercase(b); })) {
    return false;
  }
  text.remove_prefix(word.size());
  return true;
}

// Whether it is a minus.
inline bool take_sign(std::string_view& text) {
  return !take(text, "+") && take(text, "-");
}

inline std::string_view take_digits(std::string_view& text, int base) {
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

inline std::optional<Numeral> read_numeral(std::string_view text, int base, std::string_view exponent_letter) {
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

inline std::string scientific(std::string digits, char letter, int exponent, std::size_t exponent_digits) {
  if (digits.size() > 1) digits.insert(1, 1, '.');
  const std::string power = std::to_string(std::abs(exponent));
  digits += {letter, exponent < 0 ? '-' : '+'};
  digits.append(exponent_digits - std::min(exponent_digits, power.size()), '0');
  return digits + power;
}

}  // namespace fpusim::ieee754::text

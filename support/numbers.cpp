#include "support/numbers.hpp"

#include <algorithm>
#include <charconv>

namespace fpusim {
namespace {

// So that neither a list nor a decimal comma, as in 1,5, passes for one number.
bool commas_mark_thousands(std::string_view text) {
  for (std::size_t at = 0; (at = text.find(',', at)) != std::string_view::npos; at += 4) {
    if (at == 0 || std::min(text.find(',', at + 1), text.size()) != at + 4) return false;
  }
  return true;
}

}  // namespace

std::optional<std::uint64_t> parse_whole_number(std::string text) {
  if (!commas_mark_thousands(text)) return std::nullopt;
  std::erase_if(text, [](char letter) { return letter == '_' || letter == ','; });
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  int decimals = 0;
  // A point goes only with an exponent: 1.000 may mean a thousand.
  if (const std::size_t point = text.find('.'), e = text.find_first_of("eE");
      !hex && point < e && e != std::string::npos) {
    decimals = static_cast<int>(e - point - 1);
    text.erase(point, 1);
  }
  const char* const end = text.data() + text.size();
  std::uint64_t number = 0;
  std::from_chars_result read = std::from_chars(text.data() + (hex ? 2 : 0), end, number, hex ? 16 : 10);
  std::uint8_t exponent = 0;
  if (read.ec == std::errc{} && read.ptr != end && (*read.ptr == 'e' || *read.ptr == 'E')) {
    read = std::from_chars(read.ptr + (read.ptr[1] == '+' ? 2 : 1), end, exponent);
  }
  if (read.ec != std::errc{} || read.ptr != end) return std::nullopt;
  for (; decimals > exponent; --decimals, number /= 10) {
    if (number % 10 != 0) return std::nullopt;
  }
  for (; exponent > decimals; --exponent) {
    if (__builtin_mul_overflow(number, 10, &number)) return std::nullopt;
  }
  return number;
}

}  // namespace fpusim

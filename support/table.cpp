#include "support/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fpusim {
namespace {

// Every byte of UTF-8 but those that continue a character.
std::size_t width_of(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

double fraction(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

std::string Table::text() const {
  std::vector<std::size_t> widths(alignments_.size());
  for (const auto& row : rows_) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], width_of(row[column]));
    }
  }
  std::string text;
  for (const auto& row : rows_) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (widths[column] == 0) continue;
      const std::string padding(widths[column] - width_of(row[column]), ' ');
      line += "  " + (alignments_[column] == 'r' ? padding + row[column] : row[column] + padding);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string percent(std::uint64_t part, std::uint64_t whole) {
  const double share = 100 * fraction(part, whole);
  return part != 0 && share < 0.05 ? "<0.1%" : fmt::format("{:.1f}%", share);
}

std::string bar(std::uint64_t part, std::uint64_t whole) {
  constexpr std::array<const char*, 8> ends{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  const long eighths = std::lround(20 * 8 * std::min(fraction(part, whole), 1.0));
  std::string text;
  for (long full = 0; full < eighths / 8; ++full) text += "█";
  return text + ends[eighths % 8];
}

}  // namespace fpusim

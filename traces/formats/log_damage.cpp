#include "traces/formats/log_damage.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "support/line_reader.hpp"
#include "support/text.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {
namespace {

// Empty unless the word is a number of which some digits may be unknown.
std::string_view digits_of(std::string_view word) {
  if (word.starts_with("0x") || word.starts_with("0X")) word.remove_prefix(2);
  return word.find_first_not_of("0123456789abcdefABCDEFxXzZ") == std::string_view::npos ? word : "";
}

}  // namespace

bool is_cut_short(std::string_view text) {
  using namespace std::string_view_literals;
  // A file system may fill the end of a file with zeros after a crash.
  for (const auto message : {"^C"sv, "^\\"sv, "Killed"sv, "Terminated"sv, "Aborted"sv, "Segmentation"sv, "\0"sv}) {
    text = text.substr(0, text.find(message));
  }
  const std::string padded = std::string(text) + std::string(LineReader::padding, '\n');
  LogLine line;
  parse_line(std::string_view(padded).substr(0, text.size()), line);
  return line.type != LogLine::Type::damaged || line.ends_early;
}

bool has_unknown_bits(std::string_view text) {
  return std::ranges::any_of(split(text, " \t()"), [](std::string_view word) {
    // Shorter words name registers.
    return word.size() > 3 && digits_of(word).find_first_of("xXzZ") != std::string_view::npos;
  });
}

bool is_shaped_like_commit(std::string_view text) {
  const std::size_t bracket = text.find(" (");
  if (bracket == std::string_view::npos) return false;
  std::vector<std::string_view> before = split(text.substr(0, bracket), " \t");
  if (before.size() == 4 && before[0] == "core") before.erase(before.begin(), before.begin() + 2);
  if (before.size() != 2 || digits_of(before[0]).size() != 1) return false;
  const std::string_view after = text.substr(bracket + 2);
  const std::size_t pc_digits = digits_of(before[1]).size();
  const std::size_t word_digits = digits_of(after.substr(0, after.find(')'))).size();
  return pc_digits >= 8 && word_digits >= 4;
}

}  // namespace fpusim::traces

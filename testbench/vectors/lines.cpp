#include "testbench/vectors/lines.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace fpusim::testbench {

std::string_view without_comment(std::string_view line) {
  return line.substr(0, std::min(line.find('#'), line.find("//")));
}

bool is_remark(std::string_view line) {
  return trim(without_comment(line)).empty();
}

std::vector<std::string> fields_in(std::string_view line, FileLayout& layout) {
  std::string code;
  while (!line.empty()) {
    if (!layout.in_comment)
      line =
          line.substr(0, without_comment(line).size() < line.find("/*") ? without_comment(line).size() : line.size());
    const std::size_t mark = line.find(layout.in_comment ? "*/" : "/*");
    if (!layout.in_comment) code.append(line.substr(0, mark)) += ' ';
    if (mark == std::string_view::npos) break;
    layout.in_comment = !layout.in_comment;
    line.remove_prefix(mark + 2);
  }
  std::vector<std::string_view> words = split(trim(code), " \t,;\"");
  if (!words.empty() && words[0].starts_with('@')) words.erase(words.begin());
  // Names such as a, b and c pass for digits, so a heading is known by having no decimal digit at the start of a word,
  // and some name that is no number. It comes before the first vector.
  const auto is_hex = [](std::string_view word) {
    return word.find_first_not_of("0123456789abcdefABCDEF_") == std::string_view::npos;
  };
  const auto could_be_field = [&](std::string_view word) {
    return word[0] <= '9' || (word.size() > 3 && is_hex(word));
  };
  const bool is_table = code.find_first_of(",;\t") != std::string::npos;
  const bool is_heading = is_table && !layout.has_vectors && !words.empty() &&
                          std::ranges::none_of(words, could_be_field) && !std::ranges::all_of(words, is_hex);
  layout.has_vectors = layout.has_vectors || (!is_heading && !words.empty());
  return is_heading ? std::vector<std::string>{} : std::vector<std::string>{words.begin(), words.end()};
}

void fail_as_malformed(const LineReader& reader, const std::string& cause) {
  reader.fail(cause + (reader.cut_off() ? "; the input ends here, and may have been cut short" : ""));
}

}  // namespace fpusim::testbench

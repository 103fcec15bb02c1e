#include "support/json_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "support/byte_stream.hpp"
#include "support/text.hpp"

namespace fpusim {

std::string read_json_text(const std::filesystem::path& path) {
  constexpr std::size_t deepest = 16;
  constexpr int most_members = 256;
  std::string text = read_text(path);
  std::vector<int> members{0};  // so far, of each value that is open
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') in_string = !in_string;
    if (in_string) {
      at += letter == '\\' ? 1 : 0;
      continue;
    }
    if (letter == '[' || letter == '{') members.push_back(0);
    if ((letter == ']' || letter == '}') && members.size() > 1) members.pop_back();
    if (letter == ':') ++members.back();
    if (members.size() - 1 > deepest || members.back() > most_members) {
      throw InputError(fmt::format("{}:{}: a result is nested at most {} deep, with at most {} members in an object",
                                   input_name(path), std::ranges::count(text.substr(0, at), '\n') + 1, deepest,
                                   most_members));
    }
  }
  return text;
}

}  // namespace fpusim

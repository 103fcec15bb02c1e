#include "analysis/synthesis/liberty.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

class LibertyParser {
 public:
  LibertyParser(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  LibertyStatement library() {
    skip_space();
    if (!text_.substr(at_).starts_with("library")) {
      throw InputError(fmt::format("{} is no Liberty file: it has no library of cells", name_));
    }
    LibertyStatement group = statement(0);
    if (!group.is_group) fail(at_, "expected the library's opening brace");
    skip_space();
    if (at_ < text_.size()) fail(at_, "there is more after the library's end; give each library a file of its own");
    return group;
  }

 private:
  static constexpr int deepest = 32;

  [[noreturn]] void fail(std::size_t at, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, std::count(text_.begin(), text_.begin() + at, '\n') + 1, cause));
  }

  bool is_at(std::string_view letters) const {
    return at_ < text_.size() && letters.find(text_[at_]) != std::string_view::npos;
  }

  void skip_past(std::string_view end, const char* what) {
    const std::size_t found = text_.find(end, at_ + 1);
    if (found == std::string_view::npos) fail(at_, fmt::format("this {} never ends", what));
    at_ = found + end.size();
  }

  bool skip_comment() {
    const bool is_block = text_.substr(at_).starts_with("/*");
    if (!is_block && !text_.substr(at_).starts_with("//")) return false;
    skip_past(is_block ? "*/" : "\n", "comment");
    return true;
  }

  // A semicolon is optional nearly everywhere, so it counts as space.
  void skip_space() {
    do {
      while (is_at(" \t\r\n\f\\;")) ++at_;
    } while (skip_comment());
  }

  // Up to one of the letters, but not one that is quoted, in a comment or after a backslash.
  std::string_view take_until(std::string_view letters) {
    const std::size_t start = at_;
    std::size_t end = at_;
    while (at_ < text_.size() && !is_at(letters)) {
      if (skip_comment()) continue;
      if (is_at("\"")) {
        skip_past("\"", "string");
      } else {
        at_ = std::min(at_ + (is_at("\\") ? 2 : 1), text_.size());
      }
      if (text_[at_ - 1] != ' ') end = at_;
    }
    std::string_view value = trim(text_.substr(start, end - start));
    if (value.size() >= 2 && value.front() == '"' && value.back() == '"') value = value.substr(1, value.size() - 2);
    return value;
  }

  LibertyStatement statement(int depth) {
    const std::size_t start = at_;
    if (depth > deepest) fail(start, fmt::format("groups are nested more than {} deep", deepest));
    LibertyStatement result{take_until(":({};"), {}, {}};
    if (result.keyword.empty() || !is_at(":(")) fail(start, "expected a name, and then ':' or '('");
    const bool is_simple = text_[at_++] == ':';
    result.value = take_until(is_simple ? ";}\n" : ")");
    if (!is_simple && at_++ == text_.size()) fail(start, "this bracket never closes");
    std::size_t end = at_;
    skip_space();
    result.is_group = !is_simple && is_at("{");
    if (result.is_group) {
      for (++at_, skip_space(); !is_at("}"); skip_space()) {
        if (at_ == text_.size()) fail(start, fmt::format("this {} has no closing brace", printable(result.keyword)));
        result.inside.push_back(statement(depth + 1));
      }
      end = ++at_;
    }
    result.text = text_.substr(start, end - start);
    return result;
  }

  std::string_view text_;
  const std::string& name_;
  std::size_t at_ = 0;
};

}  // namespace

const LibertyStatement& LibertyStatement::operator[](std::string_view wanted) const {
  static const LibertyStatement none{};
  const auto found = std::ranges::find(inside, wanted, &LibertyStatement::keyword);
  return found == inside.end() ? none : *found;
}

LibertyStatement parse_liberty(std::string_view text, const std::string& name) {
  return LibertyParser{text, name}.library();
}

}  // namespace fpusim::analysis

#include "support/toml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

// Of brackets, and of the parts of a dotted key. The parser recurses on both, and bounds only the first.
constexpr int deepest_toml = 16;

// Of the string that `text` starts with, quotes and all.
std::size_t quoted_length(std::string_view text) {
  const char quote = text[0];
  const bool has_lines = text.starts_with(std::string(3, quote));
  const std::string_view ending = text.substr(0, has_lines ? 3 : 1);
  for (std::size_t at = ending.size(); at < text.size(); at += quote == '"' && text[at] == '\\' ? 2 : 1) {
    if (!has_lines && text[at] == '\n') return at;
    if (!text.substr(at).starts_with(ending)) continue;
    return has_lines ? std::min(text.find_first_not_of(quote, at), text.size()) : at + 1;
  }
  return text.size();
}

// The text without its comments, which may then be in any code page. Refuses what is nested too deeply.
std::string screened(std::string_view text, const std::string& file) {
  std::string kept;
  int brackets = 0;
  int dots = 0;
  while (!text.empty()) {
    const char letter = text[0];
    if (letter == '#') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
      continue;
    }
    brackets += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
    dots = letter == '=' || letter == ',' || letter == '\n' ? 0 : dots + (letter == '.');
    if (brackets > deepest_toml || dots >= deepest_toml) {
      throw InputError(fmt::format("{}:{}: keys and values can be nested at most {} deep", file,
                                   std::ranges::count(kept, '\n') + 1, deepest_toml));
    }
    const std::size_t length = letter == '"' || letter == '\'' ? quoted_length(text) : 1;
    kept += text.substr(0, length);
    text.remove_prefix(length);
  }
  return kept;
}

std::string_view advice_on(std::string_view cause) {
  if (cause.find("escape sequence") != std::string_view::npos) return "; write a path with / between its folders";
  return cause.find("utf-8") != std::string_view::npos ? "; save the file as UTF-8" : "";
}

// What is wrong with a line that people often get wrong, in their terms. Empty for any other line.
std::string slip_in(std::string_view line) {
  for (const std::string_view quote : {"“", "”", "„", "‘", "’", "«", "»"}) {
    if (line.find(quote) != std::string_view::npos)
      return fmt::format("{} is a curly quote; TOML needs straight ones, \"", quote);
  }
  if (line.find("\u00a0") != std::string_view::npos) return "the line has a no-break space; type a plain one";
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) {
    return line.find(':') != std::string_view::npos && line.find_first_of("\"'") > line.find(':')
               ? "write = between a key and its value, not :"
               : "";
  }
  const std::string_view key = trim(line.substr(0, equals));
  const std::string_view value = trim(line.substr(equals + 1));
  const std::string word = lower_case(value);
  const auto instead = [&](std::string_view cause, std::string_view right) {
    return fmt::format("{}: write {} = {}", cause, printable(key), printable(right));
  };
  for (const auto& [words, right] : {std::pair{"yes on true y", "true"}, {"no off false n", "false"}}) {
    if (value != right && std::ranges::count(split(words, " "), word) != 0)
      return instead("TOML knows only true and false", right);
  }
  if (value.empty()) return fmt::format("{} has no value", printable(key));
  if (const auto number = parse_whole_number(word); number && value.find(',') != std::string_view::npos) {
    return instead("a number in TOML has no commas", std::to_string(*number));
  }
  // The first item of a list, or the value of a table's first key, stands for the others.
  std::string_view item = value;
  if (item.starts_with('{')) item = item.substr(item.find('=') + 1);
  item = trim(item.substr(item.starts_with('[') ? 1 : 0));
  const bool is_word =
      !item.empty() && (std::isalpha(static_cast<unsigned char>(item[0])) != 0 || item[0] == '.' || item[0] == '/');
  if (item.starts_with("true") || item.starts_with("false") || (!is_word && value.find("..") == std::string_view::npos))
    return "";
  if (value.starts_with('"') || value.starts_with('\'')) return "";
  if (item != value) return "text needs quotes around it, also in a list or a table";
  return instead("text needs quotes", fmt::format("\"{}\"", value));
}

std::string cause_of(const toml::parse_error& error, std::string_view text) {
  for (auto line = error.source().begin.line; line > 1 && !text.empty(); --line) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  const std::string slip = slip_in(text.substr(0, text.find('\n')));
  return !slip.empty() ? slip : printable(error.description(), 200).append(advice_on(error.description()));
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& file) {
  const std::string kept = screened(text, file);
  try {
    return toml::parse(kept);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: {}", file, error.source().begin.line, cause_of(error, kept)));
  }
}

std::optional<std::int64_t> whole_number(const toml::node& node) {
  if (node.is_integer()) return node.value_exact<std::int64_t>();
  // The library's own conversion is undefined beyond the range of an integer.
  const double real = node.value_exact<double>().value_or(NAN);
  if (std::abs(real) < 0x1p63 && real == std::floor(real)) return static_cast<std::int64_t>(real);
  return std::nullopt;
}

std::string Entry::line() const {
  return fmt::format("{}:{}", *file_, node_->source().begin.line);
}

std::string Entry::place() const {
  return key_.empty() ? *file_ : fmt::format("{}: {}", line(), key_);
}

void Entry::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place(), cause));
}

std::string Entry::text() const {
  auto text = node_->value_exact<std::string>();
  if (!text || text->empty()) fail("expected text in quotes");
  if (text->find('\0') != std::string::npos) fail("the text has a zero byte");
  return *text;
}

bool Entry::flag() const {
  const auto flag = node_->value_exact<bool>();
  if (!flag) fail("expected true or false");
  return *flag;
}

int Entry::number(int low, int high) const {
  const auto number = node_->value_exact<std::int64_t>();
  if (!number || *number < low || *number > high) {
    fail(fmt::format("expected a whole number from {} to {}", low, with_separators(high)));
  }
  return static_cast<int>(*number);
}

std::uint64_t Entry::count(int least) const {
  if (const auto whole = whole_number(*node_); whole && *whole >= least) return *whole;
  fail(fmt::format("expected a whole number, at least {}", least));
}

int Entry::choice(const std::vector<std::string_view>& names) const {
  const std::string name = text();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    fail(fmt::format("'{}' is not one of {}{}", printable(name), fmt::join(names, ", "), did_you_mean(name, names)));
  }
  return static_cast<int>(found - names.begin());
}

std::vector<Entry> Entry::elements() const {
  if (!node_->is_array()) return {*this};
  std::vector<Entry> values;
  for (const toml::node& element : *node_->as_array()) values.emplace_back(element, key_, *file_);
  return values;
}

std::vector<std::pair<std::string, Entry>> Entry::members() const {
  if (!node_->is_table()) fail("expected a table, such as { name = value }");
  std::vector<std::pair<std::string, Entry>> members;
  for (const auto& [key, child] : *node_->as_table()) {
    const std::string name(key.str());
    members.emplace_back(name, Entry(child, (key_.empty() ? "" : key_ + ".") + printable(name), *file_));
  }
  return members;
}

const Entry* Section::find(std::string_view key) {
  known_.push_back(key);
  const auto member = std::ranges::find(members_, key, &std::pair<std::string, Entry>::first);
  return member == members_.end() ? nullptr : &member->second;
}

std::vector<Entry> Section::list(std::string_view key) {
  const Entry* value = find(key);
  return value != nullptr ? value->elements() : std::vector<Entry>{};
}

void Section::read(std::string_view key, bool& target) {
  if (const Entry* value = find(key)) target = value->flag();
}

void Section::read(std::string_view key, int& target, int low, int high) {
  if (const Entry* value = find(key)) target = value->number(low, high);
}

void Section::finish() const {
  for (const auto& [key, value] : members_) {
    if (std::ranges::count(known_, key) != 0) continue;
    const std::string hint = did_you_mean(key, known_);
    value.fail("unknown key" + (hint.empty() ? fmt::format("; here can be {}", fmt::join(known_, ", ")) : hint));
  }
}

}  // namespace fpusim

#include "isa/system/lists/assembly_text.hpp"

#include <algorithm>
#include <cctype>

#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

Statement parse_statement(std::string_view text) {
  Statement statement{.labels = {}, .mnemonic = {}, .operands = {}, .text = text};
  text = trim(text);
  for (std::size_t colon = 0; (colon = text.find(':')) != nowhere && is_name(trim(text.substr(0, colon)));) {
    statement.labels.push_back(trim(text.substr(0, colon)));
    text = trim(text.substr(colon + 1));
  }
  statement.mnemonic = take_word(text);
  statement.operands = text;
  return statement;
}

// Of the string or the character constant that the text starts with; 1 if it starts with neither.
std::size_t token_length(std::string_view text) {
  if (text[0] == '\'') return std::min<std::size_t>(text.starts_with("'\\") ? 3 : 2, text.size());
  if (text[0] != '"') return 1;
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

}  // namespace

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trim(text.substr(word.size()));
  return word;
}

bool is_name(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter == '$';
  });
}

bool has_target(std::string_view mnemonic) {
  static const std::vector<std::string_view> names =
      split("beq bne blt bge bltu bgeu bgt ble bgtu bleu beqz bnez bltz bgez bgtz blez j jal call tail", " ");
  if (mnemonic.starts_with("c.")) mnemonic.remove_prefix(2);
  return std::ranges::count(names, lower_case(mnemonic)) != 0;
}

std::string_view last_operand(std::string_view operands) {
  return trim(operands.substr(operands.rfind(',') + 1));
}

AssemblyLine parse_assembly_line(std::string_view line, bool& in_comment) {
  AssemblyLine parsed;
  std::size_t start = 0;
  std::size_t at = 0;
  const auto end_statement = [&] {
    if (!trim(line.substr(start, at - start)).empty()) {
      parsed.statements.push_back(parse_statement(line.substr(start, at - start)));
    }
  };
  while (at < line.size()) {
    const std::string_view rest = line.substr(at);
    if (in_comment) {
      const std::size_t end = rest.find("*/");
      in_comment = end == nowhere;
      parsed.comment = rest.substr(0, end);
      start = at = in_comment ? line.size() : at + end + 2;
    } else if (rest[0] == '#' || rest.starts_with("//")) {
      parsed.comment = rest;
      break;
    } else if (rest[0] == ';' || rest.starts_with("/*")) {
      end_statement();
      in_comment = rest[0] == '/';
      start = at += in_comment ? 2 : 1;
    } else {
      at += token_length(rest);
    }
  }
  end_statement();
  return parsed;
}

}  // namespace fpusim::isa

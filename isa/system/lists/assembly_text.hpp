// The pieces of a line of assembly.
#pragma once

#include <string_view>
#include <vector>

namespace fpusim::isa {

// With the empty ones, so that numbers of lines stay.
std::vector<std::string_view> lines_of(std::string_view text);

// Removes the first word, and the blanks after it.
std::string_view take_word(std::string_view& text);

bool is_name(std::string_view text);

// Whether the mnemonic is that of a branch, a jump or a call whose last operand is a place in the code.
bool has_target(std::string_view mnemonic);
std::string_view last_operand(std::string_view operands);

struct Statement {
  std::vector<std::string_view> labels;
  std::string_view mnemonic;  // or a directive; empty if there are only labels
  std::string_view operands;
  std::string_view text;  // all of it
};

struct AssemblyLine {
  std::vector<Statement> statements;  // as the semicolons divide them
  std::string_view comment;           // from # or //, or the inside of a block comment that the line holds whole
};

// `in_comment` says whether a block comment is open, before the line and after it.
AssemblyLine parse_assembly_line(std::string_view line, bool& in_comment);

}  // namespace fpusim::isa

#include "testbench/bench/mutants.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/cache.hpp"
#include "support/text.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::size_t nowhere = std::string::npos;

// The RTL has a space on each side of a binary operator, and none after a unary one.
constexpr std::pair<std::string_view, std::string_view> replacements[] = {
    {" && ", " || "}, {" || ", " && "}, {" & ", " | "},   {" | ", " & "},   {" ^ ", " | "},  {" + ", " - "},
    {" - ", " + "},   {" == ", " != "}, {" != ", " == "}, {" > ", " >= "},  {" >= ", " > "}, {" <= ", " < "},
    {" << ", " >> "}, {" >> ", " << "}, {"1'b0", "1'b1"}, {"1'b1", "1'b0"}, {"!", ""},       {"~", ""}};

struct Range {
  std::size_t start;
  std::size_t end;
};

std::size_t closing_bracket(std::string_view text, std::size_t at) {
  for (int depth = 0; at < text.size(); ++at) {
    depth += (std::string_view{"([{"}.find(text[at]) != nowhere) - (std::string_view{")]}"}.find(text[at]) != nowhere);
    if (depth == 0) break;
  }
  return at;
}

void blank(std::string& text, std::size_t start, std::size_t end) {
  for (std::size_t at = start; at < std::min(end, text.size()); ++at) text[at] = ' ';
}

// The text, with spaces for all that is not logic: comments, assertions, and what must be constant.
std::string logic_of(std::string text) {
  const auto blank_between = [&](std::string_view first, std::string_view last) {
    for (std::size_t at = 0; (at = text.find(first, at)) != nowhere;) blank(text, at, text.find(last, at + 1));
  };
  blank_between("//", "\n");
  blank_between("`ifndef SYNTHESIS", "`endif");
  blank_between("localparam ", ";");
  blank_between("typedef enum", ";");
  blank_between("parameter ", "\n");
  for (const char* constant :
       {"function automatic int", "function automatic logic [Slices", "function automatic logic [fpu_pkg::ByFormat"}) {
    blank_between(constant, "endfunction");
  }
  for (std::size_t at = 0; (at = text.find_first_of("([", at + 1)) != nowhere;) {
    const std::size_t end = closing_bracket(text, at);
    const std::string_view before = std::string_view{text}.substr(0, at);
    const std::string_view after = std::string_view{text}.substr(std::min(end + 1, text.size()));
    const bool is_width = after.starts_with("'(") || (before.ends_with('{') && after.starts_with(" {"));
    if (text[at] == '[' || before.ends_with("for ") || is_width || after.starts_with(" begin :")) {
      blank(text, at + 1, end);
    }
  }
  return text;
}

// The right side of each assignment, and each condition.
std::vector<Range> expressions_in(std::string_view logic) {
  std::vector<Range> found;
  for (std::size_t at = 0; at < logic.size(); ++at) {
    const std::string_view rest = logic.substr(at);
    if (rest.starts_with("if (")) {
      found.push_back({at + 4, closing_bracket(logic, at + 3)});
    } else if (rest.starts_with(" = ") || rest.starts_with(" =\n") || rest.starts_with(" <= ")) {
      found.push_back({logic.find('=', at) + 1, logic.find(';', at)});
    } else {
      continue;
    }
    at = found.back().end;
  }
  return found;
}

std::string describe_change(std::string_view before, std::string_view from, std::string_view to,
                            std::string_view after) {
  constexpr std::size_t reach = 32;
  const std::string left = fmt::to_string(fmt::join(split(before, " \n"), " "));
  const std::string right = fmt::to_string(fmt::join(split(after, " \n"), " "));
  return std::string{trim(fmt::format("{} [{} => {}] {}", left.substr(left.size() - std::min(left.size(), reach)),
                                      trim(from), trim(to), right.substr(0, reach)))};
}

std::string mutated(const rtl::SourceFile& file, unsigned one_in, std::vector<Mutant>& mutants) {
  const std::string_view text = file.contents;
  const std::string logic = logic_of(file.contents);
  std::string result;
  std::size_t copied = 0;
  for (const auto [start, end] : expressions_in(logic)) {
    result += text.substr(copied, start - copied);
    for (std::size_t at = start; at < end; ++at) {
      for (const auto& [from, to] : replacements) {
        if (logic.compare(at, from.size(), from) != 0 || logic.compare(at, 2, "!=") == 0) continue;
        const std::string_view before = text.substr(start, at - start);
        const std::string_view after = text.substr(at + from.size(), end - at - from.size());
        const std::string change = describe_change(before, from, to, after);
        if (std::stoull(Digest{}.add(change).hex().substr(4, 12), nullptr, 16) % one_in != 0) continue;
        const auto line = static_cast<int>(std::count(text.begin(), text.begin() + at, '\n') + 1);
        mutants.push_back({static_cast<int>(mutants.size() + 1), file.name, line, change});
        result += fmt::format(" fpu_pkg::mutant == {} ? ({}{}{}) :", mutants.size(), before, to, after);
      }
    }
    result += fmt::format(" ({})", text.substr(start, end - start));
    copied = end;
  }
  return result.append(text.substr(copied));
}

}  // namespace

MutatedRtl mutate(std::vector<rtl::SourceFile> files, unsigned one_in) {
  MutatedRtl rtl{std::move(files), {}};
  for (rtl::SourceFile& file : rtl.files) {
    const bool has_logic = file.name.ends_with(".sv") ? file.name != "fpu_pkg.sv" : file.name == "fpu_rounding.svh";
    if (has_logic) file.contents = mutated(file, one_in, rtl.mutants);
    if (file.name != "fpu_pkg.sv") continue;
    constexpr std::string_view opening = "package fpu_pkg;";
    file.contents.insert(file.contents.find(opening) + opening.size(),
                         R"sv( int mutant = $c32("atoi(getenv(\"MUTANT\"))");)sv");
  }
  return rtl;
}

}  // namespace fpusim::testbench

#include "rtl_model/fpu/synthesis_view.hpp"

#include <algorithm>
#include <cctype>
#include <regex>

#include "rtl_model/fpu/sources.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

constexpr std::size_t absent = std::string::npos;

std::vector<std::string> own_assertion_blocks() {
  constexpr std::string_view end = "`endif";
  std::vector<std::string> blocks;
  for (const auto& [name, text] : fpu_sources()) {
    for (std::size_t at = 0; (at = text.find("`ifndef SYNTHESIS", at)) != absent; at += blocks.back().size()) {
      blocks.push_back(text.substr(at, text.find(end, at) + end.size() - at));
    }
  }
  return blocks;
}

// Whether a line has the comment "synopsys translate_WORD", or another tool's spelling of it.
bool says_translate(std::string_view line, const char* word) {
  static const std::regex pragma{
      R"((//|/\*)\s*(synopsys|synthesis|pragma|cadence)\s+(translate|synthesis)_(on|off)\b)"};
  std::cmatch match;
  return line.find("_o") != absent && std::regex_search(line.begin(), line.end(), match, pragma) && match[4] == word;
}

bool asks_for_tool(std::string_view text) {
  // The macros that rtl_model/verilator/model/synthesis.svh defines or undefines.
  static constexpr std::array<std::string_view, 4> macros{"SYNTHESIS", "VERILATOR", "verilator", "verilator3"};
  const auto asks = [](std::string_view line) {
    const auto is_macro = [](std::string_view word) { return std::ranges::count(macros, word) != 0; };
    const bool is_conditional = line.find("`if") != absent || line.find("`elsif") != absent;
    return says_translate(line, "off") || (is_conditional && std::ranges::any_of(split(line, " \t()!&|/`"), is_macro));
  };
  return std::ranges::any_of(split(text, "\n"), asks);
}

}  // namespace

bool differs_for_synthesis(const std::vector<SourceFile>& files) {
  const std::vector<std::string> blocks = own_assertion_blocks();
  return std::ranges::any_of(files, [&](const SourceFile& file) {
    std::string text = file.contents;
    for (const std::string& block : blocks) {
      if (const std::size_t at = text.find(block); at != absent) text.erase(at, block.size());
    }
    return asks_for_tool(text);
  });
}

std::vector<SourceFile> without_untranslated(std::vector<SourceFile> files) {
  for (SourceFile& file : files) {
    bool is_off = false;
    for (const std::string_view line : split(file.contents, "\n")) {
      const bool was_off = is_off;
      is_off = (is_off || says_translate(line, "off")) && !says_translate(line, "on");
      if (was_off) std::fill_n(file.contents.begin() + (line.data() - file.contents.data()), line.size(), ' ');
    }
  }
  return files;
}

}  // namespace fpusim::rtl

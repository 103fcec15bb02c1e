#include "rtl_model/fpu/synthesis_view.hpp"

#include <algorithm>
#include <cctype>
#include <regex>
#include <utility>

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

// The comment "synopsys translate_off" or "translate_on", or another tool's spelling of it.
struct Pragma {
  std::size_t start;
  std::size_t end;
  bool is_off;
};

std::vector<Pragma> pragmas_in(std::string_view text) {
  static const std::regex pattern{
      R"((//|/\*)\s*(synopsys|synthesis|pragma|cadence)\s+(translate|synthesis)_(on|off)\b)"};
  std::vector<Pragma> pragmas;
  for (const std::string_view line : split(text, "\n")) {
    if (line.find("translate_o") == absent && line.find("synthesis_o") == absent) continue;
    for (std::cregex_iterator match{line.begin(), line.end(), pattern}; match != std::cregex_iterator{}; ++match) {
      const auto start = static_cast<std::size_t>((*match)[0].first - text.data());
      const std::string_view ending = (*match)[1] == "//" ? "\n" : "*/";
      const std::size_t end = text.find(ending, start + 2);
      pragmas.push_back({start, end == absent ? text.size() : end + ending.size(), (*match)[4] == "off"});
    }
  }
  return pragmas;
}

bool asks_for_tool(std::string_view text) {
  // The macros that rtl_model/verilator/model/synthesis.svh defines or undefines.
  static constexpr std::array<std::string_view, 4> macros{"SYNTHESIS", "VERILATOR", "verilator", "verilator3"};
  const auto asks = [](std::string_view line) {
    const auto is_macro = [](std::string_view word) { return std::ranges::count(macros, word) != 0; };
    const bool is_conditional = line.find("`if") != absent || line.find("`elsif") != absent;
    return is_conditional && std::ranges::any_of(split(line, " \t()!&|/`"), is_macro);
  };
  return !pragmas_in(text).empty() || std::ranges::any_of(split(text, "\n"), asks);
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
    std::string& text = file.contents;
    const auto blank = [&](std::size_t start, std::size_t end) {
      for (std::size_t at = start; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
    };
    std::size_t off_from = absent;
    for (const auto& [start, end, is_off] : pragmas_in(text)) {
      if (!is_off) blank(std::exchange(off_from, absent), start);
      if (is_off) off_from = std::min(off_from, end);
    }
    blank(off_from, text.size());
  }
  return files;
}

}  // namespace fpusim::rtl

#include "isa/system/lists/pasted.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <set>

#include "isa/fli.hpp"
#include "isa/system/lists/assembly_text.hpp"
#include "isa/system/lists/listing.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

// In a longer text a branch may not reach its label, and the assembler would then make two instructions of it.
constexpr std::size_t most_lines_within_reach = 500;

bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split(words, " "), word) != 0;
}

// The spelling that the macros for fli know, of a constant such as 2.500000e-01.
std::optional<std::string_view> fli_spelling(std::string_view constant) {
  const std::string text{constant};
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(value)) return std::nullopt;
  for (const FliConstant& known : fli_constants) {
    if (value != 0 && std::strtod(std::string{known.text}.c_str(), nullptr) == value) return known.text;
  }
  return std::nullopt;
}

class Tidier {
 public:
  Tidier(std::string_view text, const std::string& name, const PastingRules& rules) : name_(name), rules_(rules) {
    bool in_comment = false;
    for (const std::string_view line : lines_of(text)) {
      const bool starts_in_comment = in_comment;
      lines_.push_back({line, parse_assembly_line(line, in_comment), starts_in_comment, in_comment});
      for (const Statement& statement : lines_.back().parsed.statements) {
        labels_.insert(statement.labels.begin(), statement.labels.end());
      }
    }
  }

  Pasted run() {
    for (const Line& line : lines_) {
      ++line_number_;
      result_.assembly += tidied(line) + '\n';
    }
    for (const std::size_t open : open_)
      result_.assembly += fmt::format(".text; {}:\n", result_.regions[open].end_label);
    return std::move(result_);
  }

 private:
  struct Line {
    std::string_view text;
    AssemblyLine parsed;
    bool starts_in_comment;
    bool ends_in_comment;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, line_number_, cause));
  }

  // A line that needs no change stays as it is, comments and all.
  std::string tidied(const Line& line) {
    std::string text;
    bool is_changed = !rules_.is_preprocessed && line.parsed.comment.starts_with("//");
    for (const Statement& statement : line.parsed.statements) {
      const std::optional<std::string> replacement = rewritten(statement);
      const bool has_main = std::ranges::count(statement.labels, "main") != 0;
      if (has_main) text += ".globl main; ";
      is_changed = is_changed || has_main || replacement;
      if (replacement) {
        for (const std::string_view label : statement.labels) text += fmt::format("{}: ", label);
      }
      text += replacement.value_or(std::string{statement.text}) + "; ";
    }
    const std::string marker = label_for_marker(line.parsed.comment);
    if (!is_changed && marker.empty()) return std::string{line.text};
    result_.is_changed = true;
    return fmt::format("{}{}{}{}", line.starts_in_comment ? "*/ " : "", text, marker,
                       line.ends_in_comment ? " /*" : "");
  }

  std::optional<std::string> rewritten(const Statement& statement) {
    const auto& [labels, mnemonic, operands, text] = statement;
    if (is_one_of(mnemonic, ".section .text .data .bss")) in_debug_section_ = operands.find(".debug_") <= 1;
    if (is_one_of(mnemonic, ".addrsig .addrsig_sym") || (rules_.is_lenient && is_dispensable(statement))) return "";
    // A compiler names its source so, and the assembler would give that file's name to this file's lines.
    if (mnemonic == ".file" && operands.starts_with('"')) return "";
    if (mnemonic.starts_with("fli.")) {
      const std::string_view constant = last_operand(operands);
      const auto spelling = fli_spelling(constant);
      if (!spelling || spelling == constant) return std::nullopt;
      return fmt::format("{} {}{}", mnemonic, operands.substr(0, operands.size() - constant.size()), *spelling);
    }
    return rules_.as_written ? as_written(statement) : std::nullopt;
  }

  bool is_dispensable(const Statement& statement) const {
    if (statement.mnemonic == ".option") return statement.operands.starts_with("arch");
    return is_one_of(statement.mnemonic, ".attribute .loc .file") || statement.mnemonic.starts_with(".cfi_") ||
           (in_debug_section_ && statement.mnemonic != ".section");
  }

  std::optional<std::string> as_written(const Statement& statement) const {
    const auto& [labels, mnemonic, operands, text] = statement;
    if (is_one_of(mnemonic, ".align .p2align .balign")) return "";
    if (mnemonic == ".section" && operands.find(".text") <= 1) return ".text";
    if (!has_target(mnemonic)) return std::nullopt;
    const std::string_view written = last_operand(operands);
    const bool is_near = labels_.contains(written) && lines_.size() <= most_lines_within_reach;
    const bool is_call = is_one_of(mnemonic, "call tail");
    if (is_near && !is_call) return std::nullopt;
    return fmt::format("{} {}{}", !is_call ? mnemonic : (mnemonic == "call" ? "jal" : "j"),
                       operands.substr(0, operands.size() - written.size()), is_near ? written : ".");
  }

  std::string label_for_marker(std::string_view comment) {
    constexpr std::string_view begin = "LLVM-MCA-BEGIN";
    constexpr std::string_view end = "LLVM-MCA-END";
    comment = trim(comment.substr(std::min(comment.find_first_not_of("#/"), comment.size())));
    if (comment.starts_with(begin)) return open_region(trim(comment.substr(begin.size()))) + ':';
    if (comment.starts_with(end)) return close_region(trim(comment.substr(end.size()))) + ':';
    return "";
  }

  std::vector<std::size_t>::iterator open_region_named(std::string_view name) {
    return std::ranges::find(open_, name,
                             [&](std::size_t open) -> std::string_view { return result_.regions[open].name; });
  }

  std::string open_region(std::string_view name) {
    std::vector<MarkedRegion>& regions = result_.regions;
    if (open_region_named(name) != open_.end()) fail("regions that overlap must have different names");
    if (regions.size() == most_marked_regions) {
      fail(fmt::format("a file may mark at most {}", counted(most_marked_regions, "region")));
    }
    open_.push_back(regions.size());
    regions.push_back({std::string{name}, fmt::format("{}:{}", name_, line_number_),
                       fmt::format("fpusim.region.{}", regions.size()),
                       fmt::format("fpusim.region.{}.end", regions.size())});
    return regions.back().first_label;
  }

  // An end with no name closes the only open region, or the one with no name.
  std::string close_region(std::string_view name) {
    const auto open = name.empty() && open_.size() == 1 ? open_.begin() : open_region_named(name);
    if (open == open_.end()) {
      fail(fmt::format("this LLVM-MCA-END has no LLVM-MCA-BEGIN{} before it",
                       name.empty() ? "" : " " + printable(name)));
    }
    const std::size_t region = *open;
    open_.erase(open);
    return result_.regions[region].end_label;
  }

  const std::string& name_;
  PastingRules rules_;
  std::vector<Line> lines_;
  std::set<std::string_view> labels_;
  std::size_t line_number_ = 0;
  bool in_debug_section_ = false;
  std::vector<std::size_t> open_;  // regions, by their places in the result
  Pasted result_;
};

}  // namespace

Pasted tidy_assembly(std::string_view text, const std::string& name, const PastingRules& rules) {
  if (!is_listing(text)) return Tidier{text, name, rules}.run();
  Pasted pasted = Tidier{assembly_of_listing(text), name, rules}.run();
  pasted.is_changed = pasted.was_listing = true;
  return pasted;
}

}  // namespace fpusim::isa

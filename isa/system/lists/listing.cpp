#include "isa/system/lists/listing.hpp"

#include <fmt/core.h>

#include <optional>
#include <set>

#include "isa/instruction.hpp"
#include "isa/system/lists/assembly_text.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr std::string_view section_heading = "Disassembly of section";

std::optional<std::uint64_t> hex_value(std::string_view digits) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, 16);
  return error == std::errc{} && end == digits.end() ? std::optional{value} : std::nullopt;
}

// "  1c:  f2000553  fmv.d.x fa0,zero". The bytes may be absent, or given one by one.
struct ListedInstruction {
  std::uint64_t address = 0;
  std::optional<std::uint32_t> word;
  std::string_view text;
};

std::optional<ListedInstruction> listed_instruction(std::string_view line) {
  const std::string_view first = take_word(line);
  const auto address = first.ends_with(':') ? hex_value(first.substr(0, first.size() - 1)) : std::nullopt;
  if (!address || line.empty() || line.starts_with("R_")) return std::nullopt;  // the last is a relocation
  std::uint64_t word = 0;
  std::size_t digits = 0;
  for (std::string_view rest = line; digits < 8; line = rest) {
    const std::string_view part = take_word(rest);
    const auto value = part.size() == 2 || part.size() == 4 || part.size() == 8 ? hex_value(part) : std::nullopt;
    if (!value) break;
    word |= *value << 4 * digits;
    digits += part.size();
  }
  const auto bits = static_cast<std::uint32_t>(word);
  const bool is_whole = digits == 2U * length_of(bits);
  return ListedInstruction{*address, is_whole ? std::optional{bits} : std::nullopt, line};
}

// The name in "0000000000000000 <dot>:".
std::optional<std::string_view> listed_symbol(std::string_view line) {
  if (!hex_value(take_word(line)) || !line.starts_with('<') || !line.ends_with(">:")) return std::nullopt;
  return line.substr(1, line.size() - 3);
}

// An object file's sections all start at address 0.
std::string label_of(int section, std::uint64_t address) {
  return fmt::format(".Llisted_{}_{:x}", section, address);
}

// "bne a0,a5,10 <.L3>" with a label for the target, if the listing has it.
std::string with_label(std::string_view text, int section, const std::set<std::string>& labels) {
  const std::string_view code = trim(text.substr(0, text.find_first_of("#<")));
  std::string_view operands = code;
  if (!has_target(take_word(operands)) || operands.empty()) return std::string{code};
  std::string_view target = last_operand(operands);
  const std::string_view before = code.substr(0, code.size() - target.size());
  if (target.starts_with("0x")) target.remove_prefix(2);
  const std::string label = label_of(section, hex_value(target).value_or(1));
  return fmt::format("{}{}", before, labels.contains(label) ? label : ".");
}

}  // namespace

bool is_listing(std::string_view text) {
  std::optional<std::uint64_t> last;
  int in_sequence = 0;
  for (const std::string_view line : split(text.substr(0, 4096), "\r\n")) {
    if (line.starts_with(section_heading) || listed_symbol(trim(line))) return true;
    if (trim(line).empty() || line.find("file format elf") != std::string_view::npos) continue;
    const auto listed = listed_instruction(trim(line));
    // Lines that start with a number and a colon may also be assembly with numeric labels.
    if (!listed || (last && listed->address - *last != 2 && listed->address - *last != 4)) return false;
    if (listed->word || ++in_sequence == 2) return true;
    last = listed->address;
  }
  return false;
}

std::string assembly_of_listing(std::string_view text) {
  const std::vector<std::string_view> lines = lines_of(text);
  std::set<std::string> labels;
  int section = 0;
  for (const std::string_view line : lines) {
    section += line.starts_with(section_heading);
    if (const auto listed = listed_instruction(trim(line))) labels.insert(label_of(section, listed->address));
  }

  std::string assembly;
  std::set<std::string> defined;
  section = 0;
  for (const std::string_view line : lines) {
    section += line.starts_with(section_heading);
    const auto symbol = listed_symbol(trim(line));
    if (symbol && is_name(*symbol) && !symbol->starts_with('.') && defined.emplace(*symbol).second) {
      assembly += fmt::format("{}:", *symbol);
    } else if (const auto listed = listed_instruction(trim(line))) {
      if (const std::string label = label_of(section, listed->address); defined.insert(label).second) {
        assembly += label + ": ";
      }
      assembly += listed->word ? fmt::format(".{}byte {:#x}", length_of(*listed->word), *listed->word)
                               : with_label(listed->text, section, labels);
    }
    assembly += '\n';
  }
  return assembly;
}

}  // namespace fpusim::isa

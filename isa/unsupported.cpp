#include "isa/unsupported.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "isa/instruction.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

struct Conflict {
  std::string_view name;
  std::string_view what;
};

constexpr std::string_view like_zfinx = "like Zfinx keeps FP values in the integer registers";
constexpr std::string_view takes_zcd = "reuses encodings of the compressed loads and stores of D";

// An extension comes before those that it implies, so that a message names the one that the user asked for.
constexpr std::array<Conflict, 13> conflicts{{
    {"Zqinx", like_zfinx},
    {"Zdinx", like_zfinx},
    {"Zhinx", like_zfinx},
    {"Zhinxmin", like_zfinx},
    {"Zfinx", "keeps FP values in the integer registers"},
    {"Zce", "includes Zcmp and Zcmt"},
    {"Zcmp", "reuses encodings of c.fsdsp"},
    {"Zcmt", "reuses encodings of c.fsdsp"},
    {"Zclsd", "reuses the encodings of c.flw, c.fsw, c.flwsp and c.fswsp"},
    {"Xqccmp", takes_zcd},
    {"Xqciac", takes_zcd},
    {"Xqcicm", takes_zcd},
    {"Xwchc", takes_zcd},
}};

bool is_same_name(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

// A version may follow a name, and the first long name needs no underscore before it: "rv32imczfinx1p0".
std::string_view long_name_in(std::string_view part) {
  if (part.starts_with("rv")) part.remove_prefix(std::min(part.find_first_of("zx"), part.size()));
  return part.substr(0, part.find_first_of("0123456789"));
}

bool names_integer_register(std::string_view word) {
  if (word.starts_with('x')) return parse_decimal<unsigned>(word.substr(1)).has_value();
  for (Register reg = 0; reg < first_fp_register; ++reg) {
    if (register_name(reg) == word) return true;
  }
  return false;
}

}  // namespace

Unsupported unsupported_in_isa(std::string_view isa) {
  const std::vector<std::string_view> parts = split(isa, "_");
  for (const Conflict& conflict : conflicts) {
    const auto names_it = [&](std::string_view part) { return is_same_name(long_name_in(part), conflict.name); };
    if (std::ranges::any_of(parts, names_it)) return conflict.name;
  }
  return std::nullopt;
}

Unsupported unsupported_in_assembly(std::string_view instruction) {
  if (instruction.starts_with("cm.")) return instruction.starts_with("cm.j") ? "Zcmt" : "Zcmp";
  if (!instruction.starts_with('f')) return std::nullopt;
  // An instruction of F has an FP register among its operands. Most lines of a log are settled by this alone.
  const std::string_view mnemonic = instruction.substr(0, instruction.find_first_of(" \t"));
  const std::string_view operands = instruction.substr(mnemonic.size());
  if (operands.find('f') != std::string_view::npos || mnemonic.find('.') == std::string_view::npos) return std::nullopt;
  const std::vector<std::string_view> words = split(operands, " \t,");
  if (words.size() < 2 || !names_integer_register(words[0]) || !names_integer_register(words[1])) return std::nullopt;
  return in_integer_registers(mnemonic);
}

std::string_view in_integer_registers(std::string_view mnemonic) {
  const std::vector<std::string_view> parts = split(mnemonic, ".");
  if (std::ranges::count(parts, "q") != 0) return "Zqinx";
  if (std::ranges::count(parts, "h") != 0) return "Zhinx";
  return std::ranges::count(parts, "d") != 0 ? "Zdinx" : "Zfinx";
}

std::string refusal_of(std::string_view extension) {
  return fmt::format("{}, which {}, is not supported", extension,
                     std::ranges::find(conflicts, extension, &Conflict::name)->what);
}

}  // namespace fpusim::isa

#include "isa/isa_string.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "isa/instruction.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

struct Reuse {
  std::string_view name;
  std::string_view what;
  std::string_view setting{};  // of fpu.extensions, if fpusim has the extension
};

constexpr std::string_view in_x_registers = "keeps FP values in the integer registers";
constexpr std::string_view takes_zcd = "reuses encodings of the compressed loads and stores of D";

// An extension comes before those that it implies, so that a message names the one that the user asked for.
constexpr std::array<Reuse, 11> reuses{{
    {"Zqinx", in_x_registers},
    {"Zdinx", in_x_registers, "zfinx,zdinx"},
    {"Zhinx", in_x_registers, "zfinx,zhinx"},
    {"Zhinxmin", in_x_registers, "zfinx,zhinxmin"},
    {"Zfinx", in_x_registers, "zfinx"},
    {"Zcmt", "reuses encodings of c.fsdsp"},
    {"Zclsd", "reuses the encodings of c.flw, c.fsw, c.flwsp and c.fswsp"},
    {"Xqccmp", takes_zcd},
    {"Xqciac", takes_zcd},
    {"Xqcicm", takes_zcd},
    {"Xwchc", takes_zcd},
}};

std::string needs_setting(const Reuse& reuse, std::string_view setting) {
  return fmt::format("{}, which {}, needs --set fpu.extensions={} with host.kind in_order or out_of_order", reuse.name,
                     reuse.what, setting);
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

constexpr std::string_view decimal_digits = "0123456789";

// "zve32f1p0" is version 1.0 of zve32f.
std::string_view without_version(std::string_view name) {
  const auto without_number = [](std::string_view text) {
    return text.substr(0, text.find_last_not_of(decimal_digits) + 1);
  };
  const std::string_view rest = without_number(name);
  if (rest.size() == name.size() || !rest.ends_with('p')) return rest;
  const std::string_view before = without_number(rest.substr(0, rest.size() - 1));
  return before.size() + 1 < rest.size() ? before : rest;
}

bool names_integer_register(std::string_view word) {
  if (word.starts_with('x')) return parse_decimal<unsigned>(word.substr(1)).has_value();
  for (Register reg = 0; reg < first_fp_register; ++reg) {
    if (register_name(reg) == word) return true;
  }
  return false;
}

}  // namespace

void Extensions::add(std::string_view isa) {
  const auto note = [&](std::string_view name) {
    if (!name.empty() && !has(name) && names_.size() < most) names_.emplace_back(name);
  };
  const std::string lower = in_lower_case(isa);
  if (!lower.starts_with("rv")) return;
  for (std::string_view part : split(std::string_view(lower).substr(2), "_")) {
    // A profile, such as rva23u64. Each has D and C.
    if (part.data() == lower.data() + 2 && decimal_digits.find(part[0]) == std::string_view::npos) {
      part = part.starts_with('i') ? "i" : "gc";
    }
    // Single letters need no underscores, nor does the first long name: "rv32imczfinx1p0".
    const std::size_t long_name = std::min(part.find_first_of("zsx"), part.size());
    for (const char letter : part.substr(0, long_name)) {
      if (letter < 'a' || letter == 'p') continue;  // of a version
      for (const char& each : letter == 'g' ? std::string("imafd") : std::string{letter}) note({&each, 1});
    }
    note(without_version(part.substr(long_name)));
  }
}

bool Extensions::has(std::string_view name) const {
  return std::ranges::find(names_, name) != names_.end();
}

std::string Extensions::conflict_with(const Architecture& architecture) const {
  for (const Reuse& reuse : reuses) {
    // Where Zcmp has displaced c.fsdsp, a table jump traps as any other missing instruction does.
    if (reuse.name == "Zcmt" && has_zcmp()) continue;
    if (!has(in_lower_case(reuse.name))) continue;
    if (reuse.setting.empty()) return refusal_of(reuse.name);
    if (architecture.zfinx) continue;
    const std::string_view halves = has("zhinx") ? ",zhinx" : (has("zhinxmin") ? ",zhinxmin" : "");
    return needs_setting(reuse, fmt::format("zfinx{}{}", has("zdinx") ? ",zdinx" : "", halves));
  }
  if (architecture.zfinx && (has("f") || has("d"))) return refusal_of("F");
  if (has_zcmp() && has_zcd()) {
    return "it has code for Zcmp and code for C with D, such as the C library's, which give c.fsdsp two meanings";
  }
  return {};
}

std::optional<std::string_view> reuse_in_assembly(std::string_view instruction) {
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
  if (extension == "F") {
    return "F, which keeps FP values in FP registers, needs a design that has them: --set fpu.extensions=f,d";
  }
  const Reuse& reuse = *std::ranges::find(reuses, extension, &Reuse::name);
  if (reuse.setting.empty()) return fmt::format("{}, which {}, is not supported", extension, reuse.what);
  return needs_setting(reuse, reuse.setting);
}

}  // namespace fpusim::isa

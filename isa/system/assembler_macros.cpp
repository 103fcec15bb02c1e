#include <fmt/core.h>

#include <algorithm>

#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/row.hpp"
#include "isa/system/toolchain.hpp"

namespace fpusim::isa {
namespace {

// Sets the symbol .Lvalue to the place of an argument among the words that it may be.
template <class Words>
std::string lookup(std::string_view macro, std::string_view what, const Words& words) {
  std::string text = fmt::format(".macro {} word\n.set .Lvalue, -1\n", macro);
  std::string choices;
  int place = 0;
  for (const std::string_view word : words) {
    if (!word.empty()) {
      text += fmt::format(".ifc \\word,{}\n.set .Lvalue, {}\n.endif\n", word, place);
      choices += fmt::format(" {}", word);
    }
    ++place;
  }
  return text + fmt::format(".if .Lvalue < 0\n.error \"{} must be one of:{}\"\n.endif\n.endm\n", what, choices);
}

// A register field that the row fixes is given as the integer register of that number.
std::string macro_for(const Row& row) {
  const bool has_rs2 = row.has('t') || row.has('T');
  const std::string rs2 = has_rs2 ? "\\rs2" : fmt::format("x{}", operand_value('t', row.match));
  const auto encoding = [&](const std::string& funct3, std::string_view rs1) {
    return fmt::format(".insn r {}, {}, {}, \\rd, {}, {}\n", row.match & 0x7f, funct3, row.match >> 25, rs1, rs2);
  };
  const std::string fixed_funct3 = std::to_string(operand_value('m', row.match));

  std::string text = fmt::format(".macro {} rd, rs1{}", row.mnemonic(), has_rs2 ? ", rs2" : "");
  if (row.has('m')) {
    text += ", mode=dyn\nfpusim_rounding \\mode\n" + encoding(".Lvalue", "\\rs1");
  } else if (row.fp.has_rounding) {
    text += ", mode=rtz\n.ifnc \\mode,rtz\n.error \"the rounding mode must be rtz\"\n.endif\n" +
            encoding(fixed_funct3, "\\rs1");
  } else if (row.has('k')) {
    text += "\nfpusim_constant \\rs1\n";
    for (std::size_t index = 0; index < fli_constants.size(); ++index) {
      text += fmt::format(".if .Lvalue == {}\n{}.endif\n", index, encoding(fixed_funct3, fmt::format("x{}", index)));
    }
  } else {
    text += "\n" + encoding(fixed_funct3, "\\rs1");
  }
  return text + ".endm\n";
}

}  // namespace

std::string macros_for_new_instructions() {
  std::array<std::string_view, fli_constants.size()> constants;
  std::transform(fli_constants.begin(), fli_constants.end(), constants.begin(), [](const auto& c) { return c.text; });
  std::string text = lookup("fpusim_rounding", "the rounding mode", rounding_names) +
                     lookup("fpusim_constant", "the constant", constants);
  for (const Row& row : rows()) {
    if ((row.needs & (needs::zfa | needs::zfbfmin)) != 0) text += macro_for(row);
  }
  return text;
}

}  // namespace fpusim::isa

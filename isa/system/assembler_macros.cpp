#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/row.hpp"
#include "isa/system/toolchain.hpp"
#include "support/text.hpp"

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

// `.insn` takes a register of either file for any field, so the macros fpusim_x and fpusim_f check that.
std::string register_macros() {
  std::string text = ".set .Lfpusim_x_fp, 0\n";
  for (Register reg = 0; reg < register_count; ++reg) {
    text += fmt::format(".set .Lfpusim_{0}_{0}{1}, 0\n.set .Lfpusim_{0}_{2}, 0\n", is_fp(reg) ? 'f' : 'x',
                        reg % first_fp_register, register_name(reg));
  }
  for (const auto& [file, what] : {std::pair{'x', "an integer"}, {'f', "an FP"}}) {
    text += fmt::format(".macro fpusim_{0} word\n.ifndef .Lfpusim_{0}_\\word\n", file);
    text += fmt::format(".error \"the operand \\word must be {} register\"\n.endif\n.endm\n", what);
  }
  return text;
}

std::string check_registers(const Row& row) {
  std::string text;
  for (const auto& [letters, operand] : {std::pair{"dD", "rd"}, {"sS", "rs1"}, {"tT", "rs2"}}) {
    if (row.has(letters[0])) text += fmt::format("fpusim_x \\{}\n", operand);
    if (row.has(letters[1])) text += fmt::format("fpusim_f \\{}\n", operand);
  }
  return text;
}

// A register field that the row fixes is given as the integer register of that number.
std::string macro_for(const Row& row) {
  const bool has_rs2 = row.has('t') || row.has('T');
  const std::string rs2 = has_rs2 ? "\\rs2" : fmt::format("x{}", operand_value('t', row.match));
  const auto encoding = [&](const std::string& funct3, std::string_view rs1) {
    return fmt::format(".insn r {}, {}, {}, \\rd, {}, {}\n", row.match & 0x7f, funct3, row.match >> 25, rs1, rs2);
  };
  const std::string fixed_funct3 = std::to_string(operand_value('m', row.match));

  const std::string_view mode = row.has('m') ? ", mode=dyn" : (row.fp.has_rounding ? ", mode=rtz" : "");
  std::string text =
      fmt::format(".macro {} rd, rs1{}{}\n{}", row.mnemonic(), has_rs2 ? ", rs2" : "", mode, check_registers(row));
  if (row.has('m')) {
    text += "fpusim_rounding \\mode\n" + encoding(".Lvalue", "\\rs1");
  } else if (row.fp.has_rounding) {
    text += ".ifnc \\mode,rtz\n.error \"the rounding mode must be rtz\"\n.endif\n" + encoding(fixed_funct3, "\\rs1");
  } else if (row.has('k')) {
    text += "fpusim_constant \\rs1\n";
    for (std::size_t index = 0; index < fli_constants.size(); ++index) {
      text += fmt::format(".if .Lvalue == {}\n{}.endif\n", index, encoding(fixed_funct3, fmt::format("x{}", index)));
    }
  } else {
    text += encoding(fixed_funct3, "\\rs1");
  }
  return text + ".endm\n";
}

}  // namespace

std::string macros_for_new_instructions() {
  std::array<std::string_view, fli_constants.size()> constants;
  std::transform(fli_constants.begin(), fli_constants.end(), constants.begin(), [](const auto& c) { return c.text; });
  std::string text = register_macros() + lookup("fpusim_rounding", "the rounding mode", rounding_names) +
                     lookup("fpusim_constant", "the constant", constants);
  for (const Row& row : rows()) {
    if ((row.needs & (needs::zfa | needs::zfbfmin)) != 0) text += macro_for(row);
  }
  return text;
}

std::string relocate_macro_errors(std::string_view messages) {
  std::string text;
  std::string_view error;  // one of ours without its place, which is that of the last note after it
  std::string_view place;
  const auto flush = [&] {
    if (!error.empty()) text += fmt::format("{}{}\n", place, std::exchange(error, {}));
  };
  for (const std::string_view line : split(messages, "\n")) {
    if (!error.empty() && line.ends_with("Info: macro invoked from here")) {
      place = line.substr(0, line.rfind(":  "));
      continue;
    }
    flush();
    const std::size_t start = line.find(": Error: the ");
    if (start != std::string_view::npos && line.find(" must be ", start) != std::string_view::npos) {
      place = line.substr(0, start);
      error = line.substr(start);
    } else {
      text += fmt::format("{}\n", line);
    }
  }
  flush();
  return text;
}

}  // namespace fpusim::isa

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/row.hpp"
#include "isa/system/toolchain.hpp"
#include "isa/zcmp.hpp"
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

// One for each number that the name may end in.
std::string numbered_macros(const Row& row) {
  const char letter = row.layout[0];
  std::string text;
  for (int number = 0; number < 1 << std::popcount(operand_bits(letter)); ++number) {
    Row named = row;
    named.match |= place_operand(letter, number);
    std::ranges::copy(std::to_string(letter == 'M' ? 2 * number + 1 : number), &named.name[row.mnemonic().size()]);
    text += letter == 'M' ? fmt::format(".macro {}\n.insn 2, {:#x}\n.endm\n", named.mnemonic(), named.match)
                          : macro_for(named);
  }
  return text;
}

// Zihintntl's hints are additions to x0.
std::string locality_macros() {
  std::string text;
  for (const auto& [name, reg] : {std::pair{"p1", 2}, {"pall", 3}, {"s1", 4}, {"all", 5}}) {
    text += fmt::format(".macro ntl.{}\n.insn r 0x33, 0, 0, x0, x0, x{}\n.endm\n", name, reg);
    text += fmt::format(".macro c.ntl.{}\n.insn 2, {:#x}\n.endm\n", name, 0x9002 | reg << 2);
  }
  return text;
}

// fpusim_short sets .Lvalue to the three bits for a register, and fpusim_address to the fields for "2(a0)".
std::string zcb_macros() {
  std::string text = ".set .Lfpusim_short_fp, 0\n";
  for (Register reg = 8; reg < 16; ++reg) {
    text +=
        fmt::format(".set .Lfpusim_short_x{0}, {1}\n.set .Lfpusim_short_{2}, {1}\n", reg, reg - 8, register_name(reg));
  }
  text +=
      ".macro fpusim_short word\n.set .Lvalue, 0\n.ifdef .Lfpusim_short_\\word\n.set .Lvalue, "
      ".Lfpusim_short_\\word\n.else\n"
      ".error \"the operand \\word must be one of x8 to x15\"\n.endif\n.endm\n";
  // An address is looked up whole, since a macro cannot take it apart.
  text += ".macro fpusim_address word\n.set .Lvalue, -1\n";
  for (Register reg = 8; reg < 16; ++reg) {
    text += fmt::format(".irp base, x{}, {}{}\n", reg, register_name(reg), reg == 8 ? ", fp" : "");
    for (const std::string_view offset : {"", "0", "1", "2", "3"}) {
      const int bytes = offset.empty() ? 0 : offset[0] - '0';
      text += fmt::format(".ifc \\word,{}(\\base)\n.set .Lvalue, {}\n.endif\n", offset,
                          (reg - 8) << 7 | (bytes & 1) << 6 | (bytes & 2) << 4);
    }
    text += ".endr\n";
  }
  text += ".endm\n";

  for (const auto& [name, match] :
       {std::pair{"lbu", 0x8000}, {"lhu", 0x8400}, {"lh", 0x8440}, {"sb", 0x8800}, {"sh", 0x8c00}}) {
    const bool is_half = name[1] == 'h';
    text += fmt::format(
        ".macro c.{} data, address\nfpusim_short \\data\n.set .Lword, {:#x} | (.Lvalue << 2)\n"
        "fpusim_address \\address\n.if (.Lvalue < 0) || (.Lvalue & {})\n"
        ".error \"the address must be {} bytes from one of x8 to x15\"\n.else\n.insn 2, .Lword | "
        ".Lvalue\n.endif\n.endm\n",
        name, match, is_half ? 0x40 : 0, is_half ? "0 or 2" : "0 to 3");
  }
  int match = 0x9c61;
  for (const std::string_view name : {"zext.b", "sext.b", "zext.h", "sext.h", "zext.w", "not"}) {
    text += fmt::format(".macro c.{} rd\nfpusim_short \\rd\n.insn 2, {:#x} | (.Lvalue << 7)\n.endm\n", name, match);
    match += 4;
  }
  return text +
         ".macro c.mul rd, rs2\nfpusim_short \\rd\n.set .Lword, 0x9c41 | (.Lvalue << 7)\nfpusim_short \\rs2\n"
         ".insn 2, .Lword | (.Lvalue << 2)\n.endm\n";
}

// "{x1,x8-x9,x18-x20}"
std::string numeric_list(int list) {
  const int saved = list == 15 ? 12 : list - 4;
  const std::string_view low = saved == 0 ? "" : (saved == 1 ? ",x8" : ",x8-x9");
  return fmt::format("{{x1{}{}{}}}", low, saved > 2 ? ",x18" : "", saved > 3 ? fmt::format("-x{}", 15 + saved) : "");
}

// The commas in a list of registers cut it into arguments, so the forms are told apart by how many there are.
std::string zcmp_macro(const Row& row, int xlen) {
  if (row.has('x')) {
    return fmt::format(
        ".macro {} first, second\nfpusim_saved \\first\n.set .Lword, {:#x} | (.Lvalue << 7)\n"
        "fpusim_saved \\second\n.insn 2, .Lword | (.Lvalue << 2)\n.endm\n",
        row.mnemonic(), row.match);
  }
  std::string text = fmt::format(".macro {} a, b, c, d\n.set .Lword, 0\n", row.mnemonic());
  for (int list = 4; list < 16; ++list) {
    const std::uint32_t word = row.match | place_operand('l', list);
    const int least = Parts(decode(word, {.xlen = xlen, .zcmp = true})).change_of_sp();
    for (const std::string& form : {register_list_text(list), numeric_list(list)}) {
      const std::vector<std::string_view> pieces = split(form, ", ");
      for (std::size_t i = 0; i < pieces.size(); ++i) text += fmt::format(".ifc \\{},{}\n", "abc"[i], pieces[i]);
      text += fmt::format(".set .Lword, {:#x}\n.set .Lvalue, {}((\\{}) - ({}))\n", word, least < 0 ? "-" : "",
                          "abcd"[pieces.size()], least);
      for (std::size_t i = 0; i < pieces.size(); ++i) text += ".endif\n";
    }
  }
  return text +
         ".if .Lword == 0\n.error \"the registers must be {ra}, {ra, s0} or {ra, s0-sN}, but not to s10\"\n"
         ".elseif .Lvalue & ~48\n.error \"the stack adjustment must be the registers' size, rounded up to 16 bytes, "
         "and up to 48 more\"\n"
         ".else\n.insn 2, .Lword | (.Lvalue >> 2)\n.endif\n.endm\n";
}

std::string zcmp_macros(const Architecture& architecture) {
  std::string text = ".macro fpusim_saved word\n.set .Lvalue, -1\n";
  for (int number = 0; number < 8; ++number) {
    text += fmt::format(".irp name, s{0}, x{1}\n.ifc \\word,\\name\n.set .Lvalue, {0}\n.endif\n.endr\n", number,
                        number + (number < 2 ? 8 : 16));
  }
  text += ".if .Lvalue < 0\n.set .Lvalue, 0\n.error \"the operand \\word must be one of s0 to s7\"\n.endif\n.endm\n";
  for (const Row& row : rows()) {
    if (row.action == Action::sequence) text += zcmp_macro(row, architecture.xlen);
  }
  if (architecture.zfinx || !architecture.d) return text;
  // The assembler would compress these two into words that Zcmp has taken.
  for (const auto& [name, form, opcode] : {std::tuple{"fld", 'i', 0x07}, {"fsd", 's', 0x27}}) {
    text += fmt::format(
        ".macro {0} data, address, scratch\nfpusim_f \\data\n.ifb \\scratch\n.insn {1} {2}, 3, \\data, "
        "\\address\n.else\n"
        ".Lfpusim_high\\@: auipc \\scratch, %pcrel_hi(\\address)\n.insn {1} {2}, 3, \\data, "
        "%pcrel_lo(.Lfpusim_high\\@)(\\scratch)\n"
        ".endif\n.endm\n",
        name, form, opcode);
  }
  return text;
}

}  // namespace

std::string macros_for_new_instructions(const Architecture& architecture) {
  std::array<std::string_view, fli_constants.size()> constants;
  std::transform(fli_constants.begin(), fli_constants.end(), constants.begin(), [](const auto& c) { return c.text; });
  std::string text = register_macros() + lookup("fpusim_rounding", "the rounding mode", rounding_names) +
                     lookup("fpusim_constant", "the constant", constants);
  for (const Row& row : rows()) {
    if ((row.needs & (needs::zfa | needs::zfbfmin | needs::zicond)) != 0) text += macro_for(row);
    if ((row.needs & needs::zimop) != 0) text += numbered_macros(row);
  }
  return text + locality_macros() + zcb_macros() + (architecture.zcmp ? zcmp_macros(architecture) : "");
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

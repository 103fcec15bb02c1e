#include <fmt/core.h>

#include <array>
#include <string>
#include <utility>

#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/instruction.hpp"
#include "isa/row.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {
namespace {

constexpr std::array<std::string_view, register_count> register_names{
    "zero", "ra",  "sp",  "gp",  "tp",  "t0",  "t1",   "t2",   "s0",  "s1",  "a0",   "a1",  "a2",
    "a3",   "a4",  "a5",  "a6",  "a7",  "s2",  "s3",   "s4",   "s5",  "s6",  "s7",   "s8",  "s9",
    "s10",  "s11", "t3",  "t4",  "t5",  "t6",  "ft0",  "ft1",  "ft2", "ft3", "ft4",  "ft5", "ft6",
    "ft7",  "fs0", "fs1", "fa0", "fa1", "fa2", "fa3",  "fa4",  "fa5", "fa6", "fa7",  "fs2", "fs3",
    "fs4",  "fs5", "fs6", "fs7", "fs8", "fs9", "fs10", "fs11", "ft8", "ft9", "ft10", "ft11"};

constexpr std::array<std::string_view, 4> ordering_suffixes{"", ".rl", ".aq", ".aqrl"};

// clang-format off
constexpr std::pair<int, std::string_view> csr_names[] = {
    {csr::fflags, "fflags"}, {csr::frm, "frm"}, {csr::fcsr, "fcsr"},
    {csr::vstart, "vstart"}, {csr::vxsat, "vxsat"}, {csr::vxrm, "vxrm"}, {csr::vcsr, "vcsr"},
    {csr::vl, "vl"}, {csr::vtype, "vtype"}, {csr::vlenb, "vlenb"},
    {csr::mstatus, "mstatus"}, {csr::misa, "misa"}, {csr::mie, "mie"}, {csr::mtvec, "mtvec"},
    {csr::mcounteren, "mcounteren"}, {csr::menvcfg, "menvcfg"}, {csr::mstatush, "mstatush"},
    {csr::menvcfgh, "menvcfgh"}, {csr::mcountinhibit, "mcountinhibit"},
    {csr::mscratch, "mscratch"}, {csr::mepc, "mepc"}, {csr::mcause, "mcause"}, {csr::mtval, "mtval"}, {csr::mip, "mip"},
    {csr::pmpcfg0, "pmpcfg0"}, {csr::pmpaddr0, "pmpaddr0"},
    {csr::tselect, "tselect"}, {csr::tdata1, "tdata1"}, {csr::tdata2, "tdata2"}, {csr::tdata3, "tdata3"},
    {csr::mcycle, "mcycle"}, {csr::minstret, "minstret"}, {csr::mcycleh, "mcycleh"}, {csr::minstreth, "minstreth"},
    {csr::cycle, "cycle"}, {csr::time, "time"}, {csr::instret, "instret"},
    {csr::cycleh, "cycleh"}, {csr::timeh, "timeh"}, {csr::instreth, "instreth"},
    {csr::mvendorid, "mvendorid"}, {csr::marchid, "marchid"}, {csr::mimpid, "mimpid"}, {csr::mhartid, "mhartid"},
    {csr::mconfigptr, "mconfigptr"}};
// clang-format on

std::string fence_set(std::uint32_t bits) {
  std::string set;
  for (int i = 0; i < 4; ++i) {
    if ((bits & 8U >> i) != 0) set += "iorw"[i];
  }
  return set.empty() ? "0" : set;
}

// The name of a hint that an extension defines, or nothing.
std::string hint_text(std::uint32_t word) {
  constexpr std::pair<std::uint32_t, std::string_view> whole_words[] = {{0x0100000f, "pause"},
                                                                        {0x00200033, "ntl.p1"},
                                                                        {0x00300033, "ntl.pall"},
                                                                        {0x00400033, "ntl.s1"},
                                                                        {0x00500033, "ntl.all"}};
  for (const auto& [known, name] : whole_words) {
    if (word == known) return std::string(name);
  }
  // A prefetch is an ori into x0, with its purpose in the low bits of the immediate.
  const int purpose = operand_value('t', word);
  if ((word & 0x7fff) != 0x6013 || purpose == 2 || purpose > 3) return {};
  return fmt::format("prefetch.{} {}({})", "ir w"[purpose], operand_value('i', word) - purpose,
                     register_names[operand_value('s', word)]);
}

// What an operand adds to the mnemonic.
std::string suffix_of(const Row& row, std::uint32_t word) {
  if (row.has('a')) return std::string(ordering_suffixes[operand_value('a', word)]);
  if (row.has('M')) return std::to_string(2 * operand_value('M', word) + 1);
  return row.has('n') || row.has('N') ? std::to_string(operand_value(row.layout[0], word)) : "";
}

std::string operand_text(const Row& row, char letter, std::uint32_t word, std::uint64_t pc) {
  const std::int32_t value = operand_value(letter, word);
  switch (letter) {
    case 'd':
    case 's':
    case 't': return std::string(register_names[value]);
    case 'D':
    case 'S':
    case 'T':
    case 'R': return std::string(register_names[first_fp_register + value]);
    case 'm': return value == dynamic_rounding ? "" : std::string(rounding_names[value]);
    case 'k': return std::string(fli_constants[value].text);
    case 'b':
    case 'j': return fmt::format("{:#x}", pc + value);
    case 'u': return fmt::format("{:#x}", word >> 12);
    case 'c': return csr_name(value).empty() ? fmt::format("{:#x}", value) : std::string(csr_name(value));
    case 'f': return row.action == Action::nothing ? fence_set(word >> 24) + ", " + fence_set(word >> 20) : "";
    case 'a':
    case 'n':
    case 'N':
    case 'M': return "";
    case ',': return ", ";
    case '(':
    case ')': return {letter};
    default: return std::to_string(value);
  }
}

}  // namespace

std::string_view register_name(Register reg) {
  return register_names[reg];
}

std::string_view csr_name(int number) {
  for (const auto& [known, name] : csr_names) {
    if (known == number) return name;
  }
  return {};
}

// The operands come from the word, because an instruction that trapped has lost its registers.
std::string disassemble(const Instruction& instruction, std::uint64_t pc) {
  if (instruction.op == Op{}) {
    return fmt::format(".insn 0x{:0{}x}", instruction.word, length_of(instruction.word) * 2);
  }
  const Row& row = row_of(instruction.op);
  if (is_in_place_of_fsdsp(instruction.word) && row.action != Action::fp) return disassemble_zcmp(instruction);
  std::uint32_t word = expand(instruction.word, 64);
  if ((word & row.mask) != row.match) word = expand(instruction.word, 32);
  if (std::string hint = hint_text(word); !hint.empty()) return hint;

  const bool is_zfinx = instruction.kind == row.kind && !is_fp(instruction.rd | instruction.rs1 | instruction.rs2);
  std::string text = fmt::format("{}{} ", row.mnemonic(), suffix_of(row, word));
  for (const char letter : row.layout) {
    text += is_zfinx && is_fp_letter(letter) ? std::string(register_names[operand_value(letter, word)])
                                             : operand_text(row, letter, word, pc);
  }
  if (row.fp.operation == FpOperation::to_integer_modular) text += ", rtz";
  text.erase(text.find_last_not_of(", ") + 1);
  return text;
}

}  // namespace fpusim::isa

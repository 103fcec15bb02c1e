#include <fmt/core.h>

#include <array>
#include <string>
#include <utility>

#include "isa/csr.hpp"
#include "isa/fli.hpp"
#include "isa/instruction.hpp"
#include "isa/row.hpp"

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
    case 'a': return "";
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
  std::uint32_t word = expand(instruction.word, 64);
  if ((word & row.mask) != row.match) word = expand(instruction.word, 32);

  std::string text(row.mnemonic());
  if (row.has('a')) text += ordering_suffixes[operand_value('a', word)];
  text += ' ';
  for (const char letter : row.layout) text += operand_text(row, letter, word, pc);
  if (row.fp.operation == FpOperation::to_integer_modular) text += ", rtz";
  text.erase(text.find_last_not_of(", ") + 1);
  return text;
}

}  // namespace fpusim::isa

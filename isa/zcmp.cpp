#include "isa/zcmp.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "isa/table.hpp"

namespace fpusim::isa {
namespace {

constexpr Register return_register = 1, stack_register = 2, first_argument = 10, second_argument = 11;
constexpr int shortest_list = 4;  // {ra}
constexpr int longest_list = 15;  // s10 is never saved without s11

constexpr Register saved_register(int number) {
  return static_cast<Register>(number < 2 ? 8 + number : 16 + number);
}

// With ra.
constexpr int registers_in(int list) {
  return list == longest_list ? 13 : list - shortest_list + 1;
}

constexpr bool is_word_of(Named name, std::uint32_t word) {
  return (word & name.row().mask) == name.row().match;
}

int stack_change(std::uint32_t word, int xlen) {
  const int units = (registers_in(operand_value('l', word)) * xlen / 8 + 15) / 16 + operand_value('p', word);
  return is_word_of("cm.push", word) ? -16 * units : 16 * units;
}

bool ends_in_return(std::uint32_t word) {
  return is_word_of("cm.popret", word) || is_word_of("cm.popretz", word);
}

}  // namespace

Parts::Parts(const Instruction& whole) {
  const int xlen = info(whole.format).width();
  const std::uint32_t word = whole.word;
  const auto add = [&](Named name, Register rd, Register rs1, Register rs2, int immediate) {
    parts_[size_++] = {word, immediate, name.op(), name.row().kind, whole.format, rd, rs1, rs2};
  };
  if (row_of(whole.op).has('x')) {
    for (const auto& [letter, argument] : {std::pair{'x', first_argument}, {'y', second_argument}}) {
      const Register saved = saved_register(operand_value(letter, word));
      const bool saves = is_word_of("cm.mvsa01", word);
      add("addi", saves ? saved : argument, saves ? argument : saved, 0, 0);
    }
    return;
  }

  change_of_sp_ = stack_change(word, xlen);
  int offset = std::max(change_of_sp_, 0);
  for (int index = registers_in(operand_value('l', word)) - 1; index >= 0; --index) {
    const Register reg = index == 0 ? return_register : saved_register(index - 1);
    offset -= xlen / 8;
    if (change_of_sp_ < 0) {
      add(xlen == 32 ? Named("sw") : Named("sd"), 0, stack_register, reg, offset);
    } else {
      add(xlen == 32 ? Named("lw") : Named("ld"), reg, stack_register, 0, offset);
    }
  }
  // After every access that can trap, so that the instruction can be started again.
  if (is_word_of("cm.popretz", word)) add("addi", first_argument, 0, 0, 0);
  add("addi", stack_register, stack_register, 0, change_of_sp_);
  if (ends_in_return(word)) add("jalr", 0, return_register, 0, 0);
}

bool is_last_part(const Instruction& part) {
  if (ends_in_return(part.word)) return part.kind == Kind::jump;
  return part.rd == stack_register || part.rd == second_argument || part.rs1 == second_argument;
}

std::size_t count_instructions(std::span<const Record> records) {
  return std::ranges::count_if(records, [](const Record& record) { return !is_unfinished(record.instruction); });
}

std::size_t count_records(std::span<const Record> records, std::uint64_t instructions) {
  std::size_t count = 0;
  while (count < records.size() && instructions > 0)
    instructions -= is_unfinished(records[count++].instruction) ? 0 : 1;
  return count;
}

bool is_reserved_in_zcmp(const Row& row, std::uint32_t word) {
  if (row.has('l')) return operand_value('l', word) < shortest_list;
  return is_word_of("cm.mvsa01", word) && operand_value('x', word) == operand_value('y', word);
}

std::string register_list_text(int list) {
  const int saved = registers_in(list) - 1;
  if (saved < 2) return saved == 0 ? "{ra}" : "{ra, s0}";
  return fmt::format("{{ra, s0-s{}}}", saved - 1);
}

std::string disassemble_zcmp(const Instruction& instruction) {
  const int xlen = info(instruction.format).width();
  const std::uint32_t word = instruction.word;
  const Row& row = row_of(decode(word, {.zcmp = true}).op);
  if (row.has('x'))
    return fmt::format("{} s{}, s{}", row.mnemonic(), operand_value('x', word), operand_value('y', word));
  return fmt::format("{} {}, {}", row.mnemonic(), register_list_text(operand_value('l', word)),
                     stack_change(word, xlen));
}

}  // namespace fpusim::isa

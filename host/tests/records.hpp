// Single records, for the tests of a host's parts.
#pragma once

#include <algorithm>

#include "isa/record.hpp"
#include "isa/row.hpp"

namespace fpusim::host::test {

struct Fields {
  int rd = 0;
  int rs1 = 0;
  int offset = 0;  // of a branch or a direct jump
};

inline isa::Record record_of(std::string_view mnemonic, std::uint64_t pc, Fields fields = {}) {
  const auto row = std::ranges::find_if(isa::rows(), [&](const isa::Row& candidate) {
    return candidate.mnemonic() == mnemonic && candidate.is_in(isa::Architecture{});
  });
  std::uint32_t word = row->match;
  for (const auto& [letter, value] :
       {std::pair{'d', fields.rd}, {'s', fields.rs1}, {'b', fields.offset}, {'j', fields.offset}}) {
    if (row->has(letter)) word |= isa::place_operand(letter, value);
  }
  return {.instruction = isa::decode(word, {}), .pc = pc, .redirects = row->kind == isa::Kind::jump};
}

inline isa::Record branch_at(std::uint64_t pc, bool taken, int offset = -16) {
  isa::Record record = record_of("bne", pc, {.offset = offset});
  record.redirects = taken;
  return record;
}

inline isa::Record access_to(std::string_view mnemonic, std::uint64_t address, std::uint64_t pc = 0x1000) {
  isa::Record record = record_of(mnemonic, pc, {.rd = 10});
  record.address = address;
  return record;
}

}  // namespace fpusim::host::test

// The syntax of one line of a Spike log, in any of its forms:
//
//   core   0: 3 0x0000000080000106 (0x1ae67753) c1_fflags 0x0000000000000001 f14 0x3fec71c71c71c71c
//   3 0x0000000080000162 (0x0182b283) x 5 0x00000000800000b0 mem 0x0000000000001018
//   core   0: 0x0000000080000106 (0x1ae67753) fdiv.d  fa4, fa2, fa4
//   core   INTERRUPT 0: 0x0000000080000106 (0x1ae67753) DASM(1ae67753)
//   core   0: exception trap_illegal_instruction, epc 0x0000000080000106
//   core   0: >>>>  main
//   core   0: Executed 4000 times
//
// Hex digits may be of either case, with or without 0x. A comment starts with # or //.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "isa/instruction.hpp"

namespace fpusim::traces {

// A symbol by which our own logs say that instructions were left out there. Names that start with $ are no function's.
inline constexpr std::string_view gap_marker = "$gap";

// What a commit line shows of an instruction's effects.
struct MainEffects {
  isa::Value value = 0;  // of rd
  isa::Value data = 0;   // that was stored
  std::uint64_t address = 0;
  std::uint64_t also_written = 0;  // a bit for each register besides rd, which some extensions write
  isa::Register rd = 0;
  std::uint8_t value_width = 0;
  std::uint8_t data_width = 0;  // 0 if there is no data
  bool has_address = false;
  std::uint8_t csr_width = 0;  // 0 if no CSR is written
  std::optional<std::uint8_t> fflags;
  std::optional<std::uint8_t> frm;
};

struct Effects : MainEffects {
  // Of the x registers in `also_written`. They stand apart, so that they need not be cleared for every line.
  std::array<std::uint64_t, isa::first_fp_register> other_values{};

  bool writes(isa::Register reg) const { return reg == rd || (also_written >> reg & 1) != 0; }
  // Of an x register that is written.
  std::uint64_t integer(isa::Register reg) const {
    return reg == rd ? static_cast<std::uint64_t>(value) : other_values[reg];
  }
};

struct LogLine {
  enum class Type : std::uint8_t {
    other,  // a banner, a comment, a program's output, or something of Spike's that replay has no use for
    commit,
    disassembly,
    exception,
    symbol,
    repeat,
    damaged,
  };

  Effects effects;
  std::uint64_t pc = 0;     // of a commit, disassembly or exception line
  std::uint64_t count = 0;  // of a repeat
  // A symbol, an exception's name, a disassembly, or where a damaged line stops making sense.
  std::string_view text;
  std::uint32_t word = 0;
  std::uint32_t core = 0;
  std::uint8_t pc_width = 0;
  bool ends_early = false;  // of a damaged line: nothing is wrong but that its last field is unfinished
  Type type = Type::other;
};

// `text` must have LineReader's padding after it. Sets only the fields that the line's type has.
void parse_line(std::string_view text, LogLine& line);

}  // namespace fpusim::traces

// How translated code tells what it ran: not a record for each instruction, but a walk, which is a list of legs.
//
// A leg is a block of instructions, from its start to one of its exits. All that is the same on every visit to a leg is
// kept once. A visit adds only the notes that were asked for: addresses, and some instructions' operands.
//
//   for (const Visit visit : batch.walk)
//     for (const LegStep& step : visit.leg().steps) if (step.has_address) use(visit.address(step));
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <span>

#include "isa/instruction.hpp"

namespace fpusim::isa {

// What the readers of a walk need to know of each visit.
struct Notes {
  bool addresses = false;            // of memory accesses, and the targets of indirect jumps
  std::bitset<kind_count> operands;  // by kind; never of a kind that has an address

  Notes& operator|=(const Notes& other) {
    addresses = addresses || other.addresses;
    operands |= other.operands;
    return *this;
  }
};

// How a program is to be translated.
struct Translation {
  Notes notes{};
  int heat = 16;                                    // how often a block is met before it is translated; see Translator
  std::size_t cache_bytes = std::size_t{32} << 20;  // for code, and as many for its data; both are emptied when full
};

struct LegStep {
  Instruction instruction;
  std::uint64_t pc = 0;
  std::uint16_t note = 0;  // where its notes begin in a visit
  bool has_address = false;
  std::uint8_t operand_count = 0;  // the registers rs1, rs2 and rs3, as far as they are noted
};

struct Leg {
  static constexpr std::size_t longest = 64;  // in steps

  std::uint64_t id = 0;  // no other leg of the run has it, and it is not 0
  std::span<const LegStep> steps;
  std::uint16_t instructions = 0;  // fewer than the steps where one has Zcmp's parts
  std::uint16_t words = 1;         // that a visit takes
  bool redirects = false;          // the last step does; no other can
};

// A word that points to the leg, and then the notes.
class Visit {
 public:
  explicit Visit(const std::uint64_t* words) : words_(words) {}

  const Leg& leg() const { return *reinterpret_cast<const Leg*>(*words_); }  // NOLINT(performance-no-int-to-ptr)
  std::uint64_t address(const LegStep& step) const { return words_[step.note]; }
  std::uint64_t operand(const LegStep& step, int which) const { return words_[step.note + which]; }
  const std::uint64_t* words() const { return words_; }

  // It is its own iterator.
  Visit operator*() const { return *this; }
  Visit& operator++() {
    words_ += leg().words;
    return *this;
  }
  bool operator==(const Visit&) const = default;

 private:
  const std::uint64_t* words_;
};

struct Walk {
  std::span<const std::uint64_t> words;
  std::uint64_t instructions = 0;
  std::uint8_t frm = 0;  // for all of them
  // Known to have raised no exception but inexact, and to have computed with no subnormal or NaN and made none.
  bool is_ordinary = false;

  bool empty() const { return words.empty(); }
  Visit begin() const { return Visit{words.data()}; }
  Visit end() const { return Visit{words.data() + words.size()}; }

  // Removes the first visits, which take this many words, and gives them.
  Walk split_off(std::size_t length) {
    Walk first{words.first(length), length == words.size() ? instructions : 0, frm, is_ordinary};
    if (length != words.size()) {
      for (const Visit visit : first) first.instructions += visit.leg().instructions;
    }
    *this = {words.subspan(length), instructions - first.instructions, frm, is_ordinary};
    return first;
  }
};

}  // namespace fpusim::isa

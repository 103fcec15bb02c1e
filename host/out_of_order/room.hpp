// Counts of what an instruction takes at its dispatch and gives back at its commit.
#pragma once

#include <cstdint>

#include "host/parts/snapshot.hpp"
#include "isa/instruction.hpp"

namespace fpusim::host {

// Entries of the reorder buffer, integer registers and FP registers. The three counts share a word, 16 bits each, so
// that they are added or compared in one step. No key allows more than a few thousand of any.
class Room {
 public:
  constexpr Room() = default;
  constexpr Room(std::uint64_t entries, std::uint64_t integer_registers, std::uint64_t fp_registers)
      : counts_(entries | integer_registers << 16 | fp_registers << 32) {}

  static constexpr Room entries(std::uint64_t count) { return {count, 0, 0}; }
  // The physical register for a result.
  static constexpr Room for_result(isa::Register rd) { return {0, rd != 0 && !isa::is_fp(rd), isa::is_fp(rd)}; }

  // The lowest count that falls short turns negative.
  constexpr bool covers(Room needed) const { return ((counts_ - needed.counts_) & 0x8000'8000'8000) == 0; }

  constexpr void operator+=(Room more) { counts_ += more.counts_; }
  constexpr void operator-=(Room less) { counts_ -= less.counts_; }
  bool operator==(const Room&) const = default;

  void transfer(Snapshot& snapshot) { snapshot.value(counts_); }

 private:
  std::uint64_t counts_ = 0;
};

}  // namespace fpusim::host

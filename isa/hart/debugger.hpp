// Semihosting: a program calls on a debugger with an ebreak between two shifts that do nothing.
#pragma once

#include <array>
#include <cstdint>

#include "isa/hart/memory.hpp"
#include "isa/program.hpp"

namespace fpusim::isa {

// slli zero, zero, 31; ebreak; srai zero, zero, 7
inline constexpr std::array<std::uint32_t, 3> semihosting_call{0x01f01013, 0x00100073, 0x40705013};

inline bool is_semihosting_call(Memory& memory, std::uint64_t pc_of_ebreak) {
  std::array<std::uint32_t, 3> words{};
  return memory.read(pc_of_ebreak - 4, words.data(), sizeof words, executable) && words == semihosting_call;
}

class Debugger {
 public:
  virtual ~Debugger() = default;

  // The operation is in a0 and its parameter in a1. The result goes to a0.
  virtual Outcome serve() = 0;
};

}  // namespace fpusim::isa

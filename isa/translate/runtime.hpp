// What translated code shares with the C++ around it.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "isa/hart/core.hpp"
#include "isa/translate/code_cache.hpp"
#include "isa/walk.hpp"

namespace fpusim::isa {

using CodePointer = const void*;

// One way out of a block. A visit points to it, and so to its leg.
struct Exit {
  Leg leg;
  CodePointer next = nullptr;  // the block at `target`; until that is known, the way back to C++
  std::uint64_t target = 0;
};

// An instruction that translated code leaves to its handler in the interpreter, always or for some operands.
struct Detour {
  Handler handler = nullptr;
  const Leg* block = nullptr;  // all of it
  std::size_t index = 0;
};

// The exceptions in MXCSR's low six bits, as fflags has them. The x86's flag for a subnormal operand is none.
constexpr std::uint8_t fflags_of(unsigned mxcsr) {
  return static_cast<std::uint8_t>((mxcsr & 1) << 4 | (mxcsr & 4) << 1 | (mxcsr & 8) >> 1 | (mxcsr & 16) >> 3 |
                                   (mxcsr & 32) >> 5);
}

struct Runtime {
  struct Target {
    std::uint64_t pc = 1;  // no instruction is there
    CodePointer code = nullptr;
  };

  // While translated code runs, these two are in its registers.
  std::uint64_t* visit = nullptr;  // where the notes of the leg under way go
  std::int64_t steps_left = 0;     // a new leg begins unless this is negative

  // The exceptions raised so far are those in Core::fflags together with those in MXCSR.
  std::uint32_t modes = 0;        // MXCSR with frm's rounding, and no flags
  std::uint32_t mxcsr = 0;        // only memory can receive it
  std::uint32_t ever_raised = 0;  // the flags of MXCSR in this walk, up to when they were last cleared
  std::array<std::uint8_t, 64> fflags_by_mxcsr{};

  // Carries a detour out, and says whether the block goes on.
  bool (*interpret)(void* owner, const Detour& detour) = nullptr;
  void* owner = nullptr;

  // Runs code, and gives the exit that it stopped at; or null, with Core::pc set.
  Exit* (*enter)(Core* core, CodePointer code) = nullptr;
  CodePointer leave_at_exit = nullptr;
  CodePointer leave_at_pc = nullptr;
  CodePointer take_detour = nullptr;

  // The blocks that indirect jumps lately went to, direct-mapped.
  std::array<Target, 1024> targets{};

  Target& target(std::uint64_t pc) { return targets[pc / 2 % targets.size()]; }
};

// The leg that ends after the first `count` steps of a block.
Leg first_steps(const Leg& block, std::size_t count, bool redirects);

// These two exist on x86-64 alone. The first writes the routines that Runtime points to.
void emit_routines(CodeCache& cache, Runtime& runtime, const Core& core);
CodePointer emit_block(CodeCache& cache, Runtime& runtime, const Core& core, const Leg& block);

}  // namespace fpusim::isa

// Runs a hart's hot blocks as x86-64 code, and tells what ran as a walk.
//
// The interpreter stays the definition. Blocks are made from its decoded steps, its handlers do whatever has no code,
// and it runs all that is cold or that the Hart must see to.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "isa/hart/blocks.hpp"
#include "isa/translate/runtime.hpp"

namespace fpusim::isa {

class Translator {
 public:
  // Whether this CPU can run the code, and the architecture keeps its FP values as the code does.
  static bool serves(const Architecture& architecture);

  Translator(Core& core, Blocks& blocks, const Translation& options);

  // A leg will begin at each of these addresses, whenever the program gets there.
  void begin_legs_at(std::vector<std::uint64_t> addresses);

  // Runs from Core::pc, which Blocks::current() has seen, for at most so many instructions. The walk lasts until the
  // next call, and is empty if the interpreter must go on. An instruction that traps ends it, with Core::trap set.
  Walk run(std::uint64_t most_instructions);

 private:
  struct Heat {
    std::uint64_t pc = 0;
    int degrees = 0;
  };

  bool may_run_fp() const;
  void clear();
  CodePointer code_at_pc(int warming);
  std::vector<LegStep> gather_block();
  CodePointer translate();
  void collect_flags(unsigned next_mxcsr);
  Exit* enter(CodePointer code);
  bool interpret(const Detour& detour);
  void stop_after(const Leg& block, std::size_t steps);

  Core& core_;
  Blocks& blocks_;
  Translation options_;
  std::vector<std::uint64_t> leg_starts_;  // sorted

  std::optional<CodeCache> cache_;  // made for the first hot block
  Runtime* runtime_ = nullptr;      // in the cache
  std::unordered_map<std::uint64_t, CodePointer> translated_;
  std::uint64_t generation_ = 0;  // of the blocks that were translated
  std::uint64_t block_count_ = 0;
  bool has_fp_ = false;  // some block does
  // Direct-mapped, so that a block cools if it is seen too seldom to repay its translation.
  std::array<Heat, 1024> heat_{};

  std::unique_ptr<std::uint64_t[]> words_;
  Leg cut_short_;  // the last of a walk that a detour stopped
  bool is_stopped_ = false;
};

}  // namespace fpusim::isa

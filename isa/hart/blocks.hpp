// Decodes straight runs of instructions once, and keeps them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "isa/hart/core.hpp"

namespace fpusim::isa {

struct AddressRange {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

// The 16 or 32 bits at `pc`, unless some are not executable.
std::optional<std::uint32_t> fetch(Memory& memory, std::uint64_t pc);

// A block runs on through branches, which leave it when taken, to the first jump.
class Blocks {
 public:
  static constexpr std::size_t longest = 48;  // and then the rest of the last instruction's parts

  explicit Blocks(Core& core) : core_(core) {}

  // Reaching the end of this range goes back to its start, Core::iterations_left times in all. If its last instruction
  // branches to its first, that branch is the way back. With `as_written`, no branch is followed.
  void repeat(AddressRange list, bool as_written) {
    list_ = list;
    as_written_ = as_written;
    clear();
  }
  // Whether the list is such a loop.
  bool list_is_loop();

  // The step at Core::pc, or null if nothing can be fetched there. Steps returned before may be gone.
  const Step* current();

  // For when memory that was decoded may have changed.
  void clear();

 private:
  std::vector<Step> decode_block(std::uint64_t pc);

  Handler handler_in_list(const Instruction& instruction, std::uint64_t pc) const;

  Core& core_;
  bool as_written_ = false;
  std::optional<AddressRange> list_;
  std::unordered_map<std::uint64_t, std::vector<Step>> blocks_;
};

}  // namespace fpusim::isa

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

// A block runs on through branches, which leave it when taken, to the first jump. It can be entered at any instruction,
// so none is decoded twice.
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
  // The same for any address. Steps returned before stay.
  const Step* at(std::uint64_t pc);

  // For when memory that was decoded may have changed.
  void clear();
  // Rises with each clear(), from 1.
  std::uint64_t generation() const { return generation_; }

 private:
  // Finds the steps of an aligned range of code. It is small, since a short program touches much of its code only once.
  static constexpr std::uint64_t indexed_bytes = 512;
  using Index = std::array<const Step*, indexed_bytes / 2>;

  const Step*& decoded_at(std::uint64_t pc);
  void add_store();
  void decode_block(std::uint64_t pc, std::vector<Step>& steps);

  Handler handler_in_list(const Instruction& instruction, std::uint64_t pc) const;

  Core& core_;
  bool as_written_ = false;
  std::optional<AddressRange> list_;
  std::vector<std::vector<Step>> stores_;  // each holds whole blocks, and never grows beyond its capacity
  std::size_t store_bytes_ = 0;
  std::unordered_map<std::uint64_t, Index> indexes_;
  std::uint64_t last_range_ = UINT64_MAX;
  Index* last_index_ = nullptr;
  std::uint64_t generation_ = 1;
};

}  // namespace fpusim::isa

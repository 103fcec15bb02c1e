// The layout of a Linux program's memory, and the system calls that change it.
#pragma once

#include <cstdint>
#include <optional>

#include "isa/hart/blocks.hpp"
#include "isa/hart/memory.hpp"
#include "isa/symbols.hpp"
#include "isa/system/call.hpp"
#include "isa/system/files.hpp"

namespace fpusim::isa {

inline constexpr std::uint64_t stack_size = 64 << 20;

constexpr std::uint64_t stack_top(int xlen) {
  return xlen == 32 ? 0x7000'0000 : 0x40'0000'0000;
}

class AddressSpace {
 public:
  AddressSpace(Memory& memory, int xlen, Files& files) : memory_(memory), top_(stack_top(xlen)), files_(files) {}

  // The heap starts at this page. The table gains the symbols of each library that the program maps.
  void start(std::uint64_t heap, Symbols& symbols);

  // Nothing if the call is not one of these. Throws CallError, or InputError for a library that would be misread.
  std::optional<std::int64_t> perform(const Call& call);

 private:
  std::uint64_t move_break(std::uint64_t wanted);
  std::optional<std::uint64_t> find_room(std::uint64_t size);
  std::int64_t map(const Call& call);
  void learn_symbols(int file, std::uint64_t offset, AddressRange pages);
  std::int64_t protect(const Call& call);
  std::int64_t remap(const Call& call);

  Memory& memory_;
  std::uint64_t top_;
  Files& files_;
  Symbols* symbols_ = nullptr;
  std::uint64_t first_break_ = 0;
  std::uint64_t break_ = 0;
};

}  // namespace fpusim::isa

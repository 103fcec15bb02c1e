// Reads what a loader needs from a RISC-V ELF file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "isa/hart/blocks.hpp"
#include "isa/hart/memory.hpp"
#include "isa/isa_string.hpp"
#include "isa/symbols.hpp"

namespace fpusim::isa {

struct Segment {
  std::uint64_t address = 0;
  std::uint64_t physical_address = 0;
  std::uint64_t size = 0;  // in memory: zeros follow the bytes
  std::string bytes;
  Permissions permissions = 0;
};

struct Image {
  int xlen = 64;
  Extensions extensions;  // from its attributes and mapping symbols, which it may lack
  int float_abi = 0;      // the width of the FP registers in which it passes values
  std::uint64_t entry = 0;
  std::vector<Segment> segments;
  AddressRange text;  // the section .text
  Symbols symbols;
  // The C library finds its thread-local data through the program headers.
  std::uint64_t headers_address = 0;
  std::uint64_t header_size = 0;
  std::uint64_t header_count = 0;
  std::string interpreter;  // the path of the dynamic linker, if it needs one
  bool has_executable_stack = false;
};

// Where a position-independent program is loaded: a round number, which is easily taken off an address.
inline constexpr std::uint64_t program_base = 0x1000'0000;

bool starts_as_elf(const std::filesystem::path& path);

// These throw InputError, which calls the file `name`.
// The addresses of a position-independent file are moved up by `base`.
Image read_executable(const std::filesystem::path& path, const std::string& name, std::uint64_t base = program_base);
// The symbols of a library whose code, from this offset in the file on, was mapped at an address.
Symbols read_library_symbols(const std::filesystem::path& path, const std::string& name, std::uint64_t offset,
                             std::uint64_t address);
Symbols read_object_symbols(const std::filesystem::path& path, const std::string& name);

}  // namespace fpusim::isa

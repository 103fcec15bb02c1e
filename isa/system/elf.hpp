// Reads what a loader needs from a RISC-V ELF file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "isa/hart/blocks.hpp"
#include "isa/hart/memory.hpp"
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
  bool may_be_zfinx = false;  // it names no ISA, and its ABI passes no value in an FP register
  std::uint64_t entry = 0;
  std::vector<Segment> segments;
  AddressRange text;  // the section .text
  Symbols symbols;
  // The C library finds its thread-local data through the program headers.
  std::uint64_t headers_address = 0;
  std::uint64_t header_size = 0;
  std::uint64_t header_count = 0;
};

bool starts_as_elf(const std::filesystem::path& path);

// These throw InputError, which calls the file `name`.
Image read_executable(const std::filesystem::path& path, const std::string& name);
Symbols read_object_symbols(const std::filesystem::path& path, const std::string& name);

}  // namespace fpusim::isa

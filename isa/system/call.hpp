// One system call: its arguments, and the program's memory behind them.
#pragma once

#include <array>
#include <cerrno>
#include <cstdint>
#include <string>

#include "isa/hart/memory.hpp"

namespace fpusim::isa {

// Thrown to make a call fail. RISC-V's error numbers are the generic ones of Linux, which the host's are too.
struct CallError {
  int number;
};

// What a call to the host returned, unless it failed.
template <class Result>
Result checked(Result result) {
  if (result < 0) throw CallError{errno};
  return result;
}

struct Call {
  std::uint64_t number;
  std::array<std::uint64_t, 6> arguments;
  Memory& memory;
  int xlen;

  std::uint64_t operator[](int index) const { return arguments[index]; }
  int as_int(int index) const { return static_cast<int>(arguments[index]); }

  void read(std::uint64_t address, void* data, std::size_t size) const {
    if (!memory.read(address, data, size)) throw CallError{EFAULT};
  }
  void write(std::uint64_t address, const void* data, std::size_t size) const {
    if (!memory.write(address, data, size)) throw CallError{EFAULT};
  }

  // The index-th of the XLEN-bit words at an address.
  std::uint64_t word(std::uint64_t address, std::uint64_t index) const {
    std::uint64_t value = 0;
    read(address + index * (xlen / 8), &value, xlen / 8);
    return value;
  }
  void write_words(std::uint64_t address, std::initializer_list<std::uint64_t> words) const {
    for (const std::uint64_t value : words) {
      write(address, &value, xlen / 8);
      address += xlen / 8;
    }
  }

  std::string path(int index) const {
    std::string text;
    for (char c = 0; read(arguments[index] + text.size(), &c, 1), c != 0;) {
      text += c;
      if (text.size() >= page_size) throw CallError{ENAMETOOLONG};
    }
    return text;
  }
};

}  // namespace fpusim::isa

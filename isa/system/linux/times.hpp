// Times as system calls pass them. Within the kernel they are nanoseconds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "isa/architecture.hpp"
#include "isa/system/call.hpp"
#include "isa/system/call_numbers.hpp"

namespace fpusim::isa {

inline constexpr std::uint64_t nanoseconds_a_second = 1'000'000'000;
inline constexpr std::uint64_t ticks_a_second = 100;
// A deadline that does not come. Any later time is read as this one.
inline constexpr std::uint64_t never = std::uint64_t{1} << 62;

// Seconds and a fraction of one, in the program's memory: a timespec or a timeval.
struct TimeField {
  std::uint64_t address = 0;
  std::size_t width = 8;   // of each of the two, in bytes
  std::uint64_t unit = 1;  // of the fraction, in nanoseconds

  std::uint64_t read(const Call& call) const {
    std::array<std::uint64_t, 2> parts{};
    call.read(address, parts.data(), width);
    // In RV32 the upper half of a wide fraction is padding.
    call.read(address + width, &parts[1], call.xlen / 8);
    if (parts[0] >> (8 * width - 1) != 0 || parts[1] >= nanoseconds_a_second / unit) throw CallError{EINVAL};
    return static_cast<std::uint64_t>(std::min<Value>(Value{parts[0]} * nanoseconds_a_second + parts[1] * unit, never));
  }

  // A null address asks for nothing. False if another cannot be written.
  bool try_to_write(Memory& memory, std::uint64_t time) const {
    const std::array parts{time / nanoseconds_a_second, time % nanoseconds_a_second / unit};
    return address == 0 ||
           (memory.write(address, parts.data(), width) && memory.write(address + width, &parts[1], width));
  }
  void write(const Call& call, std::uint64_t time) const {
    if (!try_to_write(call.memory, time)) throw CallError{EFAULT};
  }
};

inline TimeField timespec_at(const Call& call, std::uint64_t address) {
  return {address, call.number >= sys::clock_gettime64 || call.xlen == 64 ? 8U : 4U};
}

inline TimeField timeval_at(const Call& call, std::uint64_t address) {
  return {address, call.xlen / 8U, 1000};
}

// When a wait with the timeout at this address ends, if that counts from `start`. A null address is no timeout.
inline std::uint64_t deadline_at(const Call& call, std::uint64_t address, std::uint64_t start) {
  return address == 0 ? never : std::min(start + timespec_at(call, address).read(call), never);
}

}  // namespace fpusim::isa

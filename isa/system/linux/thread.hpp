// What the kernel keeps of each thread.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "isa/hart/core.hpp"
#include "isa/system/linux/times.hpp"

namespace fpusim::isa {

inline constexpr int process_id = 1000;  // and that of its first thread

// Bit 0 is signal 1.
using SignalSet = std::uint64_t;

constexpr SignalSet signal_bit(int signal) {
  return SignalSet{1} << (signal - 1);
}

// A siginfo_t.
struct SignalInfo {
  std::int32_t signal = 0;
  std::int32_t error = 0;
  std::int32_t code = 0;
  std::array<std::uint32_t, 29> details{};  // in RV64 the first is padding
};
static_assert(sizeof(SignalInfo) == 128);

// What sigaltstack set.
struct SignalStack {
  static constexpr std::uint32_t in_use = 1, disabled = 2, disarms_itself = 1U << 31;

  std::uint64_t start = 0;
  std::uint64_t size = 0;
  std::uint32_t flags = 0;

  bool holds(std::uint64_t stack_pointer) const {
    return (flags & disarms_itself) == 0 && stack_pointer > start && stack_pointer - start <= size;
  }
  std::uint32_t state(std::uint64_t stack_pointer) const {
    return size == 0 ? disabled : holds(stack_pointer) ? in_use : 0;
  }
};

// The registers of a thread that does not have the hart.
struct Context {
  std::array<std::uint64_t, register_count> registers{};
  std::array<std::uint64_t, register_count> upper_halves{};
  std::uint8_t fflags = 0;
  std::uint8_t frm = 0;
  std::uint64_t pc = 0;

  bool operator==(const Context&) const = default;

  static Context of(const Core& core) { return {core.registers, core.upper_halves, core.fflags, core.frm, core.pc}; }
  void load_into(Core& core) const {
    core.registers = registers;
    core.upper_halves = upper_halves;
    core.fflags = fflags;
    core.frm = frm;
    core.pc = pc;
  }
};

// A system call that has not returned yet. Its a0 already holds what it returns at the deadline.
struct Wait {
  enum class For : std::uint8_t { time, futex, lock, signal };

  For what = For::time;
  std::uint64_t deadline = never;
  std::uint64_t address = 0;  // of the futex or the lock; or where the signal's details go
  std::uint64_t bits = 0;     // the futex's bitset, or the signals awaited
  TimeField time_left{};      // written if a handler cuts the wait short

  std::uint64_t ticket = 0;          // the lowest has waited longest
  std::uint64_t first_argument = 0;  // with which the call starts again
};

struct Thread {
  int id = 0;
  Context context{};
  std::optional<Wait> wait{};
  bool has_exited = false;
  std::array<char, 16> name{};

  std::uint64_t id_address = 0;   // cleared when it exits, which is how it is joined
  std::uint64_t robust_list = 0;  // of the locks that it holds

  SignalSet blocked = 0;
  std::optional<SignalSet> usually_blocked{};  // while a call waits with another mask
  std::vector<SignalInfo> pending{};
  SignalStack signal_stack{};
};

}  // namespace fpusim::isa

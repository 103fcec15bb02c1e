// What the core learns from its surroundings.
//
// Cycles are counted from that of the question, and instructions back from the one that it is about. So an answer is
// the same in each pass of a loop that has settled. Each fits in a word, and is compared as one.
#pragma once

#include "host/events/events.hpp"

namespace fpusim::host {

// What became of a micro-op that was offered a pipe.
enum class Outcome : std::uint8_t {
  refused,   // it stays, and leaves the pipe to a younger one
  replayed,  // it took the pipe, but stays to issue again
  issued,
};

struct RunAnswer {
  std::uint32_t name;
  std::uint16_t length;
  std::uint16_t redirects;  // the last instruction
};

// For a load or a store. It is built in a register, since a word that is read just after its parts were stored is slow.
class AccessAnswer {
 public:
  // The notes.
  static constexpr unsigned flushes = 1;  // a younger load has read too soon
  static constexpr unsigned blocked = 2;  // a load has met a store that cannot forward
  static constexpr unsigned parked = 4;   // a load waits for the store, until a cycle that is not known yet

  // The cache takes it after `start` cycles, and a load can begin to read so many cycles after that.
  static constexpr AccessAnswer issues(Marks marks, unsigned notes, std::uint64_t start, std::uint64_t wait = 0) {
    return {Outcome::issued, Cause::none, marks, notes, start, wait};
  }
  // With no cause, that is the same as before. A `retry` of 0 means after every change, and a `store` of 0 means none.
  // One that is too far back to tell is also too far back for a stall to name.
  static constexpr AccessAnswer stays(Outcome outcome, Cause cause, unsigned notes, std::uint64_t retry,
                                      std::uint64_t store) {
    return {outcome, cause, 0, notes, retry, std::min<std::uint64_t>(store, (1 << 21) - 1)};
  }

  constexpr Outcome outcome() const { return static_cast<Outcome>(field(0, 2)); }
  constexpr Cause cause() const { return static_cast<Cause>(field(2, 5)); }
  constexpr Marks marks() const { return static_cast<Marks>(field(7, 4)); }
  constexpr bool notes(unsigned note) const { return (field(11, 3) & note) != 0; }
  constexpr std::uint64_t start() const { return field(14, 29); }
  constexpr std::uint64_t retry() const { return start(); }
  constexpr std::uint64_t wait() const { return field(43, 21); }
  constexpr std::uint64_t store() const { return wait(); }

 private:
  // A wait is for at most 64 lines on their way, and a start for the misses of at most 1024 loads, each of at most
  // three of the longest penalties.
  static_assert(cause_count <= 1 << 5 && 70 * pipeline::max_miss_penalty < 1 << 21);

  constexpr AccessAnswer(Outcome outcome, Cause cause, Marks marks, unsigned notes, std::uint64_t start,
                         std::uint64_t wait)
      : bits_(unsigned(outcome) | unsigned(cause) << 2 | unsigned{marks} << 7 | notes << 11 | start << 14 |
              wait << 43) {}
  constexpr std::uint64_t field(int lowest, int width) const { return bits_ >> lowest & ((1U << width) - 1); }

  std::uint64_t bits_;
};

// For an integer multiply or divide.
struct IntegerAnswer {
  std::uint16_t latency;
  std::uint16_t interval;
  std::uint32_t iterates;
};

struct AtomicAnswer {
  std::uint32_t line;  // when that is there
  std::uint32_t missed;
};

}  // namespace fpusim::host

// The words in memory on which threads wait for each other. Waiters are woken in the order in which they came.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/system/call.hpp"
#include "isa/system/linux/threads.hpp"

namespace fpusim::isa {

class Futexes {
 public:
  Futexes(Threads& threads, const Clocks& clocks) : threads_(threads), clocks_(clocks) {}

  // The call futex. Throws CallError.
  std::int64_t perform(const Call& call);

  // For the call that ends the current thread: gives up its robust locks, and wakes whoever joins it.
  void release_all(const Call& call);

 private:
  std::vector<Thread*> waiters(Wait::For what, std::uint64_t address);
  std::int64_t wait(const Call& call, std::uint32_t bits, std::uint64_t start);
  int wake(std::uint64_t address, int count, std::uint32_t bits = ~0U);
  std::int64_t requeue(const Call& call);
  std::int64_t change_and_wake(const Call& call);
  std::int64_t lock(const Call& call, bool waits);
  void hand_over(const Call& call, std::uint64_t address, std::uint32_t mark);
  void abandon(const Call& call, std::uint64_t address);
  void abandon_robust_list(const Call& call);

  Threads& threads_;
  const Clocks& clocks_;
};

}  // namespace fpusim::isa

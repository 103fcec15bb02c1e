#include "isa/system/linux/futexes.hpp"

#include <linux/futex.h>

#include <algorithm>

namespace fpusim::isa {
namespace {

constexpr int lock_by_monotonic_clock = 13;  // FUTEX_LOCK_PI2, which older headers lack

std::uint32_t futex_at(const Call& call, std::uint64_t address) {
  if (address % 4 != 0) throw CallError{EINVAL};
  std::uint32_t value = 0;
  call.read(address, &value, sizeof value);
  return value;
}

void set_futex(const Call& call, std::uint64_t address, std::uint32_t value) {
  call.write(address, &value, sizeof value);
}

int owner_of(std::uint32_t lock) {
  return static_cast<int>(lock & FUTEX_TID_MASK);
}

}  // namespace

std::vector<Thread*> Futexes::waiters(Wait::For what, std::uint64_t address) {
  std::vector<Thread*> found;
  for (auto& [id, thread] : threads_.all()) {
    if (thread.wait && thread.wait->what == what && thread.wait->address == address) found.push_back(&thread);
  }
  std::ranges::sort(found, {}, [](const Thread* thread) { return thread->wait->ticket; });
  return found;
}

// The timeout counts from `start`.
std::int64_t Futexes::wait(const Call& call, std::uint32_t bits, std::uint64_t start) {
  const std::uint64_t deadline = deadline_at(call, call[3], start);
  if (bits == 0) return -EINVAL;
  if (futex_at(call, call[0]) != static_cast<std::uint32_t>(call[2])) return -EAGAIN;
  return threads_.block(call, {Wait::For::futex, deadline, call[0], bits}, deadline != never ? -ETIMEDOUT : 0);
}

// As in Linux, a count of 0 or less still wakes one.
int Futexes::wake(std::uint64_t address, int count, std::uint32_t bits) {
  if (address % 4 != 0 || bits == 0) throw CallError{EINVAL};
  int woken = 0;
  for (Thread* thread : waiters(Wait::For::futex, address)) {
    if ((thread->wait->bits & bits) == 0) continue;
    threads_.wake(*thread, 0);
    if (++woken >= count) break;
  }
  return woken;
}

std::int64_t Futexes::requeue(const Call& call) {
  const std::int64_t to_wake = call.as_int(2);
  const std::int64_t to_move = call.as_int(3);
  if (to_wake < 0 || to_move < 0 || call[4] % 4 != 0) return -EINVAL;
  std::int64_t count = 0;
  for (Thread* thread : waiters(Wait::For::futex, call[0])) {
    if (count == to_wake + to_move) break;
    thread->wait->address = call[4];
    if (count++ < to_wake) threads_.wake(*thread, 0);
  }
  return count;
}

// The last argument has an operation in bits 31:28, a comparison in 27:24, and their signed operands in 23:12 and 11:0.
std::int64_t Futexes::change_and_wake(const Call& call) {
  const auto code = static_cast<std::uint32_t>(call[5]);
  std::uint32_t operand = static_cast<std::int32_t>(code << 8) >> 20;
  if ((code >> 28 & FUTEX_OP_OPARG_SHIFT) != 0) operand = 1U << (operand & 31);
  const std::uint32_t old = futex_at(call, call[4]);
  const auto order = static_cast<std::int32_t>(old) - std::int64_t{static_cast<std::int32_t>(code << 20) >> 20};
  const std::array results{operand, old + operand, old | operand, old & ~operand, old ^ operand};
  const std::array comparisons{order == 0, order != 0, (order < 0), order <= 0, (order > 0), order >= 0};
  const std::size_t operation = code >> 28 & 7;
  const std::size_t comparison = code >> 24 & 15;
  if (operation >= results.size() || comparison >= comparisons.size()) return -ENOSYS;
  set_futex(call, call[4], results[operation]);
  const int woken = wake(call[0], call.as_int(2));
  return woken + (comparisons[comparison] ? wake(call[4], call.as_int(3)) : 0);
}

// A lock that inherits priority holds its owner's id, and the kernel passes it on. All priorities are equal here.
std::int64_t Futexes::lock(const Call& call, bool waits) {
  const std::uint64_t deadline = waits ? deadline_at(call, call[3], 0) : never;
  const std::uint32_t value = futex_at(call, call[0]);
  if (owner_of(value) == threads_.current_id()) return -EDEADLK;
  if (owner_of(value) == 0) {
    set_futex(call, call[0], (value & FUTEX_OWNER_DIED) | threads_.current_id());
    return 0;
  }
  if (threads_.find(owner_of(value)) == nullptr) return -ESRCH;
  if (!waits) return -EAGAIN;
  set_futex(call, call[0], value | FUTEX_WAITERS);
  return threads_.block(call, {Wait::For::lock, deadline, call[0]}, deadline != never ? -ETIMEDOUT : 0);
}

void Futexes::hand_over(const Call& call, std::uint64_t address, std::uint32_t mark) {
  const std::vector<Thread*> queue = waiters(Wait::For::lock, address);
  set_futex(call, address, mark | (queue.empty() ? 0 : queue.front()->id | FUTEX_WAITERS));
  if (!queue.empty()) threads_.wake(*queue.front(), 0);
}

std::int64_t Futexes::perform(const Call& call) {
  const auto last = static_cast<std::uint32_t>(call[5]);
  switch (call.as_int(1) & FUTEX_CMD_MASK) {
    case FUTEX_WAIT: return wait(call, ~0U, clocks_.nanoseconds());
    case FUTEX_WAIT_BITSET: return wait(call, last, 0);
    case FUTEX_WAKE: return wake(call[0], call.as_int(2));
    case FUTEX_WAKE_BITSET: return wake(call[0], call.as_int(2), last);
    case FUTEX_REQUEUE: return requeue(call);
    case FUTEX_CMP_REQUEUE: return futex_at(call, call[0]) == last ? requeue(call) : -EAGAIN;
    case FUTEX_WAKE_OP: return change_and_wake(call);
    case FUTEX_LOCK_PI:
    case lock_by_monotonic_clock: return lock(call, true);
    case FUTEX_TRYLOCK_PI: return lock(call, false);
    case FUTEX_UNLOCK_PI:
      if (owner_of(futex_at(call, call[0])) != threads_.current_id()) return -EPERM;
      hand_over(call, call[0], 0);
      return 0;
    default: return -ENOSYS;
  }
}

void Futexes::abandon(const Call& call, std::uint64_t address) {
  const std::uint32_t value = futex_at(call, address);
  if (owner_of(value) != threads_.current_id()) return;
  hand_over(call, address, (value & FUTEX_WAITERS) | FUTEX_OWNER_DIED);
  if ((value & FUTEX_WAITERS) != 0) wake(address, 1);
}

// The head is the first link of a ring, the distance from a link to its lock, and a link that is being added or
// removed. Bit 0 of a link tells the kind of lock.
void Futexes::abandon_robust_list(const Call& call) {
  const std::uint64_t head = threads_.current().robust_list;
  if (head == 0) return;
  const auto link_at = [&](std::uint64_t address) { return call.word(address, 0) & ~std::uint64_t{1}; };
  const auto lock_of = [&](std::uint64_t link) {
    return (link + call.word(head, 1)) << (64 - call.xlen) >> (64 - call.xlen);
  };
  const std::uint64_t changing = link_at(head + 2 * call.xlen / 8);
  std::uint64_t link = link_at(head);
  for (int count = 0; link != head && count < ROBUST_LIST_LIMIT; ++count, link = link_at(link)) {
    if (link != changing) abandon(call, lock_of(link));
  }
  if (changing != 0) abandon(call, lock_of(changing));
}

void Futexes::release_all(const Call& call) {
  try {
    abandon_robust_list(call);
  } catch (const CallError&) {  // NOLINT(bugprone-empty-catch): Linux too stops at a bad link, and tells nobody
  }
  const std::uint64_t address = threads_.current().id_address;
  const std::uint32_t zero = 0;
  if (address != 0 && address % 4 == 0 && call.memory.write(address, &zero, sizeof zero)) wake(address, 1);
}

}  // namespace fpusim::isa

#include "isa/system/linux/threads.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>

#include <algorithm>

#include "isa/hart/trap_message.hpp"
#include "isa/system/call_numbers.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

constexpr int last_thread_id = 0x3fff'ffff;  // all that a lock has room for
constexpr std::size_t most_threads_described = 8;

}  // namespace

Threads::Threads(Hart& hart) : hart_(hart), all_{{process_id, {.id = process_id}}}, current_(&all_.begin()->second) {}

Thread* Threads::find(int id) {
  const auto found = all_.find(id);
  return found != all_.end() ? &found->second : nullptr;
}

std::int64_t Threads::block(const Call& call, Wait wait, std::int64_t at_deadline) {
  wait.ticket = next_ticket_++;
  wait.first_argument = call[0];
  current_->wait = wait;
  hart_.interrupt_after(0);
  return at_deadline;
}

void Threads::wake(Thread& thread, std::int64_t result) {
  thread.wait.reset();
  thread.context.registers[abi::a0] = hart_.core().to_xlen(result);
}

void Threads::exit() {
  current_->has_exited = true;
  hart_.interrupt_after(0);
}

void Threads::suspend() {
  current_->context = Context::of(hart_.core());
  if (current_->wait || current_->has_exited) turn_end_ = 0;
}

void Threads::wake_those_due() {
  const std::uint64_t now = hart_.clocks().nanoseconds();
  for (auto& [id, thread] : all_) {
    if (thread.wait && thread.wait->deadline <= now && thread.wait->deadline != never) thread.wait.reset();
  }
}

bool Threads::resume() {
  const std::uint64_t retired = hart_.clocks().retired;
  auto next = all_.find(current_->id);
  if (retired >= turn_end_) {
    std::size_t tried = 0;
    do {
      if (tried++ == all_.size()) return false;
      if (++next == all_.end()) next = all_.begin();
    } while (next->second.wait || next->second.has_exited);
    turn_end_ = retired + turn_length;
  }
  Thread& chosen = next->second;
  if (&chosen != current_ || chosen.context != Context::of(hart_.core())) {
    chosen.context.load_into(hart_.core());
    hart_.change_context();
  }
  if (current_->has_exited) all_.erase(current_id());
  current_ = &chosen;
  if (all_.size() > 1) hart_.interrupt_after(turn_end_ - retired);
  return true;
}

std::uint64_t Threads::first_deadline() const {
  std::uint64_t first = never;
  for (const auto& [id, thread] : all_) first = std::min(first, thread.wait ? thread.wait->deadline : never);
  return first;
}

std::string Threads::describe_deadlock() const {
  const auto place = [&](const Thread& thread) { return describe_place(thread.context.pc - 4, hart_.symbols()); };
  if (all_.size() == 1) return "the program's only thread would wait for ever" + place(*current_);
  std::string text = "deadlock: every thread waits, and nothing can wake one";
  std::size_t count = 0;
  for (const auto& [id, thread] : all_) {
    if (!thread.wait || ++count > most_threads_described) continue;
    std::string subject = "a signal";
    if (thread.wait->what == Wait::For::futex || thread.wait->what == Wait::For::lock) {
      const std::string name = printable(hart_.symbols().describe(thread.wait->address), 200);
      subject = fmt::format("the futex {:#x}{}", thread.wait->address, name.empty() ? "" : " (" + name + ")");
    }
    text += fmt::format("\n  thread {} waits for {}{}", id, subject, place(thread));
  }
  if (count > most_threads_described) text += fmt::format("\n  and {} more", count - most_threads_described);
  return text;
}

// Nothing if it asks for a process.
std::optional<std::int64_t> Threads::create(const Call& call, const Creation& creation) {
  const auto has = [&](std::uint64_t flags) { return (creation.flags & flags) == flags; };
  if (!has(CLONE_THREAD)) return std::nullopt;
  if (!has(CLONE_VM | CLONE_SIGHAND)) return -EINVAL;
  if (all_.size() >= most || next_id_ > last_thread_id) return -EAGAIN;

  const int id = next_id_++;
  Thread& child = all_[id] = {.id = id, .context = Context::of(hart_.core()), .name = current_->name};
  child.blocked = current_->blocked;
  child.context.registers[abi::a0] = 0;
  if (creation.sp != 0) child.context.registers[abi::sp] = hart_.core().to_xlen(creation.sp);
  if (has(CLONE_SETTLS)) child.context.registers[abi::tp] = hart_.core().to_xlen(creation.tls);
  if (has(CLONE_CHILD_CLEARTID)) child.id_address = creation.child_id_address;
  // Linux too ignores a bad address here.
  if (has(CLONE_PARENT_SETTID)) call.memory.write(creation.parent_id_address, &id, sizeof id);
  if (has(CLONE_CHILD_SETTID)) call.memory.write(creation.child_id_address, &id, sizeof id);
  if (all_.size() == 2) turn_end_ = hart_.clocks().retired + turn_length;
  hart_.interrupt_after(turn_length);
  return id;
}

std::optional<std::int64_t> Threads::create_from_structure(const Call& call) {
  struct {
    std::uint64_t flags, pidfd, child_id_address, parent_id_address, exit_signal, stack, stack_size, tls;
  } given{};
  if (call[1] > page_size) return -E2BIG;
  if (call[1] < sizeof given) return -EINVAL;
  call.read(call[0], &given, sizeof given);
  if ((given.stack == 0) != (given.stack_size == 0)) return -EINVAL;
  if ((given.flags & CLONE_THREAD) != 0 && given.exit_signal != 0) return -EINVAL;
  return create(
      call, {given.flags, given.stack + given.stack_size, given.parent_id_address, given.tls, given.child_id_address});
}

// There is one processor, number 0.
std::int64_t Threads::access_affinity(const Call& call) {
  const std::uint64_t word_size = call.xlen / 8;
  if (call.as_int(0) != 0 && find(call.as_int(0)) == nullptr) return -ESRCH;
  if (call.number == sys::sched_setaffinity) {
    std::uint8_t processors = 0;
    if (call[1] != 0) call.read(call[2], &processors, 1);
    return (processors & 1) != 0 ? 0 : -EINVAL;
  }
  if (call[1] == 0 || call[1] % word_size != 0) return -EINVAL;
  call.write_words(call[2], {1});
  return word_size;
}

std::optional<std::int64_t> Threads::access_name(const Call& call) {
  auto& name = current_->name;
  if (call.as_int(0) == PR_GET_NAME) {
    call.write(call[1], name.data(), name.size());
  } else if (call.as_int(0) == PR_SET_NAME) {
    const std::string given = call.path(1);
    name = {};
    given.copy(name.data(), name.size() - 1);
  } else {
    return std::nullopt;
  }
  return 0;
}

std::optional<std::int64_t> Threads::perform(const Call& call) {
  const std::uint32_t zero = 0;
  switch (call.number) {
    case sys::clone: return create(call, {call[0], call[1], call[2], call[3], call[4]});
    case sys::clone3: return create_from_structure(call);
    case sys::set_tid_address: current_->id_address = call[0]; return current_->id;
    case sys::gettid: return current_->id;
    case sys::set_robust_list:
      if (call[1] != 3U * call.xlen / 8) return -EINVAL;
      current_->robust_list = call[0];
      return 0;
    case sys::sched_yield:
      turn_end_ = 0;
      hart_.interrupt_after(0);
      return 0;
    case sys::sched_getaffinity:
    case sys::sched_setaffinity: return access_affinity(call);
    case sys::getcpu:
      for (const std::uint64_t address : {call[0], call[1]}) {
        if (address != 0) call.write(address, &zero, sizeof zero);
      }
      return 0;
    // Every thread has the ordinary policy, which has one priority.
    case sys::sched_getparam: call.write(call[1], &zero, sizeof zero); return 0;
    case sys::sched_getscheduler: return SCHED_OTHER;
    case sys::sched_get_priority_max: return call[0] == SCHED_FIFO || call[0] == SCHED_RR ? 99 : 0;
    case sys::sched_get_priority_min: return call[0] == SCHED_FIFO || call[0] == SCHED_RR ? 1 : 0;
    case sys::prctl: return access_name(call);
    default: return std::nullopt;
  }
}

}  // namespace fpusim::isa

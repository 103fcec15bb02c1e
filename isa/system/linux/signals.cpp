// How a signal gets from its cause to its handler.
#include "isa/system/linux/signals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstring>

#include "isa/hart/trap_message.hpp"
#include "isa/system/linux/signal_frame.hpp"

namespace fpusim::isa {
namespace {

constexpr int first_queued_signal = 32;  // each below it is pending at most once
constexpr SignalSet ignored_by_default =
    signal_bit(SIGCHLD) | signal_bit(SIGCONT) | signal_bit(SIGURG) | signal_bit(SIGWINCH);
constexpr SignalSet fault_signals = signal_bit(SIGSEGV) | signal_bit(SIGBUS) | signal_bit(SIGILL) |
                                    signal_bit(SIGTRAP) | signal_bit(SIGFPE) | signal_bit(SIGSYS);

SignalInfo fault_at(int signal, int code, std::uint64_t address, int xlen) {
  SignalInfo info{.signal = signal, .code = code};
  std::memcpy(&info.details[xlen / 64], &address, xlen / 8);
  return info;
}

SignalInfo signal_for(const Trap& trap, const Core& core) {
  const int xlen = core.architecture.xlen;
  switch (trap.cause) {
    case TrapCause::illegal_instruction: return fault_at(SIGILL, ILL_ILLOPC, core.pc, xlen);
    case TrapCause::breakpoint: return fault_at(SIGTRAP, TRAP_BRKPT, core.pc, xlen);
    case TrapCause::load_misaligned:
    case TrapCause::store_misaligned: return fault_at(SIGBUS, BUS_ADRALN, core.pc, xlen);
    default: break;
  }
  const Permissions needed = trap.cause == TrapCause::fetch_access  ? executable
                             : trap.cause == TrapCause::load_access ? readable
                                                                    : writable;
  // An access that begins well failed in the next page.
  const std::uint64_t address = core.memory.allows(trap.value, 1, needed) ? page_ceiling(trap.value + 1) : trap.value;
  return fault_at(SIGSEGV, core.memory.permissions_at(address) ? SEGV_ACCERR : SEGV_MAPERR, address, xlen);
}

SignalSet awaited_by(const Thread& thread) {
  return thread.wait && thread.wait->what == Wait::For::signal ? thread.wait->bits : 0;
}

}  // namespace

bool Signals::is_ignored(int signal) {
  const std::uint64_t handler = action_of(signal).handler;
  return handler == ignored || (handler == by_default && (ignored_by_default & signal_bit(signal)) != 0);
}

// A fault cannot be ignored or put off.
bool Signals::has_handler_now(int signal) {
  return action_of(signal).handler > ignored && (threads_.current().blocked & signal_bit(signal)) == 0;
}

bool Signals::catches(const Trap& trap) {
  const SignalInfo info = signal_for(trap, hart_.core());
  if (!has_handler_now(info.signal)) return false;
  last_fault_signal_ = info.signal;
  last_fault_ = describe_trap(trap, hart_.core(), hart_.symbols());
  return send(&threads_.current(), info);
}

void Signals::end_program(int signal) {
  const char* abbreviation = sigabbrev_np(signal);
  const std::string name =
      fmt::format("signal {}", signal) + (abbreviation ? fmt::format(" (SIG{})", abbreviation) : "");
  ending_.state = Outcome::State::trapped;
  if (signal == last_fault_signal_) {
    ending_.message = fmt::format("{}; a handler ran, and the program then raised {}", last_fault_, name);
  } else {
    ending_.message = signal == SIGABRT ? "the program aborted" : "the program raised " + name;
  }
}

bool Signals::send(Thread* thread, const SignalInfo& info) {
  const SignalSet bit = signal_bit(info.signal);
  for (auto& [id, candidate] : threads_.all()) {
    const bool takes_it = (candidate.blocked & ~awaited_by(candidate) & bit) == 0;
    if (thread == nullptr && takes_it && !candidate.has_exited) thread = &candidate;
  }
  if (thread != nullptr && ((thread->blocked | awaited_by(*thread)) & bit) == 0) {
    if (is_ignored(info.signal)) return true;
    if (action_of(info.signal).handler == by_default) {
      end_program(info.signal);
      return true;
    }
  }
  std::vector<SignalInfo>& queue = thread != nullptr ? thread->pending : pending_;
  if (info.signal < first_queued_signal) {
    if (std::ranges::count(queue, info.signal, &SignalInfo::signal) != 0) return true;
  } else if (queue.size() >= most_pending) {
    return false;
  }
  queue.push_back(info);
  hart_.interrupt_after(0);
  return true;
}

std::optional<SignalInfo> Signals::take(Thread& thread, SignalSet set) {
  const auto rank = [set](const SignalInfo& info) {
    const SignalSet bit = signal_bit(info.signal);
    return std::tuple((set & bit) == 0, (fault_signals & bit) == 0, info.signal);
  };
  for (std::vector<SignalInfo>* queue : {&thread.pending, &pending_}) {
    const auto first = std::ranges::min_element(*queue, {}, rank);
    if (first == queue->end() || (set & signal_bit(first->signal)) == 0) continue;
    const SignalInfo info = *first;
    queue->erase(first);
    return info;
  }
  return std::nullopt;
}

void Signals::cut_wait_short(Thread& thread, Wait wait) {
  Memory& memory = hart_.core().memory;
  if (const std::optional<SignalInfo> info = take(thread, awaited_by(thread))) {
    const bool is_told = wait.address == 0 || memory.write(wait.address, &*info, sizeof *info);
    threads_.wake(thread, is_told ? info->signal : -EFAULT);
    return;
  }
  std::optional<SignalInfo> info = take(thread, ~thread.blocked);
  while (info && is_ignored(info->signal)) info = take(thread, ~thread.blocked);
  if (!info) return;
  thread.pending.insert(thread.pending.begin(), *info);

  const bool may_restart = (action_of(info->signal).flags & SA_RESTART) != 0 && wait.deadline == never;
  if (wait.what == Wait::For::lock || (wait.what == Wait::For::futex && may_restart)) {
    threads_.wake(thread, static_cast<std::int64_t>(wait.first_argument));
    thread.context.pc -= 4;
  } else {
    wait.time_left.try_to_write(memory, wait.deadline - std::min(wait.deadline, hart_.clocks().nanoseconds()));
    threads_.wake(thread, -EINTR);
  }
}

void Signals::wake_receivers() {
  if (const std::uint64_t now = hart_.clocks().nanoseconds(); timer_deadline_ != never && timer_deadline_ <= now) {
    const std::uint64_t period = timer_period_;
    timer_deadline_ = period == 0 ? never : std::min(now + period - (now - timer_deadline_) % period, never);
    send(nullptr, {.signal = SIGALRM, .code = SI_KERNEL});
  }
  for (auto& [id, thread] : threads_.all()) {
    if (thread.wait && !(thread.pending.empty() && pending_.empty())) cut_wait_short(thread, *thread.wait);
  }
}

// A frame that cannot be written or read is a fault of its own.
void Signals::fail_with_frame(int signal, const std::string& message) {
  if (signal != SIGSEGV && has_handler_now(SIGSEGV)) {
    send(&threads_.current(), {.signal = SIGSEGV, .code = SI_KERNEL});
  } else {
    ending_ = {Outcome::State::trapped, 0, message};
  }
}

// As in Linux, several signals nest, so that the handler of the last runs first.
void Signals::deliver() {
  Thread& thread = threads_.current();
  while (ending_.state == Outcome::State::running) {
    const std::optional<SignalInfo> info = take(thread, ~thread.blocked);
    if (!info) {
      if (!thread.usually_blocked) return;
      thread.blocked = *std::exchange(thread.usually_blocked, std::nullopt);
      continue;
    }
    const int signal = info->signal;
    Action& action = action_of(signal);
    if (is_ignored(signal)) continue;
    if (action.handler == by_default) {
      end_program(signal);
    } else if (enter_handler(hart_.core(), thread, *info, action.handler, (action.flags & SA_ONSTACK) != 0)) {
      hart_.change_context();
      thread.blocked |= action.mask | ((action.flags & SA_NODEFER) != 0 ? 0 : signal_bit(signal));
      if ((action.flags & SA_RESETHAND) != 0) action.handler = by_default;
    } else {
      fail_with_frame(signal, fmt::format("{}the stack has no room for the handler of signal {}",
                                          signal == last_fault_signal_ ? last_fault_ + "; " : "", signal));
    }
  }
}

}  // namespace fpusim::isa

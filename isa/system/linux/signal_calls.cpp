// The system calls that send, block, await and handle signals.
#include <sys/time.h>

#include <csignal>

#include "isa/system/call_numbers.hpp"
#include "isa/system/linux/loader.hpp"
#include "isa/system/linux/signal_frame.hpp"
#include "isa/system/linux/signals.hpp"

namespace fpusim::isa {
namespace {

constexpr SignalSet unstoppable = signal_bit(SIGKILL) | signal_bit(SIGSTOP);

SignalSet signal_set_at(const Call& call, std::uint64_t address, std::uint64_t size) {
  SignalSet set = 0;
  if (size != sizeof set) throw CallError{EINVAL};
  call.read(address, &set, sizeof set);
  return set & ~unstoppable;
}

}  // namespace

void Signals::set_mask(SignalSet set) {
  Thread& thread = threads_.current();
  thread.blocked = set & ~unstoppable;
  if (!thread.pending.empty() || !pending_.empty()) hart_.interrupt_after(0);
}

void Signals::mask_while_waiting(const Call& call, std::uint64_t address, std::uint64_t size) {
  const SignalSet set = signal_set_at(call, address, size);
  threads_.current().usually_blocked = threads_.current().blocked;
  set_mask(set);
}

// RISC-V's struct sigaction has no restorer: it is a handler, flags and a mask.
std::int64_t Signals::change_action(const Call& call) {
  const int signal = call.as_int(0);
  if (signal < 1 || signal > count || call[3] != sizeof(SignalSet)) return -EINVAL;
  const std::uint64_t mask_offset = 2 * call.xlen / 8;
  const Action old = action_of(signal);
  if (call[1] != 0) {
    if ((signal_bit(signal) & unstoppable) != 0) return -EINVAL;
    action_of(signal) =
        Action{call.word(call[1], 0), call.word(call[1], 1), signal_set_at(call, call[1] + mask_offset, call[3])};
    const auto is_dropped = [&](const SignalInfo& info) { return info.signal == signal && is_ignored(signal); };
    std::erase_if(pending_, is_dropped);
    for (auto& [id, thread] : threads_.all()) std::erase_if(thread.pending, is_dropped);
  }
  if (call[2] != 0) {
    call.write_words(call[2], {old.handler, old.flags});
    call.write(call[2] + mask_offset, &old.mask, sizeof old.mask);
  }
  return 0;
}

std::int64_t Signals::change_mask(const Call& call) {
  if (call[3] != sizeof(SignalSet)) return -EINVAL;
  const SignalSet old = threads_.current().blocked;
  if (call[1] != 0) {
    const SignalSet set = signal_set_at(call, call[1], call[3]);
    switch (call.as_int(0)) {
      case SIG_BLOCK: set_mask(old | set); break;
      case SIG_UNBLOCK: set_mask(old & ~set); break;
      case SIG_SETMASK: set_mask(set); break;
      default: return -EINVAL;
    }
  }
  if (call[2] != 0) call.write(call[2], &old, sizeof old);
  return 0;
}

std::int64_t Signals::change_stack(const Call& call) {
  const std::uint64_t sp = hart_.core().registers[abi::sp];
  const SignalStack old = threads_.current().signal_stack;
  if (call[0] != 0) {
    const SignalStack wanted{call.word(call[0], 0), call.word(call[0], 2),
                             static_cast<std::uint32_t>(call.word(call[0], 1))};
    if (const int error = change_signal_stack(threads_.current(), sp, wanted)) return error;
  }
  if (call[1] != 0) call.write_words(call[1], {old.start, old.state(sp) | old.flags, old.size});
  return 0;
}

// `details` is the address of a siginfo_t that the program made.
std::int64_t Signals::send_from(const Call& call, int process, std::optional<int> thread, int signal,
                                std::optional<std::uint64_t> details) {
  SignalInfo info{.code = thread ? SI_TKILL : SI_USER};
  info.details[call.xlen / 64] = process_id;
  info.details[call.xlen / 64 + 1] = user_id;
  if (details) call.read(*details, &info, sizeof info);
  info.signal = signal;
  if (signal < 0 || signal > count || (thread && (*thread <= 0 || process <= 0))) return -EINVAL;
  Thread* receiver = thread ? threads_.find(*thread) : nullptr;
  // The program is alone in its process group, which 0 and the negated id name.
  if ((process != process_id && process != 0 && process != -process_id) || (thread && receiver == nullptr))
    return -ESRCH;
  return signal == 0 || send(receiver, info) ? 0 : -EAGAIN;
}

std::int64_t Signals::wait_for_signal(const Call& call) {
  const SignalSet set = signal_set_at(call, call[0], call[3]);
  const std::uint64_t deadline = deadline_at(call, call[2], hart_.clocks().nanoseconds());
  const std::optional<SignalInfo> info = take(threads_.current(), set);
  if (!info) return threads_.block(call, {Wait::For::signal, deadline, call[1], set}, -EAGAIN);
  if (call[1] != 0) call.write(call[1], &*info, sizeof *info);
  return info->signal;
}

std::int64_t Signals::return_from_handler() {
  if (!leave_handler(hart_.core(), threads_.current())) {
    fail_with_frame(0, "the program returned from a signal handler, but sp points to no signal frame");
    return 0;
  }
  hart_.change_context();
  set_mask(threads_.current().blocked);
  return static_cast<std::int64_t>(hart_.core().registers[abi::a0]);
}

// A struct itimerval is the period, then the time left.
std::optional<std::int64_t> Signals::access_timer(const Call& call) {
  if (call.as_int(0) != ITIMER_REAL) return std::nullopt;
  const std::uint64_t now = hart_.clocks().nanoseconds();
  const std::uint64_t second_offset = 2 * call.xlen / 8;
  const std::uint64_t old_period = timer_period_;
  const std::uint64_t old_left = timer_deadline_ == never ? 0 : std::max(timer_deadline_, now + 1000) - now;
  const bool sets = call.number == sys::setitimer;
  if (sets) {
    const std::uint64_t left = call[1] != 0 ? timeval_at(call, call[1] + second_offset).read(call) : 0;
    timer_period_ = left != 0 ? timeval_at(call, call[1]).read(call) : 0;
    timer_deadline_ = left != 0 ? std::min(now + left, never) : never;
    hart_.interrupt_after(0);
  }
  if (const std::uint64_t old = call[sets ? 2 : 1]; old != 0) {
    timeval_at(call, old).write(call, old_period);
    timeval_at(call, old + second_offset).write(call, old_left);
  }
  return 0;
}

std::optional<std::int64_t> Signals::perform(const Call& call) {
  switch (call.number) {
    case sys::rt_sigaction: return change_action(call);
    case sys::rt_sigprocmask: return change_mask(call);
    case sys::sigaltstack: return change_stack(call);
    case sys::rt_sigreturn: return return_from_handler();
    case sys::kill: return send_from(call, call.as_int(0), {}, call.as_int(1));
    case sys::tkill: return send_from(call, process_id, call.as_int(0), call.as_int(1));
    case sys::tgkill: return send_from(call, call.as_int(0), call.as_int(1), call.as_int(2));
    case sys::rt_sigqueueinfo: return send_from(call, call.as_int(0), {}, call.as_int(1), call[2]);
    case sys::rt_tgsigqueueinfo: return send_from(call, call.as_int(0), call.as_int(1), call.as_int(2), call[3]);
    case sys::rt_sigpending: {
      SignalSet set = 0;
      if (call[1] > sizeof set) return -EINVAL;
      for (const std::vector<SignalInfo>* queue : {&threads_.current().pending, &pending_}) {
        for (const SignalInfo& info : *queue) set |= signal_bit(info.signal);
      }
      call.write(call[0], &set, call[1]);
      return 0;
    }
    case sys::rt_sigsuspend: mask_while_waiting(call, call[0], call[1]); return threads_.block(call, {}, -EINTR);
    case sys::rt_sigtimedwait:
    case sys::rt_sigtimedwait_time64: return wait_for_signal(call);
    case sys::getitimer:
    case sys::setitimer: return access_timer(call);
    default: return std::nullopt;
  }
}

}  // namespace fpusim::isa

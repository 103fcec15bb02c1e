// The signals that a program causes itself: by a fault, by sending one, or by its timer. None comes from outside.
//
// RISC-V's numbers for signals, their codes and their flags are the generic ones of Linux, which the host's are too.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isa/hart/hart.hpp"
#include "isa/system/call.hpp"
#include "isa/system/linux/threads.hpp"

namespace fpusim::isa {

class Signals {
 public:
  static constexpr int count = 64;
  static constexpr std::size_t most_pending = 1024;  // for each thread, and for the process

  // A signal that ends the program does so through `ending`.
  Signals(Hart& hart, Threads& threads, Outcome& ending) : hart_(hart), threads_(threads), ending_(ending) {}

  // Nothing if the call is not one of these. Throws CallError. See signal_calls.cpp.
  std::optional<std::int64_t> perform(const Call& call);
  // Until the current thread's wait ends, it blocks the set at this address instead.
  void mask_while_waiting(const Call& call, std::uint64_t address, std::uint64_t size);

  // As Environment::catches.
  bool catches(const Trap& trap);

  // While the threads are suspended: ends the waits that a signal cuts short, the timer's included if it is due.
  void wake_receivers();
  // Once a thread is resumed: starts the handlers of its signals.
  void deliver();

  std::uint64_t timer_deadline() const { return timer_deadline_; }

 private:
  static constexpr std::uint64_t by_default = 0, ignored = 1;
  struct Action {
    std::uint64_t handler = by_default;
    std::uint64_t flags = 0;
    SignalSet mask = 0;
  };

  Action& action_of(int signal) { return actions_[signal - 1]; }
  bool is_ignored(int signal);
  bool has_handler_now(int signal);
  // To the process, if there is no thread. False if too many are pending.
  bool send(Thread* thread, const SignalInfo& info);
  // Removes the most urgent of a set from those pending for a thread or the process.
  std::optional<SignalInfo> take(Thread& thread, SignalSet set);
  void cut_wait_short(Thread& thread, Wait wait);
  void end_program(int signal);
  void fail_with_frame(int signal, const std::string& message);

  void set_mask(SignalSet set);
  std::int64_t change_action(const Call& call);
  std::int64_t change_mask(const Call& call);
  std::int64_t change_stack(const Call& call);
  std::int64_t send_from(const Call& call, int process, std::optional<int> thread, int signal,
                         std::optional<std::uint64_t> details = {});
  std::int64_t wait_for_signal(const Call& call);
  std::int64_t return_from_handler();
  std::optional<std::int64_t> access_timer(const Call& call);

  Hart& hart_;
  Threads& threads_;
  Outcome& ending_;
  std::array<Action, count> actions_{};
  std::vector<SignalInfo> pending_;  // for the process, because every thread blocked them
  std::uint64_t timer_deadline_ = never;
  std::uint64_t timer_period_ = 0;
  // A handler often reports a fault and raises its signal again. The fault is then what the user needs to hear of.
  int last_fault_signal_ = 0;
  std::string last_fault_;
};

}  // namespace fpusim::isa

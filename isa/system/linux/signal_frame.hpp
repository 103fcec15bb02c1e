// What a signal handler finds on its stack: a siginfo_t, then a ucontext_t with the registers of what it interrupted.
#pragma once

#include <cstdint>

#include "isa/hart/core.hpp"
#include "isa/system/linux/thread.hpp"

namespace fpusim::isa {

// Saves the core and the thread's mask, and sets the core to call the handler. False if the stack has no room.
bool enter_handler(Core& core, Thread& thread, const SignalInfo& info, std::uint64_t handler, bool wants_signal_stack);

// The call rt_sigreturn: restores all that from the frame at sp. False, with nothing changed, if there is none.
bool leave_handler(Core& core, Thread& thread);

// As sigaltstack does, for a thread whose stack pointer is `sp`. Returns 0 or a negated error number.
int change_signal_stack(Thread& thread, std::uint64_t sp, SignalStack wanted);

}  // namespace fpusim::isa

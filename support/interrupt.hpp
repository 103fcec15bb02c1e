// What Ctrl-C and SIGTERM do. They end the process at once, unless it has something to clean up or to report. Then
// every wait, in every thread, throws Interrupted.
//
//   const InterruptDelay delay;  // the process now lives until this is destroyed
//   wait_for_input(pipe);        // throws Interrupted
#pragma once

#include <poll.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <optional>
#include <span>

namespace fpusim {

// It is no InputError, so that nothing takes it for a fault of the input.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

// For main(). In a program that calls neither this nor catch_interrupts(), the signals do what they did before.
void handle_interrupts();

// From now on a signal never ends the process, but sets the flag returned, so that the work done can be reported.
// Another signal, a second or more later, does end it.
const std::atomic<bool>& catch_interrupts();

// Held while something exists that must not be left behind, such as a child or a temporary file. A signal that came
// meanwhile ends the process when the last of these is destroyed.
class InterruptDelay {
 public:
  InterruptDelay();
  InterruptDelay(const InterruptDelay&) = delete;
  InterruptDelay& operator=(const InterruptDelay&) = delete;
  ~InterruptDelay();
};

bool is_interrupted();
void throw_if_interrupted();
// For work that a report needs, which goes on after a signal that catch_interrupts() caught.
void throw_if_about_to_end();

// The shell's convention for the signal that came: 130 for Ctrl-C.
int interrupted_status();

// Waits as poll() does, and returns false if the time ran out. With no files it is a sleep. Throws Interrupted.
bool wait_for(std::span<pollfd> files, std::optional<std::chrono::milliseconds> limit = std::nullopt);
// Until a read of the descriptor would not block.
bool wait_for_input(int descriptor, std::optional<std::chrono::milliseconds> limit = std::nullopt);

}  // namespace fpusim

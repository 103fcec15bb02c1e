#include "support/interrupt.hpp"

#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <system_error>
#include <vector>

#include "support/descriptor.hpp"

namespace fpusim {
namespace {

std::atomic<bool> interrupted{false};
std::atomic<int> caught_signal{0};
std::atomic<std::int64_t> caught_at_ms{0};
std::atomic<bool> will_report{false};
std::atomic<int> delays{0};
// Readable for ever after a signal, so that no thread can begin a wait just too late to be woken.
std::atomic<int> wake_up{-1};

void end_by(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void set_handler(int number, void (*handler)(int), int flags) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(number, &action, nullptr);
}

// Some waits cannot watch `wake_up`: a write to a full pipe, or the opening of a named one. A repeating alarm makes
// them fail with EINTR, yet leaves a reader that is alive the time to take the report.
void break_blocked_calls() {
  constexpr timeval period{.tv_sec = 0, .tv_usec = 250'000};
  const itimerval timer{period, period};
  const auto do_nothing = [](int) {};
  set_handler(SIGALRM, do_nothing, 0);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void on_signal(int number) {
  const int saved_errno = errno;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!interrupted) {
    caught_signal = number;
    caught_at_ms = now_ms;
    interrupted = true;
    if (!will_report && delays == 0) end_by(number);
    eventfd_write(wake_up, 1);
    break_blocked_calls();
  } else if (now_ms - caught_at_ms >= 1000) {
    // `timeout` signals a process and then its group, so two signals at once must count as one.
    end_by(number);
  }
  errno = saved_errno;
}

}  // namespace

void handle_interrupts() {
  if (wake_up < 0) {
    // If a standard stream is closed, its number must not go to this.
    const Descriptor event{eventfd(0, EFD_CLOEXEC)};
    wake_up = fcntl(event.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  }
  for (const int number : {SIGINT, SIGTERM}) set_handler(number, on_signal, SA_RESTART);
}

const std::atomic<bool>& catch_interrupts() {
  will_report = true;
  handle_interrupts();
  return interrupted;
}

InterruptDelay::InterruptDelay() {
  ++delays;
}

InterruptDelay::~InterruptDelay() {
  if (--delays == 0 && interrupted && !will_report) end_by(caught_signal);
}

bool is_interrupted() {
  return interrupted;
}

void throw_if_interrupted() {
  if (interrupted) throw Interrupted();
}

void throw_if_about_to_end() {
  if (!will_report) throw_if_interrupted();
}

int interrupted_status() {
  return 128 + caught_signal;
}

bool wait_for(std::span<pollfd> files, std::optional<std::chrono::milliseconds> limit) {
  std::vector<pollfd> all(files.begin(), files.end());
  all.push_back({wake_up, POLLIN, 0});
  while (true) {
    const int ready = poll(all.data(), all.size(), limit ? static_cast<int>(limit->count()) : -1);
    throw_if_interrupted();
    if (ready < 0 && errno == EINTR) continue;
    if (ready < 0) throw std::system_error(errno, std::generic_category(), "cannot wait");
    std::copy_n(all.begin(), files.size(), files.begin());
    return ready > 0;
  }
}

bool wait_for_input(int descriptor, std::optional<std::chrono::milliseconds> limit) {
  pollfd file{descriptor, POLLIN, 0};
  return descriptor < 0 || wait_for({&file, 1}, limit);  // poll() passes over a descriptor that read() refuses
}

}  // namespace fpusim

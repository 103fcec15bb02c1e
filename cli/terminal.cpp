#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "support/text.hpp"

namespace fpusim::cli {
namespace {

using namespace std::chrono_literals;

bool understands_escapes() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && terminal != nullptr && std::string_view(terminal) != "dumb";
}

}  // namespace

ProgressLine::ProgressLine() : at_terminal_(understands_escapes()) {}

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs("\033[K", stderr);
}

void ProgressLine::observe(const host::Events& events) {
  if (!at_terminal_) return;
  const Clock::time_point now = Clock::now();
  if (instructions_ == 0) {
    start_ = now;
    next_update_ = now + 1s;
  }
  instructions_ += events.records.size();
  if (now < next_update_) return;
  next_update_ = now + 200ms;

  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string text = fmt::format("  [{} instructions, {:.1f} M/s]", with_separators(instructions_),
                                       static_cast<double>(instructions_) / seconds / 1e6);
  // At the right edge, with the cursor put back, so that it never splits a line that the program is printing.
  fmt::print(stderr, "\0337\033[999C\033[{}D{}\0338", text.size(), text);
  shown_ = true;
}

}  // namespace fpusim::cli

#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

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

void ProgressLine::clear() {
  if (std::exchange(shown_, false)) std::fputs("\033[K", stderr);
}

void ProgressLine::show(std::uint64_t instructions) {
  if (!at_terminal_) return;
  const Clock::time_point now = Clock::now();
  if (!std::exchange(started_, true)) {
    start_ = now;
    next_update_ = now + 1s;
  }
  if (now < next_update_) return;
  next_update_ = now + 200ms;

  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string text = fmt::format("  [{} instructions, {:.1f} M/s]", with_separators(instructions),
                                       static_cast<double>(instructions) / seconds / 1e6);
  // At the right edge, with the cursor put back, so that it never splits a line that the program is printing.
  fmt::print(stderr, "\0337\033[999C\033[{}D{}\0338", text.size(), text);
  shown_ = true;
}

}  // namespace fpusim::cli

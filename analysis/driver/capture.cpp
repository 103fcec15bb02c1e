#include "analysis/driver/capture.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "support/error.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::analysis {
namespace {

constexpr off_t most_captured_mib = 64;

[[noreturn]] void fail_to_capture() {
  throw InputError(fmt::format("cannot capture the program's streams: {}", std::strerror(errno)));
}

// The file loses its name at once, so nothing is left behind however the process ends.
Descriptor nameless_file(std::string_view contents) {
  const TemporaryFolder folder;
  Descriptor file{open(folder.write("stream", contents).c_str(), O_RDWR | O_CLOEXEC)};
  if (!file.is_open()) fail_to_capture();
  return file;
}

std::string captured_in(const Descriptor& file, std::string_view stream, const Console& console) {
  const off_t size = lseek(file.number(), 0, SEEK_END);
  if (size < 0) fail_to_capture();
  std::string text(std::min(size, most_captured_mib << 20), '\0');
  if (pread(file.number(), text.data(), text.size(), 0) != std::ssize(text)) fail_to_capture();
  if (size > std::ssize(text)) {
    console.warn(fmt::format("only the first {} MiB of the program's {} are kept", most_captured_mib, stream));
  }
  return text;
}

}  // namespace

Capture::Capture(std::string_view input)
    : input_(nameless_file(input)), output_(nameless_file("")), error_(nameless_file("")) {}

std::string Capture::output(const Console& console) const {
  return captured_in(output_, "standard output", console);
}

std::string Capture::error_output(const Console& console) const {
  return captured_in(error_, "standard error", console);
}

}  // namespace fpusim::analysis

#include "traces/replay/input.hpp"

#include <fmt/format.h>

#include "isa/system/lists/listing.hpp"
#include "support/error.hpp"
#include "support/line_reader.hpp"
#include "support/temporary_folder.hpp"
#include "traces/replay/replay.hpp"
#include "traces/replay/suite.hpp"

namespace fpusim::traces {
namespace {

// The loader wants a file, and what came through a pipe or a decompressor is not one. The assembler wants a name that
// ends in .s.
std::unique_ptr<isa::Program> open_copy(LineReader& bytes, const char* copy_name, const isa::Architecture& architecture,
                                        const isa::ProgramOptions& options) {
  constexpr std::size_t size_limit = std::size_t{512} << 20;
  const TemporaryFolder folder;
  const std::string copy = folder.write(copy_name, bytes.rest(size_limit));
  try {
    return isa::open_program(copy, architecture, options);
  } catch (const InputError& error) {
    std::string message = error.what();
    for (std::size_t at = 0; (at = message.find(copy, at)) != std::string::npos; at += bytes.name().size()) {
      message.replace(at, copy.size(), bytes.name());
    }
    throw InputError(message);
  }
}

}  // namespace

std::unique_ptr<isa::Program> open_input(const std::filesystem::path& path, const isa::Architecture& architecture,
                                         const isa::ProgramOptions& options) {
  if (names_kernel(path)) return isa::open_program(kernel_file(path), architecture, options);
  if (names_suite(path)) {
    throw InputError(
        fmt::format("only a sweep takes the whole suite; name one kernel: {}", fmt::join(kernel_names(), ", ")));
  }
  if (path != "-" && isa::is_program(path)) return isa::open_program(path, architecture, options);
  LineReader lines(path);
  if (lines.peek(4) == "\177ELF") return open_copy(lines, "program", architecture, options);
  // A pipe may hold a log that is still being written, so it is not read ahead.
  std::error_code ignored;
  const bool is_listing = std::filesystem::is_regular_file(path, ignored) && isa::is_listing(lines.peek(4096));
  if (options.as_written || is_listing) return open_copy(lines, "list.s", architecture, options);
  std::unique_ptr<Replay> replay = open_log(std::move(lines), architecture, options.xlen_is_chosen);
  if (!options.sources.empty()) {
    throw InputError(fmt::format("{}: this is a log, and only a source file goes with other files", input_name(path)));
  }
  if (!options.arguments.empty()) {
    throw InputError(fmt::format("{}: this is a log, and only a program takes arguments", input_name(path)));
  }
  return replay;
}

}  // namespace fpusim::traces

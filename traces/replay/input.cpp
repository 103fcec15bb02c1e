#include "traces/replay/input.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/line_reader.hpp"
#include "support/temporary_folder.hpp"
#include "traces/replay/replay.hpp"

namespace fpusim::traces {
namespace {

// The loader wants a file, and what came through a pipe or a decompressor is not one.
std::unique_ptr<isa::Program> open_streamed_elf(LineReader& bytes, const isa::Architecture& architecture,
                                                const isa::ProgramOptions& options) {
  constexpr std::size_t size_limit = std::size_t{512} << 20;
  const TemporaryFolder folder;
  const std::string copy = folder.write("program", bytes.rest(size_limit));
  try {
    return isa::open_program(copy, architecture, options);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    if (!message.starts_with(copy)) throw;
    throw InputError(fmt::format("{}{}", bytes.name(), message.substr(copy.size())));
  }
}

}  // namespace

std::unique_ptr<isa::Program> open_input(const std::filesystem::path& path, const isa::Architecture& architecture,
                                         const isa::ProgramOptions& options) {
  if (path != "-" && isa::is_program(path)) return isa::open_program(path, architecture, options);
  LineReader lines(path);
  if (lines.peek(4) == "\177ELF") return open_streamed_elf(lines, architecture, options);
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

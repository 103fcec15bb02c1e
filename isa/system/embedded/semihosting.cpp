#include "isa/system/embedded/semihosting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "isa/system/call_numbers.hpp"
#include "isa/system/embedded/guest_flags.hpp"

namespace fpusim::isa {
namespace {

// clang-format off
namespace op {
enum Operation : std::uint32_t {
  open = 0x01, close = 0x02, writec = 0x03, write0 = 0x04, write = 0x05, read = 0x06, readc = 0x07, iserror = 0x08,
  istty = 0x09, seek = 0x0a, flen = 0x0c, tmpnam = 0x0d, remove = 0x0e, rename = 0x0f, clock = 0x10, time = 0x11,
  system = 0x12, last_error = 0x13, get_cmdline = 0x15, heapinfo = 0x16, exit = 0x18, exit_extended = 0x20,
  elapsed = 0x30, tickfreq = 0x31,
};
}
// clang-format on

constexpr std::uint64_t application_exit = 0x20026;
// picolibc's clock() returns ticks as they are, and its CLOCKS_PER_SEC is this.
constexpr std::uint64_t semihosting_ticks = 1'000'000;
constexpr std::uint64_t scratch_address = page_size;
constexpr std::uint64_t most_reads_past_end = 10'000;
constexpr std::size_t most_warnings = 8;

// A magic number, then a bit each for SYS_EXIT_EXTENDED and for a standard error apart from standard output.
constexpr std::string_view features = "SHFB\3";
// Other handles are the kernel's descriptors, which are fewer.
constexpr std::uint64_t first_feature_handle = 2048;
constexpr std::uint64_t most_feature_files = 64;

}  // namespace

Semihosting::Semihosting(Core& core, Kernel& kernel, std::vector<std::string> arguments, const ProgramOptions& options)
    : core_(core), kernel_(kernel), arguments_(std::move(arguments)) {
  scratch_.map(scratch_address, scratch_address + page_size, readable | writable);
  if (!options.allowed_folders.empty()) temporary_folder_ = options.allowed_folders.front();
}

Outcome Semihosting::serve() {
  parameter_ = core_.registers[abi::a1];
  std::int64_t result = -1;
  try {
    result = perform(static_cast<std::uint32_t>(core_.registers[abi::a0]));
  } catch (const CallError& error) {
    error_ = error.number;
  }
  core_.registers[abi::a0] = core_.to_xlen(result);
  return ending_;
}

void Semihosting::warn(std::string warning) {
  if (warnings_.size() < most_warnings) warnings_.insert(std::move(warning));
}

std::int64_t Semihosting::ask(Memory& memory, std::uint64_t number, const std::array<std::uint64_t, 6>& arguments) {
  const std::int64_t result = kernel_.perform({number, arguments, memory, 64});
  if (result < 0) throw CallError{static_cast<int>(-result)};
  return result;
}

// A mode is the index of one of fopen's: r, rb, r+, r+b, w, wb, w+, w+b, a, ab, a+, a+b.
std::int64_t Semihosting::open() {
  const std::string name = Call{0, {field(0)}, core_.memory, 64}.path(0);
  const std::uint64_t mode = field(1);
  if (mode >= 12) throw CallError{EINVAL};
  if (name == ":tt") return ask(sys::dup, {mode / 4});
  if (name == ":semihosting-features") {
    if (mode > 1) throw CallError{EACCES};
    if (feature_files_.size() == most_feature_files) throw CallError{EMFILE};
    std::uint64_t handle = first_feature_handle;
    while (!feature_files_.emplace(handle, 0).second) ++handle;
    return handle;
  }
  constexpr std::array<int, 3> by_letter{0, guest::create | guest::truncate, guest::create | guest::append};
  const int access = (mode & 2) != 0 ? guest::read_write : mode >= 4 ? guest::write_only : 0;
  return ask(sys::openat,
             {guest::working_folder, field(0), static_cast<std::uint64_t>(by_letter[mode / 4] | access), 0644});
}

std::optional<std::int64_t> Semihosting::perform_on_features(std::uint32_t operation) {
  constexpr std::array<std::uint32_t, 5> taken{op::close, op::read, op::istty, op::seek, op::flen};
  if (std::ranges::count(taken, operation) == 0 || !feature_files_.contains(field(0))) return std::nullopt;
  std::uint64_t& position = feature_files_[field(0)];
  switch (operation) {
    case op::close: feature_files_.erase(field(0)); return 0;
    case op::seek: position = std::min<std::uint64_t>(field(1), features.size()); return 0;
    case op::flen: return features.size();
    case op::read: {
      const std::uint64_t wanted = field(2);
      const std::string_view bytes = features.substr(position, wanted);
      request().write(field(1), bytes.data(), bytes.size());
      position += bytes.size();
      return wanted - bytes.size();
    }
    default: return 0;
  }
}

// The result is the number of bytes that were left, even after an error.
std::int64_t Semihosting::transfer(std::uint64_t number) {
  const std::uint64_t size = field(2);
  try {
    return size - ask(number, {field(0), field(1), size});
  } catch (const CallError& error) {
    error_ = error.number;
    return size;
  }
}

bool Semihosting::is_console(std::uint64_t handle) try {
  ask(sys::lseek, {handle, 0, SEEK_CUR});
  return false;
} catch (const CallError& error) {
  if (error.number != ESPIPE) throw;
  return true;
}

// The C libraries take a length of 0 for the sign of a console.
std::int64_t Semihosting::length_of_file() {
  const std::uint64_t handle = field(0);
  if (is_console(handle)) return 0;
  const std::uint64_t position = ask(sys::lseek, {handle, 0, SEEK_CUR});
  const std::int64_t length = ask(sys::lseek, {handle, 0, SEEK_END});
  ask(sys::lseek, {handle, position, SEEK_SET});
  if (core_.architecture.xlen == 32 && length > INT32_MAX) throw CallError{EOVERFLOW};
  return length;
}

// The operation has no way to say that the input has ended, and picolibc takes -1 for the byte 255.
std::int64_t Semihosting::read_console() {
  std::uint8_t byte = 0;
  if (ask(scratch_, sys::read, {0, scratch_address, 1}) == 1 && scratch_.read(scratch_address, &byte, 1)) return byte;
  if (++reads_past_end_ == most_reads_past_end) {
    ending_ = {Outcome::State::trapped, 0,
               "the input has ended, which SYS_READC cannot tell, and the program reads on"};
  }
  return -1;
}

std::uint64_t Semihosting::microseconds() {
  std::array<std::uint64_t, 2> time{};
  ask(scratch_, sys::gettimeofday, {scratch_address});
  scratch_.read(scratch_address, time.data(), sizeof time);
  return time[0] * 1'000'000 + time[1];
}

std::int64_t Semihosting::give_text(const std::string& text, std::uint64_t address, std::uint64_t room) const {
  if (text.size() >= room) throw CallError{E2BIG};
  request().write(address, text.c_str(), text.size() + 1);
  return 0;
}

// picolibc 1.8 sets argv[0] to "program-name" before it asks, and takes every word for an argument. Its argv lies
// beside the buffer.
bool Semihosting::names_itself() const {
  constexpr std::uint64_t reach = 2048;
  constexpr char own_name[] = "program-name";
  const std::uint64_t word_size = core_.architecture.xlen / 8;
  const std::uint64_t first = (field(0) & ~(word_size - 1)) - reach;
  for (std::uint64_t offset = 0; offset < 2 * reach; offset += word_size) {
    std::uint64_t pointer = 0;
    std::array<char, sizeof own_name> text{};
    if (core_.memory.read(first + offset, &pointer, word_size) &&
        core_.memory.read(pointer, text.data(), text.size()) && std::ranges::equal(text, own_name)) {
      return true;
    }
  }
  return false;
}

std::int64_t Semihosting::give_command_line() {
  gave_arguments_ = true;
  const auto is_split = [](const std::string& word) { return word.empty() || word.find(' ') != std::string::npos; };
  if (std::any_of(arguments_.begin() + 1, arguments_.end(), is_split)) {
    warn("semihosting passes the arguments as one line, which the program splits at every space");
  }
  std::vector<std::string> words = arguments_;
  std::ranges::replace(words.front(), ' ', '_');
  const std::string line = fmt::format("{}", fmt::join(words.begin() + (names_itself() ? 1 : 0), words.end(), " "));
  if (line.size() >= field(1)) {
    warn(fmt::format("the program has room for {} bytes of arguments, too few, and was given none", field(1)));
  }
  give_text(line, field(0), field(1));
  request().write_words(parameter_, {field(0), line.size()});
  return 0;
}

std::int64_t Semihosting::finish(std::uint64_t reason, std::uint64_t code) {
  const bool is_normal = reason == application_exit;
  if (!is_normal)
    warn(fmt::format("the program stopped with the semihosting reason {:#x}, which is no normal exit", reason));
  ending_ = {Outcome::State::exited, is_normal ? static_cast<int>(code & 0xff) : 1, {}};
  return 0;
}

std::int64_t Semihosting::perform(std::uint32_t operation) {
  if (const std::optional<std::int64_t> result = perform_on_features(operation)) return *result;
  const std::uint64_t here = guest::working_folder;
  const bool is_rv32 = core_.architecture.xlen == 32;
  switch (operation) {
    case op::open: return open();
    // The console's handles stay open, so that no file ever gets the handle 0.
    case op::close: return field(0) <= 2 ? 0 : ask(sys::close, {field(0)});
    case op::writec: return ask(sys::write, {1, parameter_, 1});
    case op::write0: {
      std::uint64_t size = 0;
      for (char letter = 0; request().read(parameter_ + size, &letter, 1), letter != 0;) ++size;
      return ask(sys::write, {1, parameter_, size});
    }
    case op::write: return transfer(sys::write);
    case op::read: return transfer(sys::read);
    case op::readc: return read_console();
    case op::iserror: return field(0) >> (core_.architecture.xlen - 1);
    case op::istty: return is_console(field(0)) ? 1 : 0;
    case op::seek: ask(sys::lseek, {field(0), field(1), SEEK_SET}); return 0;
    case op::flen: return length_of_file();
    case op::tmpnam:
      if (field(1) > 255) throw CallError{EINVAL};
      return give_text(temporary_folder_ / fmt::format("semihosting-{}.tmp", field(1)), field(0), field(2));
    case op::remove: return ask(sys::unlinkat, {here, field(0)});
    case op::rename: return ask(sys::renameat2, {here, field(0), here, field(2)});
    case op::clock: return microseconds() / 10'000;
    case op::time: return microseconds() / 1'000'000;
    case op::elapsed: {
      const std::uint64_t ticks = microseconds();
      request().write(parameter_, &ticks, sizeof ticks);
      return 0;
    }
    case op::tickfreq: return semihosting_ticks;
    case op::last_error: return error_;
    case op::get_cmdline: return give_command_line();
    case op::heapinfo: request().write_words(field(0), {heap.start, heap.end, stack.end, stack.start}); return 0;
    case op::exit: return is_rv32 ? finish(parameter_, 0) : finish(field(0), field(1));
    case op::exit_extended: return finish(field(0), field(1));
    case op::system: warn("the program asked to run a command on the host, and was refused"); throw CallError{EPERM};
    default:
      warn(fmt::format("semihosting operation {:#x} is not supported, and failed", operation));
      throw CallError{ENOSYS};
  }
}

}  // namespace fpusim::isa

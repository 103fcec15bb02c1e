#include "isa/system/embedded/fesvr_calls.hpp"

#include <fcntl.h>

#include "isa/system/call_numbers.hpp"
#include "isa/system/embedded/guest_flags.hpp"

namespace fpusim::isa::fesvr {
namespace {

constexpr std::uint64_t rename_at = 38;
constexpr std::uint64_t link_status = 1039;

// No flag of open lies in these bits, though most modes have one of them.
constexpr std::uint64_t mode_only_bits = 074;

// Whether Linux could make sense of the third argument.
bool suits_linux(const Call& call) {
  const std::uint64_t value = call[2];
  switch (call.number) {
    case sys::openat: {
      // Sizes of buffers are powers of two, and so look like one flag with no right to write.
      const bool is_size = value >= 64 && value <= page_size && (value & (value - 1)) == 0;
      return (value & mode_only_bits) == 0 && (value & O_ACCMODE) != O_ACCMODE && !is_size;
    }
    case sys::faccessat: return value <= 7;
    case sys::unlinkat: return value == 0 || value == AT_REMOVEDIR;
    case sys::mkdirat: return (value & 0700) == 0700;
    default: return false;
  }
}

// Whether the third argument is the length of the path in the second. It counts the final zero, and may be more.
bool gives_length(const Call& call) try {
  const std::uint64_t least = call.path(1).size() + 1;
  if (call[2] < least || call[2] > page_size) return false;
  if (call.number == sys::openat && (call[3] & mode_only_bits) != 0) return !suits_linux(call);
  return call[2] == least || !suits_linux(call);
} catch (const CallError&) {
  return false;
}

}  // namespace

Call as_linux_call(const Call& call) {
  const auto as = [&](std::uint64_t number, const std::array<std::uint64_t, 6>& arguments) {
    return Call{number, arguments, call.memory, call.xlen};
  };
  switch (call.number) {
    case sys::openat:
    case sys::faccessat:
    case sys::unlinkat:
    case sys::mkdirat:
    case sys::newfstatat:
    case sys::readlinkat:
    case sys::statx: return gives_length(call) ? as(call.number, {call[0], call[1], call[3], call[4], call[5]}) : call;
    case rename_at: return as(sys::renameat2, {call[0], call[1], call[3], call[4]});
    case link_status: return as(sys::newfstatat, {guest::working_folder, call[0], call[2], AT_SYMLINK_NOFOLLOW});
    default: return call;
  }
}

std::int64_t give_arguments(const Call& call, const std::vector<std::string>& arguments) {
  std::vector<std::uint64_t> words{arguments.size()};
  const std::uint64_t table_size = 8 * (arguments.size() + 3);
  std::string strings;
  for (const std::string& argument : arguments) {
    words.push_back(call[0] + table_size + strings.size());
    strings.append(argument) += '\0';
  }
  words.resize(table_size / 8);
  if (table_size + strings.size() > call[1]) return -ENOMEM;
  const bool is_written = call.memory.write(call[0], words.data(), table_size) &&
                          call.memory.write(call[0] + table_size, strings.data(), strings.size());
  return is_written ? 0 : -EFAULT;
}

}  // namespace fpusim::isa::fesvr

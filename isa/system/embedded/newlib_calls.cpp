#include "isa/system/embedded/newlib_calls.hpp"

#include <fcntl.h>

#include <utility>

#include "isa/system/call_numbers.hpp"
#include "isa/system/embedded/guest_flags.hpp"

namespace fpusim::isa {
namespace {

namespace newlib {
enum Number : std::uint64_t { open = 1024, unlink = 1026, mkdir = 1030, access = 1033, stat = 1038, lstat = 1039 };
constexpr int working_folder = -2;  // its AT_FDCWD
}  // namespace newlib

// newlib's flags are BSD's, but some vendors changed them to Linux's. A call that makes a file shows which it has, as
// Linux's O_CREAT means nothing to the other.
std::uint64_t linux_open_flags(std::uint64_t flags) {
  if ((flags & guest::create) != 0) return flags;
  constexpr std::array<std::pair<int, int>, 6> meanings{{{0x8, guest::append},
                                                         {0x200, guest::create},
                                                         {0x400, guest::truncate},
                                                         {0x800, guest::exclusive},
                                                         {0x100000, guest::no_follow},
                                                         {0x200000, guest::folder}}};
  std::uint64_t result = flags & O_ACCMODE;
  for (const auto& [newlibs, linuxs] : meanings) result |= (flags & newlibs) != 0 ? linuxs : 0;
  return result;
}

}  // namespace

// In RV32 Linux, call 62 is llseek(file, upper half, lower half, address of the result, whence).
bool NewlibCalls::is_plain_seek(const Call& call) const {
  if (call[2] > SEEK_END) return false;
  const bool could_be_llseek =
      (call.as_int(1) == 0 || call.as_int(1) == -1) && call.memory.allows(call[3], 8, writable) && call[4] <= SEEK_END;
  return is_newlib_ || !could_be_llseek;
}

Call NewlibCalls::as_linux_call(const Call& call) {
  // RV64's structures are newlib's on both, as its time_t has 64 bits.
  const auto as = [&](std::uint64_t number, const std::array<std::uint64_t, 6>& arguments) {
    is_newlib_ = true;
    return Call{number, arguments, call.memory, 64};
  };
  const bool is_rv32 = call.xlen == 32;
  const bool is_at_newlibs_folder = call.as_int(0) == newlib::working_folder;
  const std::uint64_t here = guest::working_folder;
  switch (call.number) {
    case newlib::open: return as(sys::openat, {here, call[0], linux_open_flags(call[1]), call[2]});
    case newlib::unlink: return as(sys::unlinkat, {here, call[0]});
    case newlib::mkdir: return as(sys::mkdirat, {here, call[0], call[1]});
    case newlib::access: return as(sys::faccessat, {here, call[0], call[1]});
    case newlib::stat: return as(sys::newfstatat, {here, call[0], call[1]});
    case newlib::lstat: return as(sys::newfstatat, {here, call[0], call[1], AT_SYMLINK_NOFOLLOW});
    case sys::openat:
      return is_at_newlibs_folder ? as(sys::openat, {here, call[1], linux_open_flags(call[2]), call[3]}) : call;
    case sys::faccessat: return is_at_newlibs_folder ? as(sys::faccessat, {here, call[1], call[2]}) : call;
    case sys::newfstatat:
      if (!is_at_newlibs_folder) return is_rv32 ? as(call.number, call.arguments) : call;
      // newlib's AT_SYMLINK_NOFOLLOW is 2.
      return as(call.number, {here, call[1], call[2], (call[3] & 2) != 0 ? AT_SYMLINK_NOFOLLOW : 0UL});
    case sys::fstat:
    case sys::gettimeofday: return is_rv32 ? as(call.number, call.arguments) : call;
    case sys::lseek:
      if (!is_rv32 || !is_plain_seek(call)) return call;
      return as(sys::lseek, {call[0], static_cast<std::uint64_t>(std::int64_t{call.as_int(1)}), call[2]});
    default: return call;
  }
}

}  // namespace fpusim::isa

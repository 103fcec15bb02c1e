#include "isa/system/files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstring>

#include "isa/system/call_numbers.hpp"
#include "isa/system/file_status.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr int most_files = 1024;
constexpr std::uint64_t piece_size = 1 << 16;

// RISC-V's flags for open, with the host's. The others are hints, or would get round the guard.
constexpr int guest_no_follow = 0400000;
constexpr std::array<std::pair<int, int>, 7> open_flags{{{01, O_WRONLY},
                                                         {02, O_RDWR},
                                                         {0100, O_CREAT},
                                                         {0200, O_EXCL},
                                                         {01000, O_TRUNC},
                                                         {02000, O_APPEND},
                                                         {0200000, O_DIRECTORY}}};

// The libraries of C and Fortran look for these by themselves, and do without.
bool is_routine(std::string_view path) {
  constexpr std::array starts{"/proc/self/", "/proc/curproc/", "/proc/1000/",   "/proc/stat",
                              "/proc/sys/",  "/sys/",          "/etc/localtime"};
  return std::ranges::any_of(starts, [path](const char* start) { return path.starts_with(start); });
}

[[noreturn]] void fail_to_print() {
  throw InputError(std::string("cannot write the program's output: ") + std::strerror(errno));
}

}  // namespace

Files::Files(const ProgramOptions& options)
    : allowed_(options.allowed_folders),
      sysroot_(options.sysroot),
      console_(options.streams.output),
      input_copy_(options.streams.input_copy),
      files_{{0, {.host = options.streams.input}},
             {1, {.host = options.streams.output, .flags = O_WRONLY}},
             {2, {.host = options.streams.error, .flags = O_WRONLY}}} {}

const Files::File& Files::file(int number) const {
  const auto found = files_.find(number);
  if (found == files_.end()) throw CallError{EBADF};
  return found->second;
}

int Files::seekable(int number) const {
  if (!file(number).owner) throw CallError{ESPIPE};
  return file(number).host;
}

int Files::add(File file, int lowest) {
  int number = std::max(lowest, 0);
  while (number < most_files && files_.contains(number)) ++number;
  if (number >= most_files) throw CallError{EMFILE};
  files_.emplace(number, std::move(file));
  return number;
}

// The argument at `index` is a folder's descriptor, and the next one a path from there.
fs::path Files::absolute_path(const Call& call, int index) const {
  const fs::path given = call.path(index + 1);
  if (given.empty()) throw CallError{ENOENT};
  fs::path base = "/";
  if (given.is_relative()) {
    base = call.as_int(index) == AT_FDCWD ? working_folder() : file(call.as_int(index)).path;
  }
  if (base.empty()) throw CallError{ENOTDIR};
  return base / given;
}

fs::path Files::host_path(const Call& call, int index, Use use) {
  const std::optional<fs::path> resolved = allowed_.resolve(absolute_path(call, index), use == Use::target);
  if (resolved && (use != Use::entry || allowed_.is_inside(*resolved))) return *resolved;
  const std::string given = call.path(index + 1);
  if (refused_path_.empty() && !resolved && !is_routine(given)) refused_path_ = given;
  throw CallError{EACCES};
}

// A file in an allowed folder hides the sysroot's of that name.
fs::path Files::path_to_read(const Call& call, int index, Use use) {
  const fs::path path = absolute_path(call, index);
  const bool is_absolute = call.path(index + 1).starts_with('/');
  if (sysroot_.empty() || (!is_absolute && !sysroot_.holds(path))) return host_path(call, index, use);
  const std::optional<fs::path> found = sysroot_.find(path, use == Use::target);
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(path, ignored))) {
    if (const std::optional<fs::path> allowed = allowed_.resolve(path, use == Use::target)) return *allowed;
  }
  if (found) return *found;
  if (sysroot_.holds(path) || is_searched_by_linker(path)) throw CallError{ENOENT};
  return host_path(call, index, use);
}

void Files::serve_linker(Sysroot sysroot, fs::path program) {
  sysroot_ = std::move(sysroot);
  linked_program_ = std::move(program);
}

int Files::poll(int number, int events) const {
  if (!files_.contains(number)) return POLLNVAL;
  const File& subject = file(number);
  const int one_way = (subject.flags & O_ACCMODE) == O_RDONLY ? POLLIN | POLLRDNORM : POLLOUT | POLLWRNORM;
  return events & (subject.owner ? POLLIN | POLLRDNORM | POLLOUT | POLLWRNORM : one_way);
}

// Only a terminal's read is ever short, so that how a pipe happened to be fed does not change the cycles.
std::int64_t Files::read(const Call& call, int number, std::uint64_t address, std::uint64_t size,
                         std::optional<std::uint64_t> offset) {
  const int host = offset ? seekable(number) : file(number).host;
  if ((file(number).flags & O_ACCMODE) == O_WRONLY) throw CallError{EBADF};
  if (!call.memory.allows(address, size, writable)) throw CallError{EFAULT};
  std::vector<char> piece(std::min(size, piece_size));
  std::uint64_t done = 0;
  while (done < size) {
    const std::size_t wanted = std::min(size - done, piece_size);
    wait_for_input(host);
    const ssize_t count = offset ? pread(host, piece.data(), wanted, static_cast<off_t>(*offset + done))
                                 : ::read(host, piece.data(), wanted);
    if (count <= 0) return done != 0 ? done : checked(count);
    if (input_copy_ >= 0 && !file(number).owner && ::write(input_copy_, piece.data(), count) != count) {
      throw InputError("there is no room for a copy of the program's input");
    }
    call.write(address + done, piece.data(), count);
    done += count;
    if (static_cast<std::size_t>(count) < wanted && isatty(host) != 0) break;
  }
  return done;
}

std::int64_t Files::write(const Call& call, int number, std::uint64_t address, std::uint64_t size,
                          std::optional<std::uint64_t> offset) {
  const int host = offset ? seekable(number) : file(number).host;
  if ((file(number).flags & O_ACCMODE) == O_RDONLY) throw CallError{EBADF};
  if (!call.memory.allows(address, size, readable)) throw CallError{EFAULT};
  std::vector<char> piece(std::min(size, piece_size));
  std::uint64_t done = 0;
  while (done < size) {
    const std::size_t wanted = std::min(size - done, piece_size);
    call.read(address + done, piece.data(), wanted);
    const ssize_t count = offset ? pwrite(host, piece.data(), wanted, static_cast<off_t>(*offset + done))
                                 : ::write(host, piece.data(), wanted);
    if (count != static_cast<ssize_t>(wanted)) throw_if_interrupted();
    // Few programs check printf, so output lost to a full disk would go unnoticed.
    if (count < 0 && errno != EINTR && errno != EPIPE && errno != EAGAIN && !file(number).owner) fail_to_print();
    if (count <= 0) return done != 0 ? done : checked(count);
    done += count;
  }
  return done;
}

void Files::print(char c) const {
  if (::write(console_, &c, 1) == 1) return;
  throw_if_interrupted();
  if (errno != EINTR && errno != EPIPE) fail_to_print();
}

std::int64_t Files::transfer_vector(const Call& call, bool writes) {
  if (call[2] > IOV_MAX) throw CallError{EINVAL};
  std::int64_t done = 0;
  for (std::uint64_t i = 0; i < call[2]; ++i) {
    const std::uint64_t address = call.word(call[1], 2 * i);
    const std::uint64_t size = call.word(call[1], 2 * i + 1);
    const std::int64_t count =
        writes ? write(call, call.as_int(0), address, size) : read(call, call.as_int(0), address, size);
    done += count;
    if (static_cast<std::uint64_t>(count) < size) break;
  }
  return done;
}

std::int64_t Files::open(const Call& call) {
  int flags = 0;
  for (const auto& [guest, host] : open_flags) flags |= (call.as_int(2) & guest) != 0 ? host : 0;
  const bool follows = (call.as_int(2) & guest_no_follow) == 0 && (flags & O_EXCL) == 0;
  const Use use = follows ? Use::target : Use::link;
  const fs::path path = (flags & ~O_DIRECTORY) == O_RDONLY ? path_to_read(call, 0, use) : host_path(call, 0, use);
  note_input(path);  // before O_TRUNC can empty a file that fpusim is to write
  const int host = ::open(path.c_str(), flags | O_NOFOLLOW | O_NOCTTY | O_CLOEXEC, call.as_int(3) & 0777);
  if (host < 0) throw_if_interrupted();
  auto owner = std::make_shared<Descriptor>(checked(host));
  if ((flags & O_CREAT) != 0) note_input(path);
  return add({host, std::move(owner), path, flags});
}

std::int64_t Files::status(const Call& call, int number, std::uint64_t address) const {
  struct stat host {};
  host.st_mode = S_IFIFO | S_IRUSR | S_IWUSR;
  if (file(number).owner) checked(fstat(file(number).host, &host));
  return give_status(call, address, host);
}

std::int64_t Files::status_at(const Call& call) {
  if ((call.as_int(3) & AT_EMPTY_PATH) != 0 && call.path(1).empty()) return status(call, call.as_int(0), call[2]);
  struct stat host {};
  checked(lstat(path_to_read(call, 0, (call.as_int(3) & AT_SYMLINK_NOFOLLOW) != 0 ? Use::link : Use::target).c_str(),
                &host));
  return give_status(call, call[2], host);
}

fs::path Files::working_folder() const {
  std::error_code ignored;
  return working_folder_.empty() ? fs::current_path(ignored) : working_folder_;
}

// fpusim's own working folder stays as it is.
std::int64_t Files::change_folder(const Call& call) {
  const Call at{call.number, {static_cast<std::uint64_t>(AT_FDCWD), call[0]}, call.memory, call.xlen};
  fs::path folder = host_path(at, 0, Use::target);
  struct stat host {};
  checked(lstat(folder.c_str(), &host));
  if (!S_ISDIR(host.st_mode)) throw CallError{ENOTDIR};
  working_folder_ = std::move(folder);
  return 0;
}

std::int64_t Files::control(const Call& call) {
  const File& subject = file(call.as_int(0));
  switch (call.as_int(1)) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC: return add(subject, call.as_int(2));
    case F_GETFD:
    case F_SETFD: return 0;
    case F_GETFL: return subject.flags & (O_ACCMODE | O_APPEND);
    default: throw CallError{EINVAL};
  }
}

// The entries have one layout on every Linux.
std::int64_t Files::list_folder(const Call& call) const {
  std::vector<char> entries(std::min(call[2], piece_size));
  const ssize_t size = checked(getdents64(seekable(call.as_int(0)), entries.data(), entries.size()));
  call.write(call[1], entries.data(), size);
  return size;
}

std::int64_t Files::read_link(const Call& call) {
  std::vector<char> target(std::min(call[3], page_size));
  const bool asks_for_origin = !linked_program_.empty() && call.path(1) == "/proc/self/exe";
  const std::size_t size =
      asks_for_origin ? linked_program_.string().copy(target.data(), target.size())
                      : checked(readlink(path_to_read(call, 0, Use::link).c_str(), target.data(), target.size()));
  call.write(call[2], target.data(), size);
  return size;
}

// In RV32 these have other arguments or other structures.
std::optional<std::int64_t> Files::perform_rv64(const Call& call) {
  const int number = call.as_int(0);
  switch (call.number) {
    case sys::lseek: return checked(lseek(seekable(number), static_cast<off_t>(call[1]), call.as_int(2)));
    case sys::pread64: return read(call, number, call[1], call[2], call[3]);
    case sys::pwrite64: return write(call, number, call[1], call[2], call[3]);
    case sys::ftruncate: return checked(ftruncate(seekable(number), static_cast<off_t>(call[1])));
    case sys::fstat: return status(call, number, call[1]);
    case sys::newfstatat: return status_at(call);
    default: return std::nullopt;
  }
}

std::optional<std::int64_t> Files::perform(const Call& call) {
  const int number = call.as_int(0);
  switch (call.number) {
    case sys::read: return read(call, number, call[1], call[2]);
    case sys::write: return write(call, number, call[1], call[2]);
    case sys::readv: return transfer_vector(call, false);
    case sys::writev: return transfer_vector(call, true);
    case sys::openat: return open(call);
    case sys::close: return files_.erase(number) != 0 ? 0 : -EBADF;
    case sys::dup: return add(file(number));
    case sys::dup3: {
      File copy = file(number);
      files_.erase(call.as_int(1));
      return add(std::move(copy), call.as_int(1));
    }
    case sys::fcntl: return control(call);
    case sys::ioctl: return files_.contains(number) ? -ENOTTY : -EBADF;
    case sys::fsync:
    case sys::fdatasync: return checked(fsync(seekable(number)));
    case sys::getdents64: return list_folder(call);
    case sys::readlinkat: return read_link(call);
    case sys::faccessat: {
      const fs::path path =
          (call[2] & W_OK) != 0 ? host_path(call, 0, Use::target) : path_to_read(call, 0, Use::target);
      return checked(faccessat(AT_FDCWD, path.c_str(), call.as_int(2), AT_SYMLINK_NOFOLLOW));
    }
    case sys::mkdirat: return checked(mkdir(host_path(call, 0, Use::link).c_str(), call.as_int(2) & 0777));
    case sys::unlinkat: return checked(unlinkat(AT_FDCWD, host_path(call, 0, Use::entry).c_str(), call.as_int(2)));
    case sys::renameat2: {
      const fs::path from = host_path(call, 0, Use::entry);
      const fs::path to = host_path(call, 2, Use::entry);
      return checked(renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(),
                               call.as_int(4) & (RENAME_NOREPLACE | RENAME_EXCHANGE)));
    }
    case sys::statx: return status_at({call.number, {call[0], call[1], call[4], call[2]}, call.memory, call.xlen});
    case sys::chdir: return change_folder(call);
    case sys::getcwd: {
      const std::string folder = working_folder().string();
      if (folder.empty() || folder.size() >= call[1]) return folder.empty() ? -ENOENT : -ERANGE;
      call.write(call[0], folder.c_str(), folder.size() + 1);
      return folder.size() + 1;
    }
    default: return call.xlen == 64 ? perform_rv64(call) : std::nullopt;
  }
}

}  // namespace fpusim::isa

#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "support/error.hpp"

namespace fpusim {
namespace {

// Standard output or error, if that is what the file is (as /dev/stdout is), else -1. Replacing it would lose text.
int own_stream(const struct stat& file) {
  for (const int number : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (fstat(number, &stream) == 0 && stream.st_dev == file.st_dev && stream.st_ino == file.st_ino) return number;
  }
  return -1;
}

}  // namespace

OutputFile::OutputFile(const std::filesystem::path& path) : path_(path == "-" ? "/dev/stdout" : path) {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  const int stream = path == "-" ? STDOUT_FILENO : (exists ? own_stream(old) : -1);
  if (stream >= 0) {
    file_ = Descriptor(fcntl(stream, F_DUPFD_CLOEXEC, 0));
  } else if (exists ? !S_ISREG(old.st_mode) : (errno != ENOENT || !path_.has_filename())) {
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (!exists || access(path_.c_str(), W_OK) == 0) {
    open_beside_target();
    if (exists && file_.is_open()) fchmod(file_.number(), old.st_mode & ALLPERMS);
  }
  if (!file_.is_open()) fail();
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open_beside_target() {
  std::error_code ignored;
  target_ = path_;
  while (is_symlink(target_, ignored)) target_ = target_.parent_path() / read_symlink(target_);
  for (int attempt = 0; attempt == 0 || (!file_.is_open() && errno == EEXIST); ++attempt) {
    temporary_ = target_.parent_path() / fmt::format(".fpusim-{}-{}.part", getpid(), attempt);
    file_ = Descriptor(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE));
  }
}

void OutputFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = ::write(file_.number(), rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) rest.remove_prefix(count);
  }
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  if (!file_.close()) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const {
  const char* cause = errno == ENOENT ? "its folder does not exist" : std::strerror(errno);
  throw InputError(fmt::format("{}: cannot write: {}", path_.string(), cause));
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  OutputFile file{path};
  file.write(contents);
  file.commit();
}

void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError(fmt::format("{}: cannot make the folder: {}", path.string(), error.message()));
}

}  // namespace fpusim

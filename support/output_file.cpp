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

OutputFile::OutputFile(const std::filesystem::path& path) : OutputFile(path, OutputStage::opened) {
  try_writing();
}

void OutputFile::try_writing() {
  struct stat status {};
  if (!target_.empty()) {
    if (pwrite(file_.number(), "", 1, 0) < 0 || ftruncate(file_.number(), 0) != 0) fail();
  } else if (fstat(file_.number(), &status) == 0 && S_ISCHR(status.st_mode)) {
    if (::write(file_.number(), "", 0) < 0) fail();
  }
}

OutputFile::OutputFile(const std::filesystem::path& path, OutputStage stage) : path_(path) {
  note_output(path, stage);
  struct stat old {};
  const bool exists = path != "-" && stat(path_.c_str(), &old) == 0;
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

// `create` makes a file at temporary_, and returns whether it could.
template <class Create>
bool OutputFile::name_temporary(Create create) {
  delay_.emplace();
  for (int attempt = 0; attempt == 0 || errno == EEXIST; ++attempt) {
    temporary_ = target_.parent_path() / fmt::format(".fpusim-{}-{}.part", getpid(), attempt);
    if (create()) return true;
  }
  temporary_.clear();
  return false;
}

// A file with no name leaves nothing behind even if the process is killed, but not every file system has them.
void OutputFile::open_beside_target() {
  std::error_code ignored;
  target_ = path_;
  while (is_symlink(target_, ignored)) target_ = target_.parent_path() / read_symlink(target_);
  file_ = Descriptor(open((target_.parent_path() / ".").c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, DEFFILEMODE));
  if (file_.is_open() && access(working_path().c_str(), F_OK) == 0) return;
  name_temporary([&] {
    file_ = Descriptor(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE));
    return file_.is_open();
  });
}

std::filesystem::path OutputFile::working_path() const {
  if (target_.empty()) return path_ == "-" ? "/dev/stdout" : path_;
  return temporary_.empty() ? fmt::format("/proc/self/fd/{}", file_.number()) : temporary_.string();
}

void OutputFile::flush() {
  throw_if_about_to_end();
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = ::write(file_.number(), rest.data(), rest.size());
    if (count < 0 && (errno != EINTR || is_interrupted())) fail();
    if (count > 0) rest.remove_prefix(count);
  }
  buffer_.clear();
}

void OutputFile::commit() {
  note_output(path_, OutputStage::committing);
  flush();
  if (!target_.empty() && temporary_.empty()) {
    // A link cannot replace a file, and so takes a name of its own first.
    const std::filesystem::path unnamed = working_path();
    const auto link = [&] {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (!name_temporary(link)) fail();
  }
  if (!file_.close()) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  delay_.reset();
}

void OutputFile::fail() const {
  if (errno == EINTR) throw_if_interrupted();
  const char* cause = errno == ENOENT ? "its folder does not exist" : std::strerror(errno);
  throw InputError(fmt::format("{}: cannot write: {}", path_ == "-" ? "/dev/stdout" : path_.string(), cause));
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  OutputFile file{path, OutputStage::opened};
  file.write(contents);
  file.commit();
}

void check_writable(const std::filesystem::path& path) {
  std::error_code ignored;
  if (is_fifo(path, ignored)) {
    note_output(path, OutputStage::reserved);  // its reader would take a trial for the whole
  } else {
    OutputFile{path, OutputStage::reserved}.try_writing();
  }
}

void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError(fmt::format("{}: cannot make the folder: {}", path.string(), error.message()));
}

}  // namespace fpusim

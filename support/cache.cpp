#include "support/cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <vector>

#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"

namespace fpusim {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, const std::string& reason) {
  throw InputError(
      fmt::format("{}: cannot use the cache: {}; set FPUSIM_CACHE to another folder", path.string(), reason));
}

// The system releases it when its holder ends, however that happens.
Descriptor lock(const fs::path& path) {
  Descriptor file{open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
  if (!file.is_open()) fail(path, std::strerror(errno));
  // A thread that is blocked in flock() cannot be woken.
  while (flock(file.number(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) fail(path, std::strerror(errno));
    wait_for({}, std::chrono::milliseconds{20});
  }
  return file;
}

// The size and CRC-32 of a file's contents; empty if it is no file that can be read to its end.
std::string checksum_of(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return "";
  std::ifstream file{path, std::ios::binary};
  std::uint64_t size = 0;
  uLong crc = 0;
  for (std::vector<char> piece(1 << 16); file.read(piece.data(), std::ssize(piece)), file.gcount() > 0;) {
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(piece.data()), file.gcount());
    size += file.gcount();
  }
  return file.eof() ? fmt::format("{}-{:08x}", size, crc) : "";
}

// The checksum lies beside its entry, so that the entry stays a file that any tool can read.
fs::path checksum_file(const fs::path& entry) {
  return entry.string() + ".sum";
}

bool is_sound(const fs::path& entry) {
  std::error_code ignored;
  if (!fs::is_regular_file(checksum_file(entry), ignored)) return false;
  std::string recorded;
  std::ifstream{checksum_file(entry)} >> recorded;
  return !recorded.empty() && recorded == checksum_of(entry);
}

// A file is replaced in one step, since another process may be about to open it.
void install(const fs::path& made, const fs::path& path) {
  fsync(Descriptor{open(made.c_str(), O_RDONLY | O_CLOEXEC)}.number());
  if (fs::is_directory(fs::symlink_status(path))) fs::remove_all(path);
  fs::rename(made, path);
}

}  // namespace

void Digest::add_byte(unsigned char byte) {
  constexpr auto prime = static_cast<unsigned __int128>(1) << 88 | 0x13b;
  state_ = (state_ ^ byte) * prime;
}

Digest& Digest::add(std::string_view text) {
  // With the length, "ab" then "c" differs from "a" then "bc".
  for (const char letter : fmt::format("{}:", text.size())) add_byte(letter);
  for (const char letter : text) add_byte(letter);
  return *this;
}

std::string Digest::hex() const {
  return fmt::format("{:032x}", state_);
}

fs::path cache_folder() {
  for (const auto& [variable, below] :
       {std::pair{"FPUSIM_CACHE", ""}, {"XDG_CACHE_HOME", "fpusim"}, {"HOME", ".cache/fpusim"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(value) / below;
  }
  throw InputError("there is no home folder to keep a cache in; set FPUSIM_CACHE to a folder");
}

fs::path cached_file(std::string_view kind, const Digest& digest,
                     const std::function<fs::path(const fs::path&)>& make) try {
  fs::path path = cache_folder() / kind / digest.hex();
  if (is_sound(path)) return path;
  fs::create_directories(path.parent_path());
  const Descriptor held = lock(path.string() + ".lock");
  if (is_sound(path)) return path;

  // The tools of a build that was killed may still be writing, so each attempt has a folder of its own.
  const fs::path attempts = path.string() + ".work";
  std::error_code ignored;
  fs::remove_all(attempts, ignored);
  const fs::path folder = attempts / std::to_string(getpid());
  const InterruptDelay delay;
  note_own_folder(attempts);
  fs::create_directories(folder);
  try {
    install(make(folder), path);
    write_file(checksum_file(folder), checksum_of(path) + '\n');
    install(checksum_file(folder), checksum_file(path));
  } catch (...) {
    fs::remove_all(attempts, ignored);
    throw;
  }
  fs::remove_all(attempts, ignored);
  return path;
} catch (const fs::filesystem_error& error) {
  fail(error.path1(), error.code().message());
}

}  // namespace fpusim

// A file that appears whole or not at all. Open it before the work, so that a bad path is reported at once.
//
//   OutputFile report(path);
//   report.write(long_computation());
//   report.commit();
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "support/descriptor.hpp"

namespace fpusim {

class OutputFile {
 public:
  // The path "-" is standard output. That, a device and a pipe are written directly. Throws InputError, as all do.
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  // Without a commit, whatever was at the path is left as it was.
  ~OutputFile();

  void write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= buffer_size) flush();
  }

  void commit();

  // For a library that wants a file name: what it writes there is committed too.
  const std::filesystem::path& working_path() const { return temporary_.empty() ? path_ : temporary_; }

 private:
  static constexpr std::size_t buffer_size = std::size_t{1} << 16;

  void open_beside_target();
  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  // with symbolic links followed, so that a link stays a link
  std::filesystem::path temporary_;
  Descriptor file_;
  std::string buffer_;
};

// Both throw InputError.
void write_file(const std::filesystem::path& path, std::string_view contents);
void make_folder(const std::filesystem::path& path);  // with its parents, unless it is there

}  // namespace fpusim

// A file that appears whole or not at all. Open it before the work, so that a bad path or a full disk shows at once.
//
//   OutputFile report(path);
//   report.write(long_computation());
//   report.commit();
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/descriptor.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"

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
  std::filesystem::path working_path() const;

 private:
  friend void write_file(const std::filesystem::path& path, std::string_view contents);
  friend void check_writable(const std::filesystem::path& path);

  static constexpr std::size_t buffer_size = std::size_t{1} << 16;

  OutputFile(const std::filesystem::path& path, OutputStage stage);
  void try_writing();
  void open_beside_target();
  template <class Create>
  bool name_temporary(Create create);
  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::optional<InterruptDelay> delay_;  // while temporary_ has to be removed
  std::filesystem::path target_;     // with links followed, so that a link stays one; empty if it is written directly
  std::filesystem::path temporary_;  // empty while the file has no name
  Descriptor file_;
  std::string buffer_;
};

// All throw InputError.
void write_file(const std::filesystem::path& path, std::string_view contents);
// For a file that will be written much later: it changes nothing, but keeps the path from other outputs.
void check_writable(const std::filesystem::path& path);
void make_folder(const std::filesystem::path& path);  // with its parents, unless it is there

}  // namespace fpusim

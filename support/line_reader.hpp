// Streams the lines of a file or of standard input ("-"), plain, gzip or zstd, however an editor saved them.
//
//   LineReader reader(path);
//   for (std::string_view line; reader.next(line);) {
//     if (line.empty()) reader.fail("expected an operand");  // "a.txt:3: expected an operand"
//   }
#pragma once

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/byte_stream.hpp"

namespace fpusim {

class LineReader {
 public:
  // This many bytes after any line may be read, so that a parser can load whole words without a bounds check.
  // The first of them is '\r' or '\n'.
  static constexpr std::size_t padding = 64;

  // A line longer than `line_limit` bytes is an error, so memory is bounded whatever the file holds.
  explicit LineReader(const std::filesystem::path& path, std::size_t line_limit = std::size_t{1} << 18);

  // Gives the next line without its ending (LF, CRLF, or CR if the file has no other). It lasts until the next call.
  bool next(std::string_view& line) {
    const char* start = buffer_.data() + begin_;
    const void* ending = std::memchr(start, ending_, end_ - begin_);
    if (ending == nullptr) return refill_for(line);
    auto length = static_cast<std::size_t>(static_cast<const char*>(ending) - start);
    begin_ += length + 1;
    ++line_number_;
    if (length > line_limit_) fail_as_too_long();
    while (length > 0 && start[length - 1] == '\r') --length;
    line = {start, length};
    return true;
  }

  // The next `size` bytes, or fewer if the input ends first, left there to be read. They last until the next call.
  std::string_view peek(std::size_t size);

  // The same, but it also stops short if a pipe stays silent for `patience`.
  std::string_view peek(std::size_t size, std::chrono::milliseconds patience);

  // All that is left, line endings untouched. More than `size_limit` bytes is an error.
  std::string rest(std::size_t size_limit);

  // Whether the line last given ended the input with no line ending, so that it may be incomplete.
  bool cut_off() const { return cut_off_; }
  std::uint64_t line_number() const { return line_number_; }  // of the line last given, from 1
  const std::string& name() const { return name_; }
  std::string where() const;  // "name:line"

  // Throws InputError, "name:line: cause".
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  bool refill_for(std::string_view& line);
  bool read_more();
  [[noreturn]] void fail_as_too_long() const;
  std::string_view unread() const { return {buffer_.data() + begin_, end_ - begin_}; }

  std::string name_;
  std::unique_ptr<ByteStream> bytes_;
  std::size_t line_limit_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t line_number_ = 0;
  char ending_ = '\n';
  bool ended_ = false;
  bool cut_off_ = false;
};

}  // namespace fpusim

// The bytes of a file or of standard input, decompressed and in UTF-8. Most callers want LineReader or read_text.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>

#include "support/error.hpp"

namespace fpusim {

// Compressed data ends early. Thrown only after everything before the cut has been delivered.
class TruncatedInput : public InputError {
 public:
  using InputError::InputError;
};

class ByteStream {
 public:
  virtual ~ByteStream() = default;

  // Waits for at least one byte, and returns 0 only at the end. `size` must be 4 or more, the longest character.
  // Throws InputError or Interrupted.
  virtual std::size_t read(char* destination, std::size_t size) = 0;
  // False if a pipe stays silent for so long.
  virtual bool has_more_within(std::chrono::milliseconds limit) = 0;
};

// Recognises gzip, zstd, UTF-16 and UTF-32 by content and drops a byte-order mark. The path "-" is standard input.
std::unique_ptr<ByteStream> open_bytes(const std::filesystem::path& path);

// What messages call an input: its path, or "standard input".
std::string input_name(const std::filesystem::path& path);

}  // namespace fpusim

#include "support/byte_stream.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <zlib.h>
#include <zstd.h>

#include <cerrno>
#include <cstring>
#include <string_view>
#include <vector>

#include "support/descriptor.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"

namespace fpusim {
namespace {

using namespace std::string_view_literals;

class File final : public ByteStream {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  explicit File(const std::filesystem::path& path)
      : name_(input_name(path)),
        file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    if (!file_.is_open()) throw InputError(fmt::format("{}: cannot open: {}", name_, std::strerror(errno)));
    note_input(path);
  }

  bool has_more_within(std::chrono::milliseconds limit) override { return wait_for_input(file_.number(), limit); }

  std::size_t read(char* destination, std::size_t size) override {
    while (true) {
      wait_for_input(file_.number());
      const ssize_t count = ::read(file_.number(), destination, size);
      if (count >= 0) return count;
      if (errno == EINTR || errno == EAGAIN) continue;
      throw InputError(fmt::format("{}: cannot read: {}", name_, std::strerror(errno)));
    }
  }

 private:
  std::string name_;
  Descriptor file_;
};

// A stream whose next bytes can be looked at before they are taken, which a pipe does not offer.
class Lookahead final : public ByteStream {
 public:
  explicit Lookahead(std::unique_ptr<ByteStream> source) : source_(std::move(source)), buffer_(1 << 16) {}

  // At least `wanted` bytes, unless the stream ends first.
  std::string_view pending(std::size_t wanted) {
    while (end_ - begin_ < wanted && !ended_) {
      std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
      end_ -= std::exchange(begin_, 0);
      const std::size_t count = source_->read(buffer_.data() + end_, buffer_.size() - end_);
      end_ += count;
      ended_ = count == 0;
    }
    return {buffer_.data() + begin_, end_ - begin_};
  }

  void take(std::size_t count) { begin_ += count; }

  bool has_more_within(std::chrono::milliseconds limit) override {
    return begin_ != end_ || ended_ || source_->has_more_within(limit);
  }

  std::size_t read(char* destination, std::size_t size) override {
    if (begin_ == end_) return ended_ ? 0 : source_->read(destination, size);
    const std::size_t count = pending(1).copy(destination, size);
    take(count);
    return count;
  }

 private:
  std::unique_ptr<ByteStream> source_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
};

// Feeds a stream through a library that converts a piece at a time.
class Decoder : public ByteStream {
 public:
  Decoder(std::unique_ptr<Lookahead> source, std::string name, std::string_view encoding)
      : source_(std::move(source)), name_(std::move(name)), encoding_(encoding) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  bool has_more_within(std::chrono::milliseconds limit) final { return source_->has_more_within(limit); }

  std::size_t read(char* destination, std::size_t size) final {
    while (true) {
      const std::string_view input = source_->pending(longest_character);
      if (input.empty() && may_end_) return 0;
      const Step step = decode(input, destination, size);
      source_->take(step.consumed);
      may_end_ = step.may_end;
      if (step.produced > 0) return step.produced;
      if (step.consumed == 0 && !may_end_) {
        throw TruncatedInput(fmt::format("{}: the {} data is cut off", name_, encoding_));
      }
    }
  }

 protected:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool may_end;  // nothing is half done
  };

  virtual Step decode(std::string_view input, char* output, std::size_t size) = 0;

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: cannot decode the {} data: {}", name_, encoding_, cause));
  }

 private:
  static constexpr std::size_t longest_character = 4;

  std::unique_ptr<Lookahead> source_;
  std::string name_;
  std::string_view encoding_;
  bool may_end_ = true;
};

class Gzip final : public Decoder {
 public:
  Gzip(std::unique_ptr<Lookahead> source, std::string name) : Decoder(std::move(source), std::move(name), "gzip") {
    constexpr int expect_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + expect_gzip_header) != Z_OK) fail("out of memory");
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  Step decode(std::string_view input, char* output, std::size_t size) override {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(output);
    stream_.avail_out = static_cast<uInt>(size);
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      fail(stream_.msg != nullptr ? stream_.msg : zError(status));
    }
    const Step step{input.size() - stream_.avail_in, size - stream_.avail_out, status == Z_STREAM_END};
    if (step.may_end) inflateReset(&stream_);  // several files joined by cat are one file
    return step;
  }

  z_stream stream_{};
};

class Zstd final : public Decoder {
 public:
  Zstd(std::unique_ptr<Lookahead> source, std::string name) : Decoder(std::move(source), std::move(name), "zstd") {
    if (!stream_) fail("out of memory");
    // Traces repeat themselves at long distances, so people pack them with zstd --long.
    ZSTD_DCtx_setParameter(stream_.get(), ZSTD_d_windowLogMax, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

 private:
  Step decode(std::string_view input, char* output, std::size_t size) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output, size, 0};
    const std::size_t status = ZSTD_decompressStream(stream_.get(), &to, &from);
    if (ZSTD_isError(status) != 0) fail(ZSTD_getErrorName(status));
    return {from.pos, to.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class WideText final : public Decoder {
 public:
  WideText(std::unique_ptr<Lookahead> source, std::string name, const char* encoding)
      : Decoder(std::move(source), std::move(name), encoding), converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) fail("this system cannot convert it; save it as UTF-8");
  }
  ~WideText() override { iconv_close(converter_); }

 private:
  Step decode(std::string_view input, char* output, std::size_t size) override {
    char* from = const_cast<char*>(input.data());
    std::size_t unread = input.size();
    std::size_t room = size;
    const bool stopped = iconv(converter_, &from, &unread, &output, &room) == static_cast<std::size_t>(-1);
    if (stopped && errno == EILSEQ && room == size) fail("it has a character that is not valid");
    return {input.size() - unread, size - room, unread == 0};
  }

  iconv_t converter_;
};

std::unique_ptr<Lookahead> decompressed(std::unique_ptr<Lookahead> bytes, const std::string& name) {
  const std::string_view start = bytes->pending(6);
  if (start.starts_with("\x1f\x8b")) return std::make_unique<Lookahead>(std::make_unique<Gzip>(std::move(bytes), name));
  // pzstd starts with a frame that is there to be skipped.
  if (start.starts_with("\x28\xb5\x2f\xfd") || start.starts_with("\x50\x2a\x4d\x18")) {
    return std::make_unique<Lookahead>(std::make_unique<Zstd>(std::move(bytes), name));
  }
  constexpr std::pair<std::string_view, std::string_view> others[] = {
      {"\xfd\x37zXZ", "xz"}, {"BZh91A", "bzip2"}, {"PK\x03\x04", "zip"}, {"\x04\x22\x4d\x18", "lz4"}};
  for (const auto& [magic, format] : others) {
    if (start.starts_with(magic)) {
      throw InputError(fmt::format("{}: compressed with {}; unpack it, or use gzip or zstd", name, format));
    }
  }
  return bytes;
}

// Without a byte-order mark, two ASCII characters with a zero byte beside each give UTF-16 away.
bool starts_with_wide_ascii(std::string_view start, int zero_at) {
  const auto is_ascii = [](char c) { return c == '\t' || c == '\n' || c == '\r' || (c >= ' ' && c <= '~'); };
  return start.size() >= 4 && start[zero_at] == 0 && start[zero_at + 2] == 0 && is_ascii(start[1 - zero_at]) &&
         is_ascii(start[3 - zero_at]);
}

std::unique_ptr<ByteStream> in_utf8(std::unique_ptr<Lookahead> bytes, const std::string& name) {
  const std::string_view start = bytes->pending(4);
  constexpr std::pair<std::string_view, const char*> marks[] = {{"\xef\xbb\xbf", nullptr},
                                                                {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                {"\xff\xfe", "UTF-16LE"},
                                                                {"\xfe\xff", "UTF-16BE"}};
  const char* encoding = nullptr;
  if (starts_with_wide_ascii(start, 1)) encoding = "UTF-16LE";
  if (starts_with_wide_ascii(start, 0)) encoding = "UTF-16BE";
  for (const auto& [mark, marked] : marks) {
    if (!start.starts_with(mark)) continue;
    bytes->take(mark.size());
    encoding = marked;
    break;
  }
  if (encoding == nullptr) return bytes;
  return std::make_unique<WideText>(std::move(bytes), name, encoding);
}

}  // namespace

std::unique_ptr<ByteStream> open_bytes(const std::filesystem::path& path) {
  const std::string name = input_name(path);
  return in_utf8(decompressed(std::make_unique<Lookahead>(std::make_unique<File>(path)), name), name);
}

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

}  // namespace fpusim

#include "support/line_reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

// Large enough to make system calls rare, small enough that lines are parsed while they are still in the cache.
constexpr std::size_t chunk_size = std::size_t{1} << 17;

}  // namespace

LineReader::LineReader(const std::filesystem::path& path, std::size_t line_limit)
    : name_(input_name(path)), bytes_(open_bytes(path)), line_limit_(line_limit), buffer_(padding) {}

bool LineReader::read_more() {
  if (ended_) return false;
  throw_if_interrupted();  // a little compressed data can stand for gigabytes
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (buffer_.size() < end_ + chunk_size + padding) buffer_.resize(end_ + chunk_size + padding);
  const std::size_t count = bytes_->read(buffer_.data() + end_, chunk_size);
  end_ += count;
  ended_ = count == 0;
  return !ended_;
}

bool LineReader::refill_for(std::string_view& line) {
  for (std::size_t searched = unread().size(); searched <= line_limit_ + 1 && read_more(); searched = unread().size()) {
    if (unread().find(ending_, searched) != std::string_view::npos) return next(line);
  }
  if (unread().empty()) return false;
  if (line_number_ == 0 && unread().find('\r') != std::string_view::npos) {
    ending_ = '\r';
  } else {
    cut_off_ = true;
    buffer_[end_++] = ending_;
  }
  return next(line);
}

std::string_view LineReader::peek(std::size_t size) {
  while (unread().size() < size && read_more()) continue;
  return unread().substr(0, size);
}

std::string_view LineReader::peek(std::size_t size, std::chrono::milliseconds patience) {
  while (unread().size() < size && bytes_->has_more_within(patience) && read_more()) continue;
  return unread().substr(0, size);
}

std::string LineReader::rest(std::size_t size_limit) {
  std::string text;
  do {
    text += unread();
    begin_ = end_;
    if (text.size() > size_limit) {
      throw InputError(fmt::format("{}: too large: more than {} bytes", name_, with_separators(size_limit)));
    }
  } while (read_more());
  return text;
}

std::string LineReader::where() const {
  return fmt::format("{}:{}", name_, line_number_);
}

void LineReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", where(), cause));
}

void LineReader::fail_as_too_long() const {
  fail(fmt::format("the line is longer than {} bytes; is this a text file?", with_separators(line_limit_)));
}

}  // namespace fpusim

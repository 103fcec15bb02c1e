// Follows the strides of a few loads, and says which lines to fetch ahead of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "pipeline/design/host.hpp"

namespace fpusim::host {

class StridePrefetcher {
 public:
  StridePrefetcher(const pipeline::Prefetch& keys, int line_bytes)
      : exists_(keys.streams != 0), distance_(keys.distance), line_bytes_(line_bytes), streams_(keys.streams) {}

  bool exists() const { return exists_; }

  // When a load has made the same stride twice running and enters a new line, calls prefetch(address) for the lines
  // ahead, the nearest first. That gives false if there is no room for another miss, and otherwise leaves the line in
  // the cache. It is not called for lines that are known to be there still.
  void observe(std::uint64_t pc, std::uint64_t address, const auto& prefetch) {
    Stream* stream = &streams_[guesses_[pc / 2 % guesses_.size()]];
    if (stream->pc != pc) stream = &find(pc, address);
    stream->last_use = ++uses_;
    const auto stride = static_cast<std::int64_t>(address - stream->address);
    const bool enters_line = (address ^ std::exchange(stream->address, address)) >= std::uint64_t(line_bytes_);
    if (stride != stream->stride) {
      stream->stride = stride;
      stream->cached = 0;
    } else if (enters_line) {
      run_ahead(*stream, prefetch);
    }
  }

  // The cache has lost the line at this address.
  void note_eviction(std::uint64_t address) {
    for (Stream& stream : streams_) {
      if (address - stream.lowest <= stream.span) stream.cached = 0;
    }
  }

 private:
  struct Stream {
    std::uint64_t pc = UINT64_MAX;  // of the load
    std::uint64_t last_use = 0;
    std::uint64_t address = 0;
    std::int64_t stride = 0;
    int cached = 0;  // of the lines ahead, the nearest so many are known to be in the cache
    // They all begin between `lowest` and `lowest + span`.
    std::uint64_t lowest = 0;
    std::uint64_t span = 0;
  };

  // A load that has no stream takes the one that was least recently used.
  Stream& find(std::uint64_t pc, std::uint64_t address) {
    auto stream = std::ranges::find(streams_, pc, &Stream::pc);
    if (stream == streams_.end()) {
      stream = std::ranges::min_element(streams_, {}, &Stream::last_use);
      *stream = {.pc = pc, .address = address};
    }
    guesses_[pc / 2 % guesses_.size()] = static_cast<std::uint8_t>(stream - streams_.begin());
    return *stream;
  }

  [[gnu::noinline]] void run_ahead(Stream& stream, const auto& prefetch) const {
    const bool descends = stream.stride < 0;
    const std::uint64_t line = line_bytes_;
    const std::uint64_t length = std::max(descends ? 0 - std::uint64_t(stream.stride) : stream.stride, line);
    const std::uint64_t step = descends ? 0 - length : length;
    const bool wraps = length > UINT64_MAX / (distance_ + 1);
    stream.span = wraps ? UINT64_MAX : distance_ * length + line;
    stream.lowest = stream.address - line + (descends ? distance_ * step : 0);

    // The load has moved on by one of the lines. A prefetch may evict another of them.
    int known = std::max(stream.cached - 1, 0);
    stream.cached = distance_;
    while (known < distance_ && prefetch(stream.address + (known + 1) * step)) ++known;
    stream.cached = std::min(stream.cached, known);
  }

  bool exists_;
  int distance_;
  std::int64_t line_bytes_;
  std::vector<Stream> streams_;
  std::array<std::uint8_t, 128> guesses_{};  // by the low bits of a load's address, the stream that it last had
  std::uint64_t uses_ = 0;
};

}  // namespace fpusim::host

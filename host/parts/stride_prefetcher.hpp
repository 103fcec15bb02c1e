// Follows the strides of a few loads, and says which lines to fetch ahead of them.
#pragma once

#include <cstdlib>

#include "host/parts/sets.hpp"
#include "pipeline/design/host.hpp"

namespace fpusim::host {

class StridePrefetcher {
 public:
  StridePrefetcher(const pipeline::Prefetch& keys, int line_bytes)
      : distance_(keys.distance), line_bytes_(line_bytes), streams_(keys.streams, std::max(keys.streams, 1)) {}

  bool exists() const { return streams_.exists(); }

  // When a load has made the same stride twice running and enters a new line, calls prefetch(address) for the lines
  // ahead, the nearest first.
  void observe(std::uint64_t pc, std::uint64_t address, const auto& prefetch) {
    Stream* stream = streams_.use(pc);
    if (stream == nullptr) {
      streams_.insert(pc, {address, 0});
      return;
    }
    const auto stride = static_cast<std::int64_t>(address - stream->address);
    const bool enters_line = (address ^ stream->address) >= static_cast<std::uint64_t>(line_bytes_);
    const bool is_steady = stride == stream->stride;
    *stream = {address, stride};
    if (!is_steady || !enters_line) return;
    const auto step =
        static_cast<std::uint64_t>(stride < 0 ? std::min(stride, -line_bytes_) : std::max(stride, line_bytes_));
    for (int ahead = 1; ahead <= distance_; ++ahead) prefetch(address + ahead * step);
  }

 private:
  struct Stream {
    std::uint64_t address = 0;
    std::int64_t stride = 0;
  };

  int distance_;
  std::int64_t line_bytes_;
  Sets<Stream> streams_;  // by the load's address
};

}  // namespace fpusim::host

// Which lines a cache holds. It keeps no data: values come from the records.
#pragma once

#include <bit>

#include "host/parts/sets.hpp"

namespace fpusim::host {

class CacheTags {
 public:
  explicit CacheTags(const pipeline::CacheShape& shape)
      : line_shift_(std::countr_zero(static_cast<unsigned>(shape.line_bytes))),
        lines_(shape.lines(), shape.ways, shape.replacement) {}

  bool exists() const { return lines_.exists(); }
  std::uint64_t line_of(std::uint64_t address) const { return address >> line_shift_; }
  bool holds(std::uint64_t address) const { return lines_.holds(line_of(address)); }

  // Whether the address hits. If not, and `allocates`, its line replaces another.
  bool touch(std::uint64_t address, bool allocates = true) {
    if (lines_.use(line_of(address)) != nullptr) return true;
    if (allocates) lines_.insert(line_of(address));
    return false;
  }

 private:
  int line_shift_;
  Sets<> lines_;
};

}  // namespace fpusim::host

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

  // Whether the address hits. This counts as a use of its line.
  bool use(std::uint64_t address, bool writes = false) {
    bool* const is_dirty = lines_.use(line_of(address));
    if (is_dirty != nullptr) *is_dirty = *is_dirty || writes;
    return is_dirty != nullptr;
  }
  // For a line that is absent. Whether the one that it replaces had been written.
  bool fill(std::uint64_t address, bool writes = false) { return lines_.insert(line_of(address), writes); }

  // Whether the address hits. If not, its line is filled.
  bool touch(std::uint64_t address) {
    if (use(address)) return true;
    fill(address);
    return false;
  }

 private:
  int line_shift_;
  Sets<bool> lines_;  // whether each has been written
};

}  // namespace fpusim::host

// A table of indirect jumps' targets, chosen by the path that led to the jump and not by its address. It has no tags.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace fpusim::host {

class TargetCache {
 public:
  // A power of two up to 256, or 0 for a table that is never used.
  explicit TargetCache(int entries) : targets_(entries) {}

  bool exists() const { return !targets_.empty(); }
  void note_branch(bool taken) { outcomes_ = outcomes_ << 1 | taken; }

  // Gives the predicted target, and leaves the true one in its place.
  std::uint64_t exchange(std::uint64_t target) {
    // The last 8 outcomes, with two bits of each of the last four targets: higher ones of an older target.
    const std::uint32_t path = (path_ & 0x03) | (path_ >> 8 & 0x0c) | (path_ >> 16 & 0x30) | (path_ >> 24 & 0xc0);
    path_ = path_ << 8 | (target >> 4 & 0xff);
    return std::exchange(targets_[(outcomes_ ^ path) & (targets_.size() - 1)], target);
  }

 private:
  std::vector<std::uint64_t> targets_;
  std::uint32_t outcomes_ = 0;  // the latest in the lowest bit
  std::uint32_t path_ = 0;      // bits 11 to 4 of each target, the latest in the lowest byte
};

}  // namespace fpusim::host

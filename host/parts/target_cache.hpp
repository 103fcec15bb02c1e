// A table of indirect jumps' targets, chosen by the path that led to the jump and not by its address. It has no tags.
#pragma once

#include <cstdint>
#include <vector>

namespace fpusim::host {

class TargetCache {
 public:
  // A power of two up to 256, or 0 for a table that is never used.
  explicit TargetCache(int entries) : targets_(entries) {}

  bool exists() const { return !targets_.empty(); }
  // `block` counts the blocks fetched so far.
  void note_branch(bool taken, std::uint64_t block) {
    outcomes_ = outcomes_ << 1 | taken;
    passed_in_ = taken ? none : block;
  }

  // Gives the predicted target, and learns the true one if that was wrong. The table is read while a branch in the
  // jump's own block is being predicted, and so without that outcome, but it is written with all of them.
  std::uint64_t exchange(std::uint64_t target, std::uint64_t block) {
    // The last 8 outcomes, with two bits of each of the last four targets: higher ones of an older target.
    const std::uint32_t path = (path_ & 0x03) | (path_ >> 8 & 0x0c) | (path_ >> 16 & 0x30) | (path_ >> 24 & 0xc0);
    path_ = path_ << 8 | (target >> 4 & 0xff);
    const std::uint64_t predicted = entry((passed_in_ == block ? outcomes_ >> 1 : outcomes_) ^ path);
    if (predicted != target) entry(outcomes_ ^ path) = target;
    return predicted;
  }

 private:
  static constexpr std::uint64_t none = UINT64_MAX;

  std::uint64_t& entry(std::uint32_t index) { return targets_[index & (targets_.size() - 1)]; }

  std::vector<std::uint64_t> targets_;
  std::uint64_t passed_in_ = none;  // the block of the last branch, if that was not taken
  std::uint32_t outcomes_ = 0;      // the latest in the lowest bit
  std::uint32_t path_ = 0;          // bits 11 to 4 of each target, the latest in the lowest byte
};

}  // namespace fpusim::host

// Which lines a cache holds. It keeps no data: values come from the records.
//
// A run looks up every access here, so a set is not searched way by way. A table guesses a line's slot, rightly for
// most hits. Otherwise one word holds a byte of the tag of each of eight ways, and a few operations on that word find
// the only ways worth comparing in full.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>
#include <vector>

#include "pipeline/design/host.hpp"

namespace fpusim::host {

class CacheTags {
 public:
  using Slot = std::size_t;  // a way of a set
  static constexpr Slot absent = SIZE_MAX;

  explicit CacheTags(const pipeline::CacheShape& shape)
      : line_shift_(std::countr_zero(static_cast<unsigned>(shape.line_bytes))),
        ways_(shape.ways),
        set_mask_(std::max(shape.lines() / shape.ways, 1) - 1),
        set_bits_(std::popcount(set_mask_)),
        words_((shape.ways + ways_in_word - 1) / ways_in_word),
        replacement_(shape.replacement),
        exists_(shape.lines() != 0),
        hints_((set_mask_ + 1) * words_ * ways_in_word),
        lines_(hints_.size(), no_line),
        is_dirty_(lines_.size()),
        last_uses_(keeps_order() ? lines_.size() : 0),
        fills_(set_mask_ + 1),
        guesses_(std::bit_ceil(std::min(2 * lines_.size(), most_guesses))),
        guess_mask_(guesses_.size() - 1) {}

  bool exists() const { return exists_; }
  bool keeps_order() const { return replacement_ == pipeline::Replacement::least_recent; }  // so a hit changes it
  bool is_simple() const { return exists_ && words_ == 1 && !keeps_order(); }
  std::uint64_t line_of(std::uint64_t address) const { return address >> line_shift_; }

  // The line is there if is_in() says so. If not, it may still be elsewhere.
  Slot guess(std::uint64_t line) const { return guesses_[line & guess_mask_]; }
  bool is_in(Slot slot, std::uint64_t line) const { return lines_[slot] == line; }

  Slot find(std::uint64_t line) const {
    constexpr std::uint64_t low_bits = UINT64_MAX / 0xff;
    Slot first = first_of(line & set_mask_);
    for (std::uint32_t left = words_; left != 0; --left, first += ways_in_word) {
      std::uint64_t hints = 0;
      std::memcpy(&hints, &hints_[first], sizeof hints);
      // The top bit is set in each byte that is equal, and in some others.
      const std::uint64_t differences = hints ^ (static_cast<std::uint8_t>(hint_of(line)) * low_bits);
      for (std::uint64_t ways = (differences - low_bits) & ~differences & low_bits << 7; ways != 0; ways &= ways - 1) {
        const Slot slot = first + static_cast<unsigned>(std::countr_zero(ways)) / 8;
        if (is_in(slot, line)) return slot;
      }
    }
    return absent;
  }
  bool holds(std::uint64_t address) const {
    const std::uint64_t line = line_of(address);
    return is_in(guess(line), line) || find(line) != absent;
  }

  // A hit.
  void use(Slot slot, bool writes = false) {
    guesses_[lines_[slot] & guess_mask_] = static_cast<std::uint16_t>(slot);
    if (writes) is_dirty_[slot].value = true;
    if (keeps_order()) last_uses_[slot] = ++use_count_;
  }

  // For a line that is absent.
  Slot fill(std::uint64_t line) {
    const Slot slot = victim_in(line & set_mask_);
    hints_[slot] = hint_of(line);
    last_evicted_ = std::exchange(lines_[slot], line);
    use(slot);
    return slot;
  }
  // The address of the line that the last fill() replaced, if there was one.
  std::uint64_t last_evicted() const { return last_evicted_ << line_shift_; }
  // After fill(), for a caller that follows writes. Whether the line that was replaced had been written.
  bool exchange_dirt(Slot slot, bool writes) { return std::exchange(is_dirty_[slot].value, writes); }

  // Whether the address hits. If not, its line is filled.
  [[gnu::always_inline]] bool touch(std::uint64_t address) {
    const std::uint64_t line = line_of(address);
    const Slot slot = guess(line);
    if (!is_in(slot, line)) return touch_unguessed(line);
    if (keeps_order()) last_uses_[slot] = ++use_count_;
    return true;
  }

 private:
  static constexpr int ways_in_word = 8;
  static constexpr std::size_t most_guesses = 1 << 14;
  static constexpr std::uint64_t no_line = UINT64_MAX;

  // Unlike a char, neither can alias the other members, which the compiler may therefore keep in registers.
  struct Flag {
    bool value = false;
  };
  enum class Hint : std::uint8_t {};

  Hint hint_of(std::uint64_t line) const { return static_cast<Hint>(line >> set_bits_ & 0xff); }
  Slot first_of(std::size_t set) const { return set * words_ * ways_in_word; }

  [[gnu::noinline, gnu::flatten]] bool touch_unguessed(std::uint64_t line) {
    const Slot slot = find(line);
    if (slot != absent) {
      use(slot);
    } else {
      fill(line);
    }
    return slot != absent;
  }

  // The same in every run. The top bits of this generator, with Knuth's constants, are random enough to pick a way.
  std::uint32_t random_way() {
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    return static_cast<std::uint32_t>((random_ >> 32) * ways_ >> 32);
  }

  // The ways of a set are first filled in turn.
  Slot victim_in(std::size_t set) {
    const Slot first = first_of(set);
    std::uint32_t& fills = fills_[set];
    if (fills != ways_) return first + fills++;
    if (replacement_ == pipeline::Replacement::random) return first + random_way();
    if (keeps_order()) return std::min_element(&last_uses_[first], &last_uses_[first] + ways_) - last_uses_.data();
    fills = 1;  // first in, first out
    return first;
  }

  int line_shift_;
  std::uint32_t ways_;
  std::uint64_t set_mask_;
  int set_bits_;
  std::uint32_t words_;  // for a set
  pipeline::Replacement replacement_;
  bool exists_;

  std::vector<Hint> hints_;  // these four are by slot
  std::vector<std::uint64_t> lines_;
  std::vector<Flag> is_dirty_;
  std::vector<std::uint64_t> last_uses_;
  std::vector<std::uint32_t> fills_;    // by set
  std::vector<std::uint16_t> guesses_;  // direct-mapped; most are wrong in a cache of more lines than these can count
  std::uint64_t guess_mask_;
  std::uint64_t use_count_ = 0;
  std::uint64_t last_evicted_ = no_line;
  std::uint64_t random_ = 0;
};

}  // namespace fpusim::host

// An item for each instruction, by its number in the run, from its arrival in a batch until its events have been given.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace fpusim::host {

// Unlike those of a ring, the items lie side by side, as events need them.
template <class Item>
class Backlog {
 public:
  // Gives the room for so many more. Those before `first_needed` may be forgotten.
  Item* extend(std::size_t count, std::uint64_t first_needed) {
    // Forgetting moves the others, so it waits until they are the fewer.
    if (first_needed - first_ > 2 * (end_ - first_needed)) {
      std::copy_n(between(first_needed, end_).data(), end_ - first_needed, items_.data());
      first_ = first_needed;
    }
    end_ += count;
    if (items_.size() < end_ - first_) items_.resize(end_ - first_);
    return items_.data() + (end_ - count - first_);
  }

  std::uint64_t end() const { return end_; }
  Item& operator[](std::uint64_t number) { return items_[number - first_]; }
  const Item& operator[](std::uint64_t number) const { return items_[number - first_]; }
  std::span<const Item> between(std::uint64_t begin, std::uint64_t end) const {
    return std::span{items_}.subspan(begin - first_, end - begin);
  }

 private:
  std::vector<Item> items_;  // never shrinks, so that no item is built only to be overwritten
  std::uint64_t first_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace fpusim::host

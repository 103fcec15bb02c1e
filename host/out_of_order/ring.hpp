// The latest items of an endless sequence, by their places in it.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace fpusim::host {

template <class Item>
class Ring {
 public:
  explicit Ring(std::size_t least_size) : items_(std::bit_ceil(least_size)), mask_(items_.size() - 1) {}

  std::size_t size() const { return items_.size(); }
  Item& operator[](std::uint64_t place) { return items_[place & mask_]; }
  const Item& operator[](std::uint64_t place) const { return items_[place & mask_]; }

 private:
  std::vector<Item> items_;
  std::uint64_t mask_;
};

}  // namespace fpusim::host

// Seeded choices for the library's tests and benchmarks, which use no other folder. The standard fixes this engine's
// numbers but not those of its distributions, so ranges are cut here.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>

#include "ieee754/wide.hpp"

namespace fpusim::ieee754::test {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  // `count` random bits, from 0 to 128.
  Uint128 bits(int count) {
    const Uint128 high = engine_();
    return count == 0 ? 0 : (high << 64 | engine_()) >> (128 - count);
  }

  std::uint64_t below(std::uint64_t bound) { return static_cast<std::uint64_t>(Uint128{engine_()} * bound >> 64); }
  // Both ends are included.
  int between(int low, int high) { return static_cast<int>(low + std::int64_t(below(std::int64_t{high} - low + 1))); }
  bool one_in(std::uint64_t count) { return below(count) == 0; }

  template <class Items>
  const auto& pick(const Items& items) {
    return *std::next(std::begin(items), below(std::size(items)));
  }

  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return *std::next(items.begin(), below(items.size()));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace fpusim::ieee754::test

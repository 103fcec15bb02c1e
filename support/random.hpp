// A seeded generator whose numbers are the same on every system, which those of <random>'s distributions are not.
// The order in which a call's arguments are evaluated is not, so draw at most once in an expression.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>

namespace fpusim {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // SplitMix64: a counter that steps by 2^64 over the golden ratio, scrambled.
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  // `count` random bits, from 0 to 128.
  unsigned __int128 bits(int count) {
    unsigned __int128 value = next();
    if (count > 64) value |= static_cast<unsigned __int128>(next()) << 64;
    return count >= 128 ? value : value & ((static_cast<unsigned __int128>(1) << count) - 1);
  }

  // From 0 to bound - 1.
  std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<unsigned __int128>(next()) * bound) >> 64);
  }

  // From low to high, both included.
  int between(int low, int high) { return static_cast<int>(low + std::int64_t(below(std::int64_t{high} - low + 1))); }

  bool one_in(std::uint64_t count) { return below(count) == 0; }
  bool percent(int chance) { return between(0, 99) < chance; }

  template <class Items>
  const auto& pick(const Items& items) {
    return std::data(items)[below(std::size(items))];
  }

  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

 private:
  std::uint64_t state_;
};

}  // namespace fpusim

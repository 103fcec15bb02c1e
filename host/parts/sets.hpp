// A small set-associative table from keys to values, such as a branch target buffer. The least recently used goes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace fpusim::host {

template <class Value>
class Sets {
 public:
  // entries / ways must be a power of two, or 0 for a table that is never used.
  Sets(int entries, int ways) : ways_(ways), set_mask_(entries / ways - 1), entries_(entries) {}

  bool exists() const { return !entries_.empty(); }

  bool holds(std::uint64_t key) const {
    const std::span set{&entries_[first_of_set(key)], ways_};
    return std::ranges::find(set, key, &Entry::key) != set.end();
  }

  // The key's value, or null. This counts as a use.
  Value* use(std::uint64_t key) {
    const std::span set{&entries_[first_of_set(key)], ways_};
    if (set.front().key == key) return &set.front().value;
    const auto place = std::ranges::find(set, key, &Entry::key);
    return place != set.end() ? &put_first(set, place, *place) : nullptr;
  }

  // For a key that is absent.
  void insert(std::uint64_t key, Value value = {}) {
    const std::span set{&entries_[first_of_set(key)], ways_};
    put_first(set, set.end() - 1, {key, value});
  }

  // Whether the key was there.
  bool erase(std::uint64_t key) {
    const std::span set{&entries_[first_of_set(key)], ways_};
    const auto place = std::ranges::find(set, key, &Entry::key);
    if (place == set.end()) return false;
    *std::move(place + 1, set.end(), place) = {};
    return true;
  }

 private:
  static constexpr std::uint64_t no_key = UINT64_MAX;

  struct Entry {
    std::uint64_t key = no_key;
    Value value{};
  };

  std::size_t first_of_set(std::uint64_t key) const { return (key & set_mask_) * ways_; }

  // Few entries move as a rule, and a call of memmove would take longer.
  static Value& put_first(std::span<Entry> set, typename std::span<Entry>::iterator replaced, Entry entry) {
    for (auto place = set.begin(); place != replaced + 1; ++place) std::swap(*place, entry);
    return set.front().value;
  }

  std::size_t ways_;
  std::uint64_t set_mask_;
  std::vector<Entry> entries_;  // by set; within one, the last is the next to go
};

}  // namespace fpusim::host

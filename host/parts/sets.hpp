// A set-associative table from keys to values: the tags of a cache, or a branch target buffer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/design/host.hpp"
#include "support/random.hpp"

namespace fpusim::host {

template <class Value>
class Sets {
 public:
  // entries / ways must be a power of two, or 0 for a table that is never used.
  Sets(int entries, int ways, pipeline::Replacement replacement)
      : ways_(ways), set_mask_(entries / ways - 1), replacement_(replacement), entries_(entries) {}

  bool exists() const { return !entries_.empty(); }

  bool holds(std::uint64_t key) const {
    const std::span set{&entries_[first_of_set(key)], ways_};
    return std::ranges::find(set, key, &Entry::key) != set.end();
  }

  // The key's value, or null. This counts as a use.
  Value* use(std::uint64_t key) {
    const std::span set{&entries_[first_of_set(key)], ways_};
    const auto place = std::ranges::find(set, key, &Entry::key);
    if (place == set.end()) return nullptr;
    if (replacement_ != pipeline::Replacement::least_recent) return &place->value;
    return &put_first(set, place, *place);
  }

  // For a key that is absent. Takes an empty entry if the set has one, and gives the value that the entry held.
  Value insert(std::uint64_t key, Value value = {}) {
    const std::span set{&entries_[first_of_set(key)], ways_};
    const bool draws = replacement_ == pipeline::Replacement::random && set.back().key != no_key;
    const auto victim = draws ? set.begin() + random_.below(ways_) : set.end() - 1;
    const Value evicted = victim->value;
    put_first(set, victim, {key, value});
    return evicted;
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

  static Value& put_first(std::span<Entry> set, typename std::span<Entry>::iterator replaced, Entry entry) {
    std::move_backward(set.begin(), replaced, replaced + 1);
    set.front() = entry;
    return set.front().value;
  }

  std::size_t ways_;
  std::uint64_t set_mask_;
  pipeline::Replacement replacement_;
  std::vector<Entry> entries_;  // by set; within one, the last is the next to go
  Random random_{1};            // the same in every run
};

}  // namespace fpusim::host

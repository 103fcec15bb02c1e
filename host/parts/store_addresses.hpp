// Where the latest stores went, and which of them a load must heed. When they happen is the StoreQueue's business.
#pragma once

#include <array>

#include "isa/instruction.hpp"
#include "pipeline/design/host.hpp"

namespace fpusim::host {

// The bytes that a load, a store or an atomic reads or writes.
int bytes_accessed(const isa::Instruction& instruction);

struct Bytes {
  std::uint64_t address = 0;
  std::uint64_t count = 0;

  bool has_all_of(Bytes other) const { return other.count <= count && other.address - address <= count - other.count; }
};

// Compares addresses as the hardware does: by blocks, and by their low bits alone.
class AddressMatcher {
 public:
  explicit AddressMatcher(const pipeline::StoreBuffering& keys)
      : within_block_(keys.match_bytes - 1), low_bits_(UINT64_MAX >> (64 - keys.match_bits)) {}

  // The whole blocks that a store touches.
  Bytes blocks_of(Bytes store) const {
    const std::uint64_t first = store.address & ~within_block_;
    return {first, ((store.address + store.count - 1) | within_block_) + 1 - first};
  }
  bool match(Bytes load, Bytes blocks) const {
    const std::uint64_t more = load.count - 1;
    if (((load.address + more - blocks.address) & low_bits_) >= blocks.count + more) [[likely]] {
      return false;
    }
    return load.address != 0;  // a log may show no addresses
  }

 private:
  std::uint64_t within_block_;
  std::uint64_t low_bits_;
};

struct OlderStore {
  std::size_t age;  // 1 for the latest
  bool has_all;     // of the load's bytes
};

class StoreAddresses {
 public:
  explicit StoreAddresses(const pipeline::StoreBuffering& keys) : matcher_(keys) {}

  void add(Bytes store) {
    newest_ = matcher_.blocks_of(store);
    stores_[++latest_] = store;
  }

  // A quick test for the usual case, in which find() would give 0.
  bool is_plainly_clear(Bytes load, std::size_t count) const {
    return count == 0 || (count == 1 && !matcher_.match(load, newest_));
  }
  // The age of the youngest of the latest `count` stores that the load matches, or 0.
  std::size_t find(Bytes load, std::size_t count) const {
    for (std::size_t age = 1; age <= count; ++age) {
      if (matcher_.match(load, matcher_.blocks_of(at_age(age)))) return age;
    }
    return 0;
  }
  bool has_all_of(std::size_t age, Bytes load) const { return at_age(age).has_all_of(load); }

 private:
  const Bytes& at_age(std::size_t age) const { return stores_[static_cast<std::uint8_t>(latest_ + 1 - age)]; }

  AddressMatcher matcher_;
  Bytes newest_;  // its blocks
  std::uint8_t latest_ = 0;
  std::array<Bytes, 256> stores_{};  // a ring, longer than any store queue
};

}  // namespace fpusim::host

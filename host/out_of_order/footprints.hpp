// Which loads and stores have lately been near an address. Nearly every access learns here that it has none to look
// for.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "pipeline/design/host.hpp"

namespace fpusim::host {

// Memory is cut into granules, and many of those share a footprint. Two accesses that the store queue matches, or that
// have a byte in common, always have a footprint in common.
class Footprints {
 public:
  struct Footprint {
    std::uint64_t youngest_load = 0;  // the number of the youngest that has tried to issue
    std::uint64_t stores_end = 0;     // the last store has left the queue once this many have entered it
  };

  explicit Footprints(const pipeline::StoreBuffering& keys)
      : shift_(std::countr_zero(std::max<unsigned>(keys.match_bytes, least_granule))),
        mask_((UINT64_MAX >> (64 - keys.match_bits) >> shift_) % size) {}

  // Calls visit(footprint) for each granule of the access.
  void for_each(std::uint64_t address, int bytes, const auto& visit) {
    std::uint64_t granule = address >> shift_;
    visit(footprints_[granule & mask_]);
    const std::uint64_t offset = address - (granule << shift_);
    for (std::uint64_t more = (offset + bytes - 1) >> shift_; more > 0; --more) {
      visit(footprints_[++granule & mask_]);
    }
  }

 private:
  static constexpr unsigned least_granule = 8;
  static constexpr std::size_t size = 512;

  int shift_;
  std::uint64_t mask_;
  std::array<Footprint, size> footprints_{};
};

}  // namespace fpusim::host

// Notices what happens for the first time in a run: that an instruction runs, runs with certain marks, or waits for a
// cause and a producer. The fast engine tells of such events in order, unless the leeway is unlimited.
#pragma once

#include <cstdint>
#include <vector>

#include "host/events/events.hpp"

namespace fpusim::host {

class Novelty {
 public:
  // Remembers all that the events show, and calls found(index) for each record that shows something new.
  void note(const Events& events, const auto& found) {
    if (seen_.empty()) seen_.resize((std::size_t{1} << hash_bits) / 64);
    auto stall = events.stalls.begin();
    for (std::size_t index = 0; index < events.records.size(); ++index) {
      const std::uint64_t pc = events.records[index].pc;
      bool is_new = add(pc, events.issues[index].marks);
      for (; stall != events.stalls.end() && stall->instruction == index; ++stall) {
        const unsigned distance = std::min<unsigned>(stall->producer_distance, farthest_producer);
        is_new |= add(pc, static_cast<unsigned>(stall->cause) << 8 | distance);
      }
      if (is_new) found(index);
    }
  }

 private:
  // A bit for each hash keeps the memory fixed. Among 10,000 novelties, about 3 pass for another and are missed.
  static constexpr int hash_bits = 24;
  static constexpr unsigned farthest_producer = 32;  // those beyond are not told apart

  bool add(std::uint64_t pc, std::uint64_t what) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    const std::uint64_t hash = (pc ^ what << 40) * odd >> (64 - hash_bits);
    const std::uint64_t bit = std::uint64_t{1} << hash % 64;
    const bool is_new = (seen_[hash / 64] & bit) == 0;
    if (is_new) seen_[hash / 64] |= bit;
    return is_new;
  }

  std::vector<std::uint64_t> seen_;
};

}  // namespace fpusim::host

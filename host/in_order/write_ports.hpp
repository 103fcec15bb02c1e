// A register file's write ports, booked at issue for the cycle of each result.
#pragma once

#include <array>

#include "host/parts/snapshot.hpp"

namespace fpusim::host {

class WritePorts {
 public:
  // With a count of 0, every write finds a port.
  explicit WritePorts(int count) : count_(count) {}

  // Waits until a result that comes `latency` cycles after its issue has a port. For `period`, see Clock::retry().
  void wait_for(int latency, int period, Clock& clock) const {
    while (is_full(clock.cycle() + latency)) {
      clock.retry({clock.cycle() + 1, Cause::write_port, booked_[(clock.cycle() + latency) % reach].writer}, period);
    }
  }

  std::uint64_t first_free(std::uint64_t cycle) const {
    while (is_full(cycle)) ++cycle;
    return cycle;
  }

  void book(std::uint64_t cycle, std::uint64_t writer) {
    if (count_ == 0) return;
    Booked& booked = booked_[cycle % reach];
    booked = {cycle, booked.cycle == cycle ? booked.ports + 1 : 1, writer};
    last_ = std::max(last_, cycle);
  }

  // Books a port for a write that cannot wait. If none is free, every booking from that cycle on moves to the next
  // cycle, and the answer is true.
  bool seize(std::uint64_t cycle, std::uint64_t writer) {
    const bool moves = is_full(cycle);
    if (moves) {
      for (std::uint64_t moved = last_++; moved >= cycle; --moved) {
        Booked& booked = booked_[moved % reach];
        booked_[(moved + 1) % reach] =
            booked.cycle == moved ? Booked{moved + 1, booked.ports, booked.writer} : Booked{};
        booked = {};
      }
    }
    book(cycle, writer);
    return moves;
  }

  void transfer(Snapshot& snapshot) {
    if (count_ == 0) return;
    for (std::uint64_t cycle = snapshot.base + 1; snapshot.restores() && cycle <= last_; ++cycle)
      booked_[cycle % reach] = {};
    snapshot.cycle(last_);
    for (std::uint64_t cycle = snapshot.base + 1; cycle <= last_; ++cycle) {
      Booked& booked = booked_[cycle % reach];
      const int ports = snapshot.fact(booked.cycle == cycle ? booked.ports : 0);
      if (ports == 0) continue;
      booked = {cycle, ports, booked.writer};
      snapshot.producer(booked.writer);
    }
  }

 private:
  static constexpr std::size_t reach = 4 * pipeline::max_host_latency;

  struct Booked {
    std::uint64_t cycle = 0;
    int ports = 0;
    std::uint64_t writer = nobody;
  };

  bool is_full(std::uint64_t cycle) const {
    return count_ != 0 && booked_[cycle % reach].cycle == cycle && booked_[cycle % reach].ports >= count_;
  }

  int count_;
  std::uint64_t last_ = 0;              // the latest cycle with a booking
  std::array<Booked, reach> booked_{};  // a ring, by cycle
};

}  // namespace fpusim::host

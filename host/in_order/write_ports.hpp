// A register file's write ports, booked at issue for the cycle of each result.
#pragma once

#include <array>

#include "host/in_order/clock.hpp"

namespace fpusim::host {

class WritePorts {
 public:
  // With a count of 0, every write finds a port.
  explicit WritePorts(int count) : count_(count) {}

  // Waits until a result that comes `latency` cycles after its issue has a port. For `period`, see Clock::retry().
  void wait_for(int latency, int period, Clock& clock) const {
    while (count_ != 0) {
      const Booked& booked = booked_[(clock.cycle() + latency) % reach];
      if (booked.cycle != clock.cycle() + latency || booked.ports < count_) return;
      clock.retry({clock.cycle() + 1, Cause::write_port, booked.writer}, period);
    }
  }

  void book(std::uint64_t cycle, std::uint64_t writer) {
    if (count_ == 0) return;
    Booked& booked = booked_[cycle % reach];
    booked = {cycle, booked.cycle == cycle ? booked.ports + 1 : 1, writer};
  }

 private:
  static constexpr std::size_t reach = 4 * pipeline::max_host_latency;

  struct Booked {
    std::uint64_t cycle = 0;
    int ports = 0;
    std::uint64_t writer = nobody;
  };

  int count_;
  std::array<Booked, reach> booked_{};  // a ring, by cycle
};

}  // namespace fpusim::host

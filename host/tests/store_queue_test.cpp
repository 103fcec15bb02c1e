#include "host/parts/store_queue.hpp"

#include <doctest/doctest.h>

#include "host/tests/harness.hpp"
#include "host/tests/records.hpp"

namespace fpusim::host::test {
namespace {

struct Storing {
  explicit Storing(const std::vector<std::string>& settings) : queue(design_with(settings).store_queue) {}

  void store(std::string_view mnemonic, std::uint64_t address, std::uint64_t data, std::uint64_t commit) {
    queue.add(access_to(mnemonic, address), number++).data = data;
    queue.commit(commit, 0);
  }

  // "free", "forwarded at 7" or "blocked until 9", for the next instruction.
  std::string load(std::string_view mnemonic, std::uint64_t address, std::uint64_t cycle = 0) const {
    const auto match = queue.match(access_to(mnemonic, address), number, cycle);
    return match ? fmt::format("{} {}", match->forwards ? "forwarded at" : "blocked until", match->until) : "free";
  }

  StoreQueue queue;
  std::uint64_t number = 0;
};

}  // namespace

TEST_CASE("a store forwards to a load whose bytes it has, and blocks one that it partly overlaps") {
  Storing storing{{"store_queue.forward_delay=2", "store_queue.drain_latency=3"}};
  storing.store("fsw", 0x1004, 5, 10);
  CHECK(storing.load("flw", 0x1004) == "forwarded at 7");
  CHECK(storing.load("lb", 0x1007) == "forwarded at 7");
  CHECK(storing.load("ld", 0x1000) == "blocked until 13");
  CHECK(storing.load("lw", 0x1006) == "blocked until 13");
  CHECK(storing.load("lw", 0x1000) == "free");
  CHECK(storing.load("lw", 0x1008) == "free");
  CHECK(storing.load("lw", 0x1004, 13) == "free");
}

TEST_CASE("a load heeds the youngest store that is older than it") {
  Storing storing{{}};
  storing.store("sd", 0x1000, 9, 10);
  storing.store("sd", 0x1000, 2, 11);
  storing.queue.add(access_to("sd", 0x1000), 7);
  CHECK(storing.load("ld", 0x1000) == "forwarded at 2");
}

TEST_CASE("without forwarding a load waits until the store has left, and few address bits make false matches") {
  Storing storing{{"store_queue.forwarding=false", "store_queue.match_bits=12", "store_queue.match_bytes=8"}};
  storing.store("sw", 0x1000, 0, 10);
  CHECK(storing.load("lw", 0x1000) == "blocked until 11");
  CHECK(storing.load("lw", 0x1004) == "blocked until 11");
  CHECK(storing.load("lw", 0x5000) == "blocked until 11");
  CHECK(storing.load("lw", 0x1800) == "free");
}

TEST_CASE("stores leave in order, after their data, and no closer than the drain interval") {
  Storing storing{{"store_queue.entries=2", "store_queue.drain_interval=4"}};
  storing.store("sd", 0x1000, 30, 10);
  storing.store("sd", 0x1008, 0, 11);
  CHECK(storing.queue.oldest().left == 31);
  CHECK(storing.queue.drained() == 35);
}

TEST_CASE("a load takes the cache from a store that would have been written in its cycle") {
  Storing storing{{"store_queue.yields_to_loads=true"}};
  storing.store("sd", 0x1000, 0, 10);
  storing.store("sd", 0x1008, 0, 11);
  storing.queue.yield_to_load(9);
  CHECK(storing.queue.drained() == 12);
  storing.queue.yield_to_load(10);
  CHECK(storing.queue.drained() == 13);
}

TEST_CASE("a load from a log without addresses matches no store") {
  Storing storing{{}};
  storing.store("sd", 0, 50, 50);
  CHECK(storing.load("ld", 0) == "free");
}

}  // namespace fpusim::host::test

// The data cache has 1 KiB in 4 ways of 64-byte lines here, so addresses 256 apart share a set. A miss takes 20 cycles.
#include "host/parts/memory.hpp"

#include <doctest/doctest.h>

#include "host/tests/harness.hpp"
#include "host/tests/records.hpp"

namespace fpusim::host::test {
namespace {

using StartAndLine = std::pair<std::uint64_t, std::uint64_t>;

struct Caches {
  explicit Caches(std::vector<std::string> settings) : memory(with_cache(std::move(settings)), counters) {}

  static Design with_cache(std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"host.kind=in_order", "cache.size_kib=1"});
    return design_with(settings);
  }

  StartAndLine at(std::uint64_t cycle, std::uint64_t address, std::string_view mnemonic = "ld") {
    const Memory::Access access = memory.access(access_to(mnemonic, address), cycle);
    return {access.start, access.line};
  }

  // The cycles that an access waits for its line, long after the one before.
  std::uint64_t wait_for(std::uint64_t address, std::string_view mnemonic = "ld") {
    now += 1000;
    return at(now, address, mnemonic).second - now;
  }

  Counters counters;
  Memory memory;
  std::uint64_t now = 0;
};

}  // namespace

TEST_CASE("misses overlap as far as the cache has room for them") {
  Caches caches{{"cache.misses=2"}};
  CHECK(caches.at(0, 0x1000) == StartAndLine{0, 20});
  CHECK(caches.at(1, 0x1040) == StartAndLine{1, 21});
  CHECK(caches.at(2, 0x1008) == StartAndLine{2, 20});  // the first line, still on its way
  CHECK(caches.at(3, 0x1080) == StartAndLine{20, 40});
  CHECK(caches.at(21, 0x1010) == StartAndLine{21, 21});  // a hit under that miss
  CHECK(caches.counters[Counter::dcache_accesses] == 5);
  CHECK(caches.counters[Counter::dcache_misses] == 3);
  CHECK(caches.counters[Counter::overlapped_misses] == 2);
}

TEST_CASE("a cache with no room for a miss takes no access until the line has come") {
  Caches caches{{"cache.misses=0"}};
  CHECK(caches.at(0, 0x1000) == StartAndLine{20, 20});
  CHECK(caches.at(1, 0x1040) == StartAndLine{40, 40});
}

TEST_CASE("lines arrive no closer together than the refill interval") {
  Caches caches{{"cache.refill_interval=8"}};
  CHECK(caches.at(0, 0x1000).second == 20);
  CHECK(caches.at(1, 0x1040).second == 28);
}

TEST_CASE("a use saves a line from eviction under lru but not under fifo") {
  for (const std::string policy : {"lru", "fifo"}) {
    Caches caches{{"cache.replacement=" + policy}};
    for (const std::uint64_t address : {0x1000, 0x1100, 0x1200, 0x1300, 0x1000, 0x1400}) caches.wait_for(address);
    CHECK(caches.wait_for(0x1000) == (policy == "lru" ? 0 : 20));
  }
}

TEST_CASE("random replacement keeps part of a sweep that lru loses whole") {
  for (const std::string policy : {"lru", "random"}) {
    Caches caches{{"cache.replacement=" + policy}};
    for (int i = 0; i < 1000; ++i) caches.wait_for(0x1000 + 0x100 * (i % 5));
    const std::uint64_t misses = caches.counters[Counter::dcache_misses];
    CHECK((policy == "lru" ? misses == 1000 : misses > 300 && misses < 500));
  }
}

TEST_CASE("a store's miss fetches its line only if the cache allocates on a write") {
  Caches allocating{{}};
  CHECK(allocating.wait_for(0x1000, "sd") == 20);
  CHECK(allocating.wait_for(0x1000) == 0);
  Caches through{{"cache.write_allocate=false"}};
  CHECK(through.wait_for(0x1000, "sd") == 0);
  CHECK(through.wait_for(0x1000) == 20);
}

TEST_CASE("evicting a line costs a write-back only if it has been written") {
  Caches caches{{"cache.ways=1", "cache.write_back_penalty=7"}};
  caches.wait_for(0x1000);
  CHECK(caches.wait_for(0x2000) == 20);
  caches.wait_for(0x2000, "fsd");
  CHECK(caches.wait_for(0x1000) == 27);
}

TEST_CASE("the L2 cache serves what either L1 cache has lost or never had") {
  Caches caches{{"cache.ways=1", "icache.size_kib=1", "l2.size_kib=64", "l2.latency=6"}};
  CHECK(caches.wait_for(0x1000) == 26);
  CHECK(caches.wait_for(0x2000) == 26);
  CHECK(caches.wait_for(0x1000) == 6);
  CHECK(caches.memory.fetch(0x2000, 4) == 6);
  CHECK(caches.counters[Counter::l2_accesses] == 4);
  CHECK(caches.counters[Counter::l2_misses] == 2);
}

TEST_CASE("the prefetcher hides every miss of a steady stride but the first few") {
  for (const int stride : {8, 64, -64, 200}) {
    Caches caches{{"prefetch.streams=1"}};
    for (int i = 0; i < 100; ++i) caches.wait_for(0x100000 + i * stride);
    CHECK_MESSAGE(caches.counters[Counter::dcache_misses] <= 3, stride);
    CHECK(caches.counters[Counter::prefetches] >= 10);
  }
}

TEST_CASE("the prefetcher fetches nothing for scattered loads, or for more streams than it follows") {
  Caches scattered{{"prefetch.streams=4"}};
  for (std::uint64_t i = 0; i < 100; ++i) scattered.wait_for(64 * i * i);
  CHECK(scattered.counters[Counter::prefetches] == 0);
  Caches crowded{{"prefetch.streams=1"}};
  for (std::uint64_t i = 0; i < 100; ++i) crowded.memory.access(access_to("ld", 64 * i, 0x1000 + 4 * (i % 2)), 100 * i);
  CHECK(crowded.counters[Counter::prefetches] == 0);
}

TEST_CASE("the prefetcher asks again only for lines that were dropped, or after one of them has been evicted") {
  using Lines = std::vector<int>;
  for (const int stride : {64, -64, 4096}) {
    CAPTURE(stride);
    StridePrefetcher prefetcher{{.streams = 2, .distance = 3}, 64};
    const auto address_of = [&](int line) { return static_cast<std::uint64_t>(0x100000 + line * stride); };
    const auto asked_at = [&](int line, std::size_t room = 3) {
      Lines asked;
      prefetcher.observe(0x1000, address_of(line), [&](std::uint64_t address) {
        asked.push_back(static_cast<int>(address - address_of(0)) / stride);
        return asked.size() <= room;
      });
      return asked;
    };
    CHECK(asked_at(0).empty());
    CHECK(asked_at(1).empty());
    CHECK(asked_at(2) == Lines{3, 4, 5});
    CHECK(asked_at(3, 0) == Lines{6});
    CHECK(asked_at(4) == Lines{6, 7});
    prefetcher.note_eviction(address_of(0));
    CHECK(asked_at(5) == Lines{8});
    prefetcher.note_eviction(address_of(8));
    CHECK(asked_at(6) == Lines{7, 8, 9});
  }
}

}  // namespace fpusim::host::test

// The out-of-order host's loads and stores, with cycles derived by hand.
#include "host/out_of_order/dependence_predictor.hpp"
#include "host/out_of_order/footprints.hpp"
#include "host/out_of_order/write_buffer.hpp"
#include "host/parts/store_addresses.hpp"
#include "host/tests/out_of_order_harness.hpp"
#include "support/random.hpp"

namespace fpusim::host::test {
namespace {

// Leaves the address a0 in t0, in the 21st cycle.
const std::string slow_address = "div t1, zero, a1; add t0, a0, t1; ";

}  // namespace

TEST_CASE("a load that meets a store with no data yet issues again when the data has come") {
  const std::string list = "fadd.d f0, f1, f2; fsd f0, 0(a0); fld f3, 0(a0)";
  const OutOfOrderRun run{list};
  CHECK(run.issued() == "0 0 6");
  CHECK(run.issues[2].marks == marks::forwarded);
  CHECK(run.counters[Counter::late_stores] == 1);
  CHECK(run.counters[Counter::forwarded_loads] == 1);
  CHECK(issued(list, {"replay_delay=3"}) == "0 0 9");
  CHECK(issued(list, {"store_queue.forward_delay=2"}) == "0 0 8");
  CHECK(issued("fadd.d f0, f1, f2; fsd f0, 0(a0); fld f3, 8(a0)") == "0 0 0");
  CHECK(issued("fadd.d f0, f1, f2; fsd f0, 0(a0)", {"store_queue.late_data=false"}) == "0 6");
}

TEST_CASE("a load catches a store's data that comes within the lead") {
  const std::string list = "mul t0, a1, a2; sd t0, 0(a0); ld t1, 0(a0)";
  CHECK(issued(list, {"host.load_latency=4", "forward_lead=2"}) == "0 0 3");
  CHECK(issued(list, {"host.load_latency=4", "forward_lead=3"}) == "0 0 0");
}

TEST_CASE("a load of more than a store has waits until the store has left") {
  const OutOfOrderRun run{"sw t0, 0(a0); ld t1, 0(a0)"};
  CHECK(run.issued() == "0 4");
  CHECK(run.counters[Counter::blocked_loads] == 1);
  CHECK(run.waits.at(1) == "#1 memory_order #0");
}

TEST_CASE("an access with no entry of its queue waits, and holds up no other work") {
  CHECK(issued("ld t0, 0(a0); ld t1, 8(a0); addi t2, t3, 1", {"load_queue=1"}) == "0 3 0");
  const OutOfOrderRun stores{"sd t0, 0(a0); sd t1, 8(a0); addi t2, t3, 1", {"store_queue.entries=1"}};
  CHECK(stores.issued() == "0 4 0");
  CHECK(stores.waits.at(1) == "#1 store_queue_full #0");
}

TEST_CASE("an access keeps its entry of the issue queue to the end of its pipeline") {
  const std::string queues =
      "queues=1:load+store,8:alu+branch+multiply+divide+fp_add+fp_multiply+fp_divide+fp_convert+fp_misc+fp_move";
  CHECK(issued("ld t0, 0(a0); ld t1, 8(a0)", {queues}) == "0 3");
  CHECK(issued("ld t0, 0(a0); ld t1, 8(a0)", {queues, "host.fp_load_latency=5"}) == "0 6");
}

TEST_CASE("a store that finds a younger load of its bytes issued flushes all behind it when it commits") {
  const OutOfOrderRun run{slow_address + "sd a2, 0(t0); ld t3, 0(a0); fadd.d f0, f1, f2"};
  CHECK(run.issued() == "0 20 21 26 26");
  CHECK(run.counters[Counter::order_violations] == 1);
  CHECK(run.counters[Counter::loads] == 1);
  CHECK(run.waits.at(3) == "#3 memory_order #2");
  CHECK(issued(slow_address + "sb a2, 7(t0); ld t3, 0(a0)") == "0 20 21 26");
  CHECK(issued(slow_address + "sb a2, 8(t0); ld t3, 0(a0)") == "0 20 21 0");
}

TEST_CASE("without speculation a load waits for the address of every older store") {
  CHECK(issued(slow_address + "sd a2, 0(t0); ld t3, 0(a0)", {"load_speculation=never"}) == "0 20 21 21");
  CHECK(issued(slow_address + "sd a2, 0(t0); ld t3, 8(a0)", {"load_speculation=never"}) == "0 20 21 21");
}

TEST_CASE("the dependence predictor ends the flushes after the second") {
  const auto flushes = [](const std::string& speculation) {
    const OutOfOrderRun run{slow_address + "sd a2, 0(t0); ld t3, 0(a0)", {"load_speculation=" + speculation}, 10};
    return run.counters[Counter::order_violations];
  };
  CHECK(flushes("always") == 10);
  CHECK(flushes("predicted") == 2);
  CHECK(flushes("never") == 0);
}

TEST_CASE("the dependence predictor gives up a pair after needless waits, or for newer pairs") {
  DependencePredictor predictor{2};
  for (int i = 0; i < 3; ++i) predictor.note_violation(0x100, 0x80);
  predictor.note_wait(0x100, false);
  CHECK(predictor.store_for(0x100) == 0x80);
  predictor.note_wait(0x100, false);
  CHECK(predictor.store_for(0x100) == std::nullopt);
  predictor.note_violation(0x100, 0x90);
  CHECK(predictor.store_for(0x100) == 0x90);
  for (const std::uint64_t load : {0x200, 0x300}) predictor.note_violation(load, 0x80);
  CHECK(predictor.store_for(0x100) == std::nullopt);
}

TEST_CASE("ordered loads of the same bytes flush as a store does") {
  const std::string list = slow_address + "ld t2, 0(t0); ld t3, 0(a0)";
  CHECK(issued(list) == "0 20 21 0");
  CHECK(issued(list, {"ordered_loads=true"}) == "0 20 21 26");
}

TEST_CASE("misses overlap, and hold up only what uses their data") {
  const std::string list = "ld t0, 0(a0); ld t1, 512(a0); add t2, t0, t1; addi t3, t4, 1";
  const OutOfOrderRun run{list, {"cache.size_kib=4"}};
  CHECK(run.issued() == "0 0 23 0");
  CHECK(run.stalls.at("cache_miss") == 21);
  CHECK(issued(list, {"cache.size_kib=4", "cache.misses=1"}) == "0 0 42 0");
}

TEST_CASE("an atomic runs alone, after the older stores have left") {
  CHECK(issued("sd t0, 0(a0); amoadd.d t1, t2, (a0); addi t3, t4, 1", {"store_queue.drain_latency=5"}) == "0 9 14");
}

TEST_CASE("accesses that the store queue matches have a footprint in common") {
  Random random{1};
  int matches = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const pipeline::StoreBuffering keys{.match_bits = random.pick({8, 12, 64}), .match_bytes = random.pick({1, 8, 64})};
    const auto any_bytes = [&] {
      return Bytes{0x1000 * random.below(3) + 0xfe0 + random.below(64), 1U << random.below(5)};
    };
    const Bytes store = any_bytes();
    const Bytes load = any_bytes();
    if (!AddressMatcher{keys}.match(load, store)) continue;
    ++matches;
    Footprints footprints{keys};
    std::uint64_t shared = 0;
    footprints.for_each(store.address, static_cast<int>(store.count),
                        [](auto& footprint) { footprint.stores_end = 1; });
    footprints.for_each(load.address, static_cast<int>(load.count),
                        [&](auto& footprint) { shared += footprint.stores_end; });
    REQUIRE(shared > 0);
  }
  CHECK(matches > 500);
}

TEST_CASE("merged writes use the cache's idle cycles, and take one from the accesses when the buffer is full") {
  WriteBuffer buffer{{.write_buffer = 2}};
  buffer.add(0x100, 0);
  buffer.add(0x108, 0);
  CHECK(buffer.yields_port(0));
  buffer.add(0x110, 1);
  CHECK_FALSE(buffer.yields_port(1));
  CHECK_FALSE(buffer.yields_port(1));
  CHECK(buffer.yields_port(2));
  buffer.add(0x120, 3);
  buffer.add(0x130, 3);
  CHECK(buffer.yields_port(5));

  // With one pipe for accesses, a store costs a cycle, and its write another.
  const auto cycles_per_pass = [](const std::string& entries) {
    const OutOfOrderRun run{"sd t0, 0(a0); sd t0, 64(a0)", {"host.issue_width=2", "write_buffer=" + entries}, 100};
    return static_cast<double>(run.times[160].commit - run.times[40].commit) / 60;
  };
  CHECK(cycles_per_pass("0") == 2);
  CHECK(cycles_per_pass("1") == 4);
}

}  // namespace fpusim::host::test

// The front end is 3 cycles deep here, so its first instruction is ready in cycle 3.
#include "host/parts/front_end.hpp"

#include <doctest/doctest.h>

#include "host/tests/harness.hpp"
#include "host/tests/records.hpp"

namespace fpusim::host::test {
namespace {

using Readiness = std::vector<std::uint64_t>;

struct Fetching {
  explicit Fetching(std::vector<std::string> settings) : design(with_depth(std::move(settings))) {}

  static Design with_depth(std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"host.kind=in_order", "host.branch_penalty=3", "fetch.bytes=4"});
    return design_with(settings);
  }

  // The instruction leaves the queue as soon as it is ready, but not before `earliest`.
  FrontEnd::Fetched pass(const isa::Record& record, std::uint64_t earliest = 0) {
    const FrontEnd::Fetched fetched = front_end.fetch(record);
    front_end.take(std::max(fetched.ready, earliest));
    return fetched;
  }

  // When each of a run of instructions of these lengths is ready.
  Readiness run(std::uint64_t pc, const std::vector<int>& lengths, std::uint64_t earliest = 0) {
    Readiness ready;
    for (const int length : lengths) {
      constexpr std::uint32_t c_nop = 0x0001;
      ready.push_back(
          pass(length == 4 ? record_of("addi", pc) : isa::Record{isa::decode(c_nop, {}), pc}, earliest).ready);
      pc += length;
    }
    return ready;
  }

  Design design;
  Counters counters;
  Lookups lookups{design, counters};
  FrontEnd front_end{design, lookups, counters};
};

}  // namespace

TEST_CASE("an instruction is ready when the block with its last byte has been fetched") {
  CHECK(Fetching{{}}.run(0x1000, {4, 4, 4}) == Readiness{3, 4, 5});
  CHECK(Fetching{{}}.run(0x1000, {2, 2, 2, 4, 2}) == Readiness{3, 3, 4, 5, 5});
  CHECK(Fetching{{}}.run(0x1002, {4, 4}) == Readiness{4, 5});
  CHECK(Fetching{{"fetch.bytes=16"}}.run(0x1008, {4, 4, 4, 4}) == Readiness{3, 3, 4, 4});
}

TEST_CASE("fetch runs ahead of a stall by the length of its queue") {
  CHECK(Fetching{{"fetch.queue=3"}}.run(0x1000, {4, 4, 4, 4, 4}, 100) == Readiness{3, 4, 5, 101, 102});
}

TEST_CASE("a queue of whole blocks cannot hide the second block of a misaligned target") {
  for (const bool packs : {true, false}) {
    Fetching fetching{{fmt::format("fetch.packs={}", packs)}};
    fetching.pass(record_of("jal", 0x1000, {.offset = 0x102}), 100);
    CHECK(fetching.run(0x1102, {4}) == Readiness{packs ? 6U : 102U});
  }
}

TEST_CASE("fetch stops while the queue holds as many taken branches as it can") {
  for (const int limit : {0, 2}) {
    Fetching fetching{{fmt::format("fetch.taken_branches={}", limit)}};
    fetching.pass(record_of("jal", 0x1000), 100);
    fetching.pass(record_of("jal", 0x1000), 101);
    CHECK(fetching.run(0x1000, {4, 4}) == Readiness{6, limit == 0 ? 7U : 102U});
  }
}

TEST_CASE("the passes of a bare list are fetched as if they were written out") {
  Fetching fetching{{"fetch.bytes=16"}};
  CHECK(fetching.run(0x100c, {4, 4}) == Readiness{3, 4});
  CHECK(fetching.run(0x100c, {4, 4}) == Readiness{4, 4});
  CHECK(fetching.run(0x100c, {4, 4}) == Readiness{4, 5});
}

TEST_CASE("a jump leaves as many cycles without a fetch as its steering costs") {
  Fetching fetching{{"branch.taken_penalty=1", "branch.decode_penalty=2", "branch.return_penalty=5"}};
  const isa::Record call = record_of("jal", 0x1000, {.rd = 1});
  isa::Record back = record_of("jalr", 0x2000, {.rs1 = 1});
  back.address = 0x1004;
  CHECK(fetching.pass(call).ready == 3);
  CHECK(fetching.pass(call).ready == 6);
  const FrontEnd::Fetched third = fetching.pass(back);
  CHECK(third.ready == 8);
  CHECK(third.cause == Cause::fetch);
  CHECK(third.follows_jump);
  CHECK(fetching.run(0x1004, {4}) == Readiness{14});
  CHECK(fetching.counters[Counter::fetch_blocks] == 4);
}

TEST_CASE("after a misprediction fetch starts in the cycle after the branch has executed") {
  Fetching fetching{{}};
  CHECK(fetching.pass(branch_at(0x1000, true)).marks == marks::mispredicted);
  fetching.front_end.redirect(20);
  const FrontEnd::Fetched target = fetching.pass(record_of("addi", 0xff0));
  CHECK(target.fetch == 21);
  CHECK(target.ready == 24);
  CHECK(target.cause == Cause::branch);
}

TEST_CASE("a block with more branches than are predicted in a cycle takes longer") {
  for (const int branches : {0, 1, 2}) {
    Fetching fetching{{"fetch.bytes=16", fmt::format("fetch.branches={}", branches)}};
    fetching.pass(branch_at(0x1000, false));
    CHECK(fetching.pass(branch_at(0x1004, false)).ready == (branches == 1 ? 4 : 3));
    CHECK(fetching.run(0x1008, {4, 4, 4}).back() == (branches == 1 ? 5 : 4));
  }
}

TEST_CASE("a loop buffer feeds a short loop from its fourth pass, with no fetch, and costs a penalty at the exit") {
  // Five passes over two instructions, each taken in a cycle of its own, and then the next instruction.
  const auto run = [](int bytes, std::string_view first) {
    Fetching fetching{{"branch.predictor=perfect", "branch.taken_penalty=2", "fetch.loop_exit_penalty=5",
                       fmt::format("fetch.loop_buffer_bytes={}", bytes)}};
    Readiness ready;
    std::uint64_t next = 0;
    const auto take = [&](const isa::Record& record) {
      next = std::max(fetching.pass(record, next).ready, next) + 1;
      return next - 1;
    };
    for (int pass = 1; pass <= 5; ++pass) {
      ready.push_back(take(record_of(first, 0x1000)));
      take(branch_at(0x1004, pass < 5, -4));
    }
    ready.push_back(take(record_of("addi", 0x1008)));
    return ready;
  };
  CHECK(run(8, "addi") == Readiness{3, 7, 11, 15, 17, 24});
  CHECK(run(7, "addi") == Readiness{3, 7, 11, 15, 19, 21});
  CHECK(run(8, "auipc") == run(7, "addi"));
}

TEST_CASE("a loop that ends in the pass that fills the loop buffer is barred until the buffer is cleared") {
  LoopBuffer buffer{8};
  const auto fed_passes = [&](int passes) {
    int fed = 0;
    for (int pass = 1; pass <= passes; ++pass) {
      fed += buffer.is_feeding();
      buffer.follow(branch_at(0x1004, pass < passes, -4), pass < passes ? Steering::from_buffer : Steering::sequential);
    }
    return fed;
  };
  CHECK(fed_passes(3) == 0);
  CHECK(fed_passes(10) == 0);
  buffer.clear();
  CHECK(fed_passes(10) == 7);
  CHECK(fed_passes(3) == 2);
}

TEST_CASE("a jump that the table of indirect jumps predicts has a penalty of its own") {
  const auto last_ready = [](int penalty) {
    Fetching fetching{{"branch.indirect_entries=1", fmt::format("branch.indirect_penalty={}", penalty)}};
    isa::Record jump = record_of("jalr", 0x1000, {.rs1 = 10});
    jump.address = 0x1000;
    fetching.front_end.redirect(fetching.pass(jump, 0).ready);
    const std::uint64_t predicted = fetching.pass(jump, 0).ready;
    return fetching.pass(jump, 0).ready - predicted;
  };
  CHECK(last_ready(0) == 1);
  CHECK(last_ready(3) == 4);
}

TEST_CASE("a line that the instruction cache lacks delays its first instruction") {
  Fetching fetching{{"icache.size_kib=1", "icache.line_bytes=8", "cache.miss_penalty=10"}};
  CHECK(fetching.run(0x1000, {4, 4, 4}) == Readiness{13, 14, 25});
  fetching.front_end.redirect(22);
  CHECK(fetching.run(0x1000, {4, 4, 4}) == Readiness{26, 27, 28});
  fetching.front_end.redirect(30);
  CHECK(fetching.pass(record_of("addi", 0x2000)).cause == Cause::icache_miss);
  CHECK(fetching.counters[Counter::icache_accesses] == 7);
  CHECK(fetching.counters[Counter::icache_misses] == 3);
}

}  // namespace fpusim::host::test

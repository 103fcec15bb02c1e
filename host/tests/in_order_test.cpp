// The in-order host's cycles for each pass over a list, derived by hand, on both engines. In the default design a
// multiply-add takes 6 cycles, a conversion 3, a misc operation 1, a load 2, a multiply 3 and a binary64 divide 32, of
// which the next may overlap 3.
#include <doctest/doctest.h>

#include "host/engines/engines.hpp"
#include "host/tests/harness.hpp"

namespace fpusim::host::test {
namespace {

Design in_order_with(std::vector<std::string> settings) {
  for (std::string& setting : settings) {
    if (setting.find('.') > setting.find('=')) setting.insert(0, "in_order.");
  }
  settings.emplace_back("host.kind=in_order");
  return design_with(settings);
}

Recorder run_in_order(std::string_view list, const std::vector<std::string>& settings, std::uint64_t passes = 1) {
  const Design design = in_order_with(settings);
  std::array<Recorder, 2> recorders;
  for (const int engine : {0, 1}) {
    const std::array<Observer*, 1> observers{&recorders[engine]};
    const std::uint64_t cycles =
        (engine == 0 ? run_fast : run_systemc)(design, *open_list(design, list, passes), observers);
    CHECK(recorders[engine].accounted_cycles() == cycles);
  }
  CHECK(recorders[0].issues == recorders[1].issues);
  CHECK(recorders[0].waits == recorders[1].waits);
  return recorders[0];
}

// A key with no section is one of in_order's.
double pass_of(std::string_view list, const std::vector<std::string>& settings = {}) {
  const Recorder recorder = run_in_order(list, settings, 120);
  const std::size_t length = recorder.times.size() / 120;
  return static_cast<double>(recorder.times[100 * length].commit - recorder.times[40 * length].commit) / 60;
}

std::string adds(int count) {
  return fmt::format("\n.rept {}\naddi t0, t1, 1\n.endr\n", count);
}

}  // namespace

TEST_CASE("dual issue pairs what is independent and needs no unit twice") {
  const std::vector<std::string> dual{"host.issue_width=2"};
  CHECK(pass_of("addi t0, t2, 1; addi t1, t2, 1", dual) == 1);
  CHECK(pass_of("addi t0, t1, 1; addi t1, t0, 1", dual) == 2);
  CHECK(pass_of("ld t0, 0(a0); ld t1, 8(a0)", dual) == 2);
  CHECK(pass_of("mul t0, a0, a0; mul t1, a0, a0", dual) == 2);
  CHECK(pass_of("ld t0, 0(a0); fadd.d f0, f1, f2", dual) == 1);
  CHECK(pass_of("fadd.d f0, f1, f2; fadd.d f3, f1, f2", dual) == 2);
  CHECK(pass_of("fadd.d f0, f1, f2; fadd.d f3, f1, f2", {"host.issue_width=2", "fma.count=2", "fpu.write_ports=2"}) ==
        1);
}

TEST_CASE("a window fills behind a divide, and frees an entry two cycles after its result") {
  const std::string list = "fdiv.d f0, f1, f2" + adds(40);
  CHECK(pass_of(list) == 41);
  CHECK(pass_of(list, {"window=8"}) == 34 + 33);
  CHECK(pass_of(adds(4), {"window=8", "commit_width=1", "host.issue_width=2", "write_after_write=rename"}) == 4);
  CHECK(run_in_order(list, {"window=8"}).waits.at(1) == "#8 window_full #0");
}

TEST_CASE("an FP queue lets integer work pass the FP instructions that it holds") {
  const std::string list = "fadd.d f0, f1, f2; fadd.d f3, f0, f0; fadd.d f4, f3, f3" + adds(20);
  CHECK(pass_of(list) == 13 + 20);
  CHECK(pass_of(list, {"fp_queue=1"}) == 8 + 20);
  CHECK(pass_of(list, {"fp_queue=2"}) == 3 + 20);
  CHECK(run_in_order(list, {"fp_queue=1"}).waits.at(1) == "#2 fp_dependency #0");
}

TEST_CASE("a store may issue before its data") {
  const std::string list = "fadd.d f0, f1, f2; fsd f0, 0(a0)" + adds(6);
  CHECK(pass_of(list) == 8);
  CHECK(pass_of(list, {"store_queue.late_data=false"}) == 13);
  CHECK(pass_of("mul t0, a1, a1; sd t0, 0(a0)") == 2);
  CHECK(pass_of("mul t0, a1, a1; sd t0, 0(a0)", {"integer_stores_wait=true"}) == 4);
  CHECK(pass_of("sd t0, 0(a0)", {"store_queue.entries=1"}) == 3);
}

TEST_CASE("a value passes through memory by forwarding, by waiting for the store, or by a replay") {
  const std::string_view list = "sd t0, 0(a0); ld t0, 0(a0)";
  CHECK(pass_of(list, {"store_queue.late_data=false"}) == 1 + 2);
  CHECK(pass_of(list, {"store_queue.late_data=false", "store_queue.forwarding=false"}) == 3 + 2);
  CHECK(pass_of(list, {"store_queue.late_data=false", "store_queue.forwarding=false", "replay_penalty=5"}) == 6 + 2);
}

TEST_CASE("a second write to a register ignores the first, finishes after it, or issues after it") {
  const std::string list = "fadd.d f0, f1, f2; fcvt.s.d f0, f1" + adds(10);
  CHECK(pass_of(list, {"write_after_write=rename"}) == 12);
  CHECK(pass_of(list, {"write_after_write=ordered"}) == 12 + 3);
  CHECK(pass_of(list, {"write_after_write=wait"}) == 12 + 5);
  CHECK(pass_of(list, {"write_after_write=wait", "fp_overwrite_delay=1"}) == 12 + 6);
  CHECK(pass_of("ld t0, 0(a0); addi t0, t0, 1", {"write_after_write=wait", "integer_overwrite_delay=1"}) == 4);
}

TEST_CASE("loads and moves between the register files have latencies of their own") {
  CHECK(pass_of("fld f0, 0(a0); fmv.d f1, f0", {"host.fp_load_latency=5"}) == 6);
  CHECK(pass_of("ld t0, 0(a0); addi t1, t0, 1", {"host.fp_load_latency=5", "host.narrow_load_delay=2"}) == 3);
  CHECK(pass_of("lh t0, 0(a0); addi t1, t0, 1", {"host.narrow_load_delay=2"}) == 5);
  CHECK(pass_of("fmv.x.d t0, f0; fmv.d.x f0, t0", {"host.to_integer_delay=3"}) == 5);
  CHECK(pass_of("fmv.x.d t0, f0; fmv.d.x f0, t0", {"host.from_integer_delay=2"}) == 4);
  CHECK(pass_of("ld t0, 0(a0); beqz t0, 1f; 1: nop", {"late_operands=1", "branch.predictor=perfect"}) == 3);
}

TEST_CASE("an interlock lengthens short FP results, and a scoreboard long ones") {
  const std::vector<std::string> settings{"fp_interlock=4", "fp_scoreboard_delay=1"};
  CHECK(pass_of("fmv.d f0, f0", settings) == 4);
  CHECK(pass_of("fmul.d f0, f0, f1", settings) == 7);
  CHECK(pass_of("fmul.d f0, f0, f1", {"fpu.bypass=false"}) == 7);
}

TEST_CASE("a late addend shortens a chain of multiply-adds, and with chain_only no other") {
  const std::vector<std::string> chained{"fma.addend_delay=2", "fma.addend_chain_only=true"};
  CHECK(pass_of("fmadd.d f0, f1, f2, f0", chained) == 4);
  CHECK(pass_of("fmadd.d f0, f1, f2, f3; fmul.d f3, f0, f1", chained) == 12);
  CHECK(pass_of("fmadd.d f0, f1, f2, f3; fmul.d f3, f0, f1", {"fma.addend_delay=2"}) == 10);
}

TEST_CASE("a divide blocks what the design says") {
  const auto waits = [](const char* other, const char* blocks) {
    return pass_of(fmt::format("fdiv.d f0, f1, f2; {}; {}", other, adds(40)),
                   {fmt::format("divide_blocks={}", blocks)}) -
           42;
  };
  CHECK(waits("fadd.d f3, f1, f2", "divider") == 0);
  CHECK(waits("fadd.d f3, f1, f2", "arithmetic") == 28);
  CHECK(waits("fld f3, 0(a0)", "arithmetic") == 0);
  CHECK(waits("fld f3, 0(a0)", "fp") == 28);
  CHECK(waits("nop", "fp") == 0);
  CHECK(waits("nop", "everything") == 28);
  CHECK(pass_of("fdiv.d f0, f1, f2; fadd.d f3, f1, f2" + adds(40), {"divide_blocks=fp", "replay_penalty=5"}) ==
        42 + 30);
  CHECK(pass_of("fadd.d f3, f1, f2; fdiv.d f0, f1, f2" + adds(40), {"divide_waits_for_units=true"}) == 42 + 4);
}

TEST_CASE("of two results for one port the younger comes late or is replayed, and a load comes first") {
  const std::string clash = "fadd.d f0, f1, f2" + adds(2) + "fcvt.s.d f3, f1; fmv.s f4, f3" + adds(10);
  CHECK(pass_of(clash, {"fpu.write_ports=2"}) == 15 + 2);
  CHECK(pass_of(clash, {"fpu.write_ports=2", "fp_write_ports=1"}) == 15 + 3);
  CHECK(pass_of(clash, {"fpu.write_ports=2", "fp_write_ports=1", "replay_penalty=5"}) == 15 + 7);
  const std::string load = "fadd.d f0, f1, f2" + adds(3) + "fld f3, 0(a0); fmv.d f4, f0" + adds(10);
  CHECK(pass_of(load, {"fp_write_ports=1"}) == 16 + 1);
  CHECK(pass_of(load, {"fp_write_ports=1", "loads_share_ports=true"}) == 16 + 2);
  const std::vector<std::string> wide{"host.issue_width=2", "fma.count=2", "fpu.write_ports=2", "fp_write_ports=1",
                                      "write_after_write=rename"};
  CHECK(pass_of("fadd.d f0, f1, f2; fadd.d f3, f1, f2", wide) == 2);
}

TEST_CASE("the multiplier books the ALU's port, or waits for a spare cycle of it") {
  CHECK(pass_of("mul t2, a0, a0" + adds(4), {"multiplier_port=booked"}) == 6);
  const std::string divide = "div t2, a0, a1" + adds(30) + "addi t3, t2, 1";
  CHECK(pass_of(divide) == 32);
  CHECK(pass_of(divide, {"multiplier_port=booked"}) == 20 + 31);
  CHECK(pass_of(divide, {"multiplier_port=spare", "write_stage=2"}) == 32 + 3);
  CHECK(pass_of("fcvt.l.d t2, f1" + adds(8) + "addi t3, t2, 1", {"to_integer_yields=true"}) == 10 + 2);
}

TEST_CASE("an access to fcsr waits for results, for an empty pipeline, or for its own commit") {
  const std::string list = "fadd.d f0, f1, f2; frflags t2" + adds(2);
  CHECK(pass_of(list) == 6 + 3);
  CHECK(pass_of(list, {"fcsr_access=after_drain"}) == 8 + 3);
  CHECK(pass_of(list, {"fcsr_access=at_commit"}) == 7 + 3);
  CHECK(pass_of("fadd.d f0, f1, f2; frrm t2") == 2);
  CHECK(pass_of("frrm t2; addi t3, t2, 1", {"fcsr_latency=3"}) == 4);
  CHECK(pass_of("fsrmi 0; nop", {"fcsr_write_penalty=4"}) == 6);
}

TEST_CASE("a miss stalls the use of its data, and other work goes on") {
  const std::vector<std::string> cache{"cache.size_kib=1", "cache.miss_penalty=20"};
  const std::string list = "ld t2, 0(a0); ld t3, 64(a0); addi a0, a0, 128" + adds(10) + "add t4, t2, t3";
  CHECK(pass_of(list, cache) == 1 + 22 + 1);
  CHECK(pass_of(list, {cache[0], "cache.misses=0"}) == 14 + 40);
  const Recorder once = run_in_order(list, cache);
  CHECK(once.waits.at(1) == "#13 cache_miss #1");
  CHECK(once.issues[0].marks == marks::dcache_miss);
}

TEST_CASE("a mispredicted branch costs the branch penalty, and its stage times run from fetch to commit") {
  const std::string_view list = "beqz zero, 1f; nop; 1: fadd.d f0, f1, f2";
  CHECK(pass_of(list, {"host.branch_penalty=5", "branch.predictor=static"}) == 7);
  CHECK(pass_of(list, {"host.branch_penalty=5"}) == 2);
  const Recorder once = run_in_order(list, {"host.branch_penalty=5"});
  CHECK(once.times == std::vector<StageTimes>{{0, 5, 7}, {6, 11, 18}});
  CHECK(once.waits == std::vector<std::string>{"#0 fetch", "#1 branch #0", "#2 drain #1"});
}

}  // namespace fpusim::host::test

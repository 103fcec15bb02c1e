// Producers and stage times derived by hand, on both engines. timing_test.cpp lists the default design's latencies.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "host/engines/engines.hpp"
#include "host/tests/harness.hpp"

namespace fpusim::host::test {
namespace {

Recorder record_on_both_engines(std::string_view list, const std::vector<std::string>& settings) {
  const Design design = design_with(settings);
  Recorder fast;
  Recorder systemc;
  run_fast(design, *open_list(design, list), std::array<Observer*, 1>{&fast});
  run_systemc(design, *open_list(design, list), std::array<Observer*, 1>{&systemc});
  CHECK(fast.waits == systemc.waits);
  CHECK(fast.times == systemc.times);
  return systemc;
}

// The waits but for the drain at the end of the run.
std::string waits_of(std::string_view list, const std::vector<std::string>& settings = {}) {
  Recorder recorder = record_on_both_engines(list, settings);
  const std::string at_end = fmt::format("#{} drain", recorder.records.size());
  std::erase_if(recorder.waits, [&](const std::string& wait) { return wait.starts_with(at_end); });
  return fmt::format("{}", fmt::join(recorder.waits, ", "));
}

TEST_CASE("a wait for operands names the producer of the last to come") {
  CHECK(waits_of("fdiv.d f1,f2,f3; fadd.d f5,f2,f3; fadd.d f4,f5,f1") == "#2 fp_dependency #0");
  CHECK(waits_of("fadd.d f1,f2,f3; fld f2,0(a0); fadd.d f4,f1,f2") == "#2 load_use #1, #2 fp_dependency #0");
  CHECK(waits_of("mul a1,a2,a3; ld a2,0(a0); add a3,a1,a2", {"host.multiply_latency=6"}) ==
        "#2 load_use #1, #2 integer_dependency #0");
  CHECK(waits_of("fadd.d f1,f2,f3; fadd.d f4,f2,f3; fmadd.d f5,f1,f2,f4", {"fma.addend_delay=2"}) ==
        "#2 fp_dependency #0");
}

TEST_CASE("a wait for a unit, a port or the flags names the instruction that held it") {
  CHECK(waits_of("fdiv.d f1,f2,f3; fdiv.s f4,f5,f6; fdiv.d f7,f2,f3", {"div.count=2"}) == "#2 divider_busy #1");
  CHECK(waits_of("div a1,a2,a3; nop; div a4,a2,a3") == "#2 integer_dependency #0");
  CHECK(waits_of("fadd.d f1,f2,f3; fadd.d f5,f2,f3; nop; fcvt.s.d f4,f2") == "#3 write_port #1");
  CHECK(waits_of("fdiv.d f1,f2,f3; fadd.d f4,f2,f3; frflags a0") == "#2 fcsr #0");
  // The quotient comes in the same cycle as the sum, but on a port of its own.
  CHECK(waits_of("fadd.d f1,f2,f3; fdiv.h f5,f2,f3; fcvt.s.d f4,f2",
                 {"div.exact_exit=true", "fpu.write_ports=2", "fma.latency=5", "div.bits_per_cycle=4"}) ==
        "#2 write_port #0");
}

TEST_CASE("a divide that exits early waits for the port of its early result") {
  CHECK(waits_of("fmv.d.x f0,zero; fadd.d f1,f2,f3; nop; fdiv.d f4,f0,f2") == "#3 write_port #1");
}

TEST_CASE("a refill names its branch, a drain the last to finish, and a penalty nobody") {
  CHECK(waits_of("nop; j 1f; 1: nop") == "#2 branch #1");
  CHECK(waits_of("fdiv.d f1,f2,f3; fadd.d f4,f2,f3; rdcycle a0") == "#2 drain #0");
  CHECK(waits_of("li a0,1; fmv.d.x f0,a0; fadd.d f1,f0,f0", {"fpu.subnormal_penalty=3"}) == "#2 subnormal");
  CHECK(waits_of("nop; ld a1,0(a0)", {"cache.size_kib=1"}) == "#1 cache_miss");
}

TEST_CASE("an instruction is fetched when it is next, dispatched after a refill, and committed in order") {
  const std::vector<StageTimes> single{{0, 0, 6}, {1, 1, 6}, {2, 4, 12}, {7, 7, 12}};
  CHECK(record_on_both_engines("fadd.d f1,f2,f3; j 1f; 1: fadd.d f4,f1,f1; nop", {"host.branch_penalty=2"}).times ==
        single);
  const std::vector<StageTimes> dual{{0, 0, 1}, {0, 0, 1}, {1, 1, 2}};
  CHECK(record_on_both_engines("li a0,1; li a1,2; li a2,3", {"host.issue_width=2"}).times == dual);
}

}  // namespace
}  // namespace fpusim::host::test

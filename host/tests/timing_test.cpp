// Cycle counts derived by hand, on both engines. In the default design a multiply-add takes 6 cycles, a conversion 3,
// a misc operation 1, a load 2 and a binary64 divide 28 + 4. A run lasts through the cycle of the FPU's last write.
#include <doctest/doctest.h>

#include "host/engines/engines.hpp"
#include "host/events/occupancy.hpp"
#include "host/tests/harness.hpp"

using namespace fpusim;
using namespace fpusim::host;
using namespace fpusim::host::test;

namespace {

using Stalls = std::map<std::string_view, std::uint64_t>;

// Gives what the SystemC engine did.
Recorder expect(std::string_view list, const std::vector<std::string>& settings, std::uint64_t cycles,
                const Stalls& stalls, std::uint64_t times = 1) {
  const Design design = design_with(settings);
  Recorder recorder;
  for (const auto engine : {run_fast, run_systemc}) {
    INFO(list, engine == run_fast ? " on the fast engine" : " on the SystemC engine");
    recorder = {};
    const std::array<Observer*, 1> observers{&recorder};
    CHECK(engine(design, *open_list(design, list, times), observers) == cycles);
    CHECK(recorder.stalls == stalls);
    CHECK(recorder.accounted_cycles() == cycles);
  }
  return recorder;
}

}  // namespace

TEST_CASE("dependent multiply-adds take their latency each, and independent ones a cycle") {
  for (std::uint64_t latency = 1; latency <= 8; ++latency) {
    const std::vector<std::string> settings{"fma.latency=" + std::to_string(latency)};
    Stalls waits{{"drain", latency}};
    expect("fmadd.d f0, f1, f2, f3", settings, 1000 + latency, waits, 1000);
    if (latency > 1) waits["fp_dependency"] = 999 * (latency - 1);
    expect("fmadd.d f0, f1, f2, f0", settings, 1000 * latency + 1, waits, 1000);
  }
}

TEST_CASE("without bypass a result is read a cycle after it is written") {
  expect("fadd.d f0, f1, f2; fadd.d f3, f0, f0", {"fpu.bypass=false"}, 14, {{"fp_dependency", 6}, {"drain", 6}});
  expect("fld f0, 0(a0); fadd.d f3, f0, f0", {"fpu.bypass=false"}, 10, {{"load_use", 2}, {"drain", 6}});
}

TEST_CASE("a load's user waits for its data") {
  expect("fld f0, 0(a0); fadd.d f1, f0, f0", {}, 9, {{"load_use", 1}, {"drain", 6}});
  expect("ld a1, 0(a0); addi a2, a1, 1", {"host.load_latency=5"}, 6, {{"load_use", 4}});
}

TEST_CASE("the host waits for its multiplier, its divider and the FPU's integer results") {
  expect("mul a1, a2, a3; add a4, a1, a1", {}, 4, {{"integer_dependency", 2}});
  expect("div a1, a2, a3; div a4, a2, a3", {}, 40, {{"integer_dependency", 19}, {"drain", 19}});
  expect("fcvt.l.d a0, f0; addi a1, a0, 1", {}, 4, {{"fp_dependency", 2}});
}

TEST_CASE("an integer register is not confused with the FP register of its number") {
  expect("fadd.d f10, f1, f2; addi x11, x10, 1", {}, 7, {{"drain", 5}});
}

TEST_CASE("a quick write does not overtake a slow one to the same register") {
  expect("fadd.d f0, f1, f2; fsgnj.d f0, f1, f2", {}, 8, {{"write_order", 5}, {"drain", 1}});
  expect("fadd.d f0, f1, f2; fld f0, 0(a0)", {}, 9, {{"write_order", 5}, {"drain", 2}});
  expect("mul a1, a2, a3; li a1, 1", {}, 4, {{"write_order", 2}});
}

TEST_CASE("the flags wait for every result, and the rounding mode for none") {
  expect("fdiv.d f0, f1, f2; frflags a0", {}, 35, {{"fcsr", 32}, {"drain", 1}});
  expect("fadd.d f0, f1, f2; fsrmi 1", {}, 7, {{"drain", 5}});
}

TEST_CASE("a divide holds the divider for its recurrence, unless it has nothing to work out") {
  const auto* two = "fdiv.d f0, f1, f2; fdiv.d f3, f1, f2";
  expect(two, {}, 62, {{"divider_busy", 28}, {"drain", 32}});
  expect(two, {"div.bits_per_cycle=4"}, 34, {{"divider_busy", 14}, {"drain", 18}});
  expect(two, {"div.count=2"}, 34, {{"drain", 32}});
  const auto* of_zero = "fmv.d.x f0, zero; fdiv.d f1, f0, f2";
  expect(of_zero, {}, 6, {{"drain", 4}});
  expect(of_zero, {"div.early_exit=false"}, 34, {{"drain", 32}});
}

TEST_CASE("a divider may be slower than its recurrence") {
  expect("fdiv.d f0, f1, f2; fdiv.d f3, f1, f2", {"div.latency=56"}, 110, {{"divider_busy", 52}, {"drain", 56}});
  expect("fdiv.d f0, f1, f2; fdiv.d f3, f1, f2", {"div.overlap=0"}, 65, {{"divider_busy", 31}, {"drain", 32}});
  expect("fmv.d.x f0, zero; fdiv.d f1, f0, f2", {"div.early_exit_latency=8"}, 10, {{"drain", 8}});
}

TEST_CASE("a late addend shortens a chain through the addend, and no other") {
  const std::vector<std::string> late{"fma.latency=5", "fma.addend_delay=2"};
  expect("fmadd.d f0, f1, f2, f0", late, 99 * 3 + 6, {{"fp_dependency", 99 * 2}, {"drain", 5}}, 100);
  expect("fmadd.d f0, f0, f2, f1", late, 99 * 5 + 6, {{"fp_dependency", 99 * 4}, {"drain", 5}}, 100);
  expect("fld f0, 0(a0); fmadd.d f3, f1, f2, f0", late, 8, {{"load_use", 1}, {"drain", 5}});
}

TEST_CASE("a miss costs its penalty, and a set drops its least recently used line") {
  const std::vector<std::string> cache{"cache.size_kib=1", "cache.ways=2", "cache.miss_penalty=10"};
  // Lines 512 bytes apart share a set.
  expect("sd a1, 0(a0); fsd f0, 512(a0); sd a1, 0(a0); sd a1, 512(a0)", cache, 24, {{"cache_miss", 20}});
  expect("sd a1, 0(a0); sd a1, 512(a0); sd a1, 0(a0); sd a1, 1024(a0); sd a1, 0(a0)", cache, 35, {{"cache_miss", 30}});
  expect("sd a1, 0(a0); sd a1, 512(a0); sd a1, 0(a0); sd a1, 1024(a0); sd a1, 512(a0)", cache, 45,
         {{"cache_miss", 40}});
}

TEST_CASE("a unit takes one instruction in each interval") {
  expect("fadd.d f0, f1, f2; fadd.d f3, f1, f2", {"fma.interval=4"}, 11, {{"unit_busy", 3}, {"drain", 6}});
}

TEST_CASE("two results that would meet at one write port are a cycle apart") {
  const auto* list = "fadd.d f0, f1, f2; nop; nop; fcvt.d.l f3, a0";
  expect(list, {}, 8, {{"write_port", 1}, {"drain", 3}});
  expect(list, {"fpu.write_ports=2"}, 7, {{"drain", 3}});
}

TEST_CASE("a taken branch costs its penalty") {
  expect("j 1f; 1: nop", {"host.branch_penalty=3"}, 5, {{"branch", 3}});
}

TEST_CASE("a subnormal operand costs its penalty") {
  expect("li a0, 1; fmv.d.x f0, a0; fadd.d f1, f0, f0", {"fpu.subnormal_penalty=10"}, 19,
         {{"subnormal", 10}, {"drain", 6}});
}

TEST_CASE("a read of the cycle count waits for everything, and gives the cycle of its issue") {
  CHECK(expect("fadd.d f0, f1, f2; rdcycle a0", {}, 8, {{"drain", 6}}).records.back().result == 7);
}

TEST_CASE("with dual issue, independent instructions share a cycle if their units and ports allow") {
  const auto* list = "fadd.d f0, f1, f2; fadd.d f3, f1, f2";
  expect(list, {"host.issue_width=2"}, 8, {{"drain", 6}});
  expect(list, {"host.issue_width=2", "fma.count=2", "fpu.write_ports=2"}, 7, {{"drain", 6}});
  expect("li a0, 1; li a1, 2; addi a2, a1, 1; addi a3, a2, 1", {"host.issue_width=2"}, 3, {});
}

TEST_CASE("at latency 6 each stage has a cycle, and at latency 2 they share") {
  const isa::Instruction multiply_add = isa::decode(0x6ac58543, {});
  const auto steps = [&](std::uint16_t latency) {
    std::string text;
    for (const Steps& cycle : occupancy(design_with({"fma.latency=" + std::to_string(latency)}), multiply_add,
                                        {0, latency, 1, Unit::fma, 0})) {
      text += step_names[static_cast<int>(cycle.first)];
      text += cycle.last == cycle.first ? " " : "-" + std::string{step_names[static_cast<int>(cycle.last)]} + " ";
    }
    return text;
  };
  CHECK(steps(6) == "unpack align multiply_add normalize round flag ");
  CHECK(steps(2) == "unpack-multiply_add normalize-flag ");
}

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

// f1 and f2 hold these integers after four cycles, in a design whose conversions take one.
std::string after_setting(std::uint64_t f1, std::uint64_t f2, std::string_view list) {
  return fmt::format("lui a0, {}; lui a1, {}; fcvt.d.l f1, a0; fcvt.d.l f2, a1; {}", f1, f2, list);
}

// A divide takes 14 cycles of recurrence, 3 idle ones and 4 more. One that stops has 1 + ⌈digits / 4⌉ of the first.
std::vector<std::string> stopping_and(std::vector<std::string> settings = {}) {
  settings.insert(settings.begin(),
                  {"div.exact_exit=true", "fpu.write_ports=2", "div.bits_per_cycle=4", "div.latency.f64=21",
                   "div.overlap=2", "div.early_exit_latency=8", "convert.latency=1"});
  return settings;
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

TEST_CASE("a square root may be slower or faster than a divide") {
  const auto* both = "fsqrt.d f0, f1; fdiv.d f3, f1, f2";
  expect(both, {"div.sqrt_latency=40"}, 70, {{"divider_busy", 36}, {"drain", 32}});
  expect(both, {"div.latency=50", "div.sqrt_latency.f64=33"}, 81, {{"divider_busy", 29}, {"drain", 50}});
  expect(both, {"div.latency=50", "div.sqrt_latency.f32=33"}, 98, {{"divider_busy", 46}, {"drain", 50}});
}

TEST_CASE("a divide or a square root stops a cycle after its last digit") {
  const auto takes = [](std::uint64_t a, std::uint64_t b, const char* operation, std::uint64_t latency) {
    expect(after_setting(a, b, operation), stopping_and(), 5 + latency, {{"drain", latency}});
  };
  takes(3, 1, "fdiv.d f3, f1, f2", 9);
  takes(15, 1, "fdiv.d f3, f1, f2", 9);
  takes(17, 1, "fdiv.d f3, f1, f2", 10);
  takes(45, 3, "fdiv.d f3, f1, f2", 10);  // 15 again, but after a leading zero: the divisor has the greater significand
  takes(0x7ffff, 1, "fdiv.d f3, f1, f2", 13);
  takes(1, 3, "fdiv.d f3, f1, f2", 21);
  takes(0, 3, "fdiv.d f3, f1, f2", 8);
  takes(4, 0, "fsqrt.d f3, f1", 9);
  takes(289, 0, "fsqrt.d f3, f1", 10);
  takes(2, 0, "fsqrt.d f3, f1", 21);
  takes(17, 0, "fsqrt.d f3, f1", 21);
  expect(after_setting(0, 3, "fdiv.d f3, f1, f2"), stopping_and({"div.early_exit=false"}), 26, {{"drain", 21}});
}

TEST_CASE("a divide that stops frees its divider, its result and the flags sooner") {
  const auto after_divide = [](const char* next) { return after_setting(3, 1, "fdiv.d f3, f1, f2; ") + next; };
  expect(after_divide("fdiv.d f4, f1, f2"), stopping_and(), 21, {{"divider_busy", 6}, {"drain", 9}});
  expect(after_divide("fneg.d f4, f3"), stopping_and(), 15, {{"fp_dependency", 8}, {"drain", 1}});
  expect(after_divide("frflags a0"), stopping_and(), 16, {{"fcsr", 9}, {"drain", 1}});
}

TEST_CASE("nothing counts on the time of a divide that may stop") {
  const auto after_divide = [](const char* next) { return after_setting(3, 1, "fdiv.d f3, f1, f2; ") + next; };
  // The quotient is written in cycle 13: on its own port beside a sum, before a write to f3, and not as a late addend.
  expect(after_divide("fadd.d f4, f1, f2"), stopping_and({"fma.latency=8"}), 14, {{"drain", 8}});
  expect(after_divide("fadd.d f3, f1, f2"), stopping_and(), 20, {{"write_order", 8}, {"drain", 6}});
  expect(after_divide("fmadd.d f4, f1, f2, f3"), stopping_and({"fma.addend_delay=2"}), 20,
         {{"fp_dependency", 8}, {"drain", 6}});
  // The sum is written in cycle 10, and no divide is shorter than 4 cycles.
  expect(after_setting(3, 1, "fadd.d f3, f1, f2; fdiv.d f3, f1, f2"), stopping_and(), 17,
         {{"write_order", 2}, {"drain", 9}});
}

TEST_CASE("minimum and maximum, and results for integer registers, may have units of their own") {
  const auto takes = [](const char* list, Unit unit, std::uint64_t latency) {
    const Recorder recorder = expect(list, {"minmax.count=1", "minmax.latency=4", "to_int.count=1", "to_int.latency=5"},
                                     1 + latency, {{"drain", latency}});
    CHECK_MESSAGE(recorder.issues.front().unit == unit, list);
  };
  for (const char* list : {"fmin.d f0, f1, f2", "fmax.s f0, f1, f2", "fminm.h f0, f1, f2", "fmaxm.d f0, f1, f2"}) {
    takes(list, Unit::minmax, 4);
  }
  for (const char* list : {"fcvt.w.d a0, f1", "fcvtmod.w.d a0, f1, rtz", "flt.s a0, f1, f2", "fclass.d a0, f1",
                           "fmv.x.w a0, f1", "frflags a0"}) {
    takes(list, Unit::to_int, 5);
  }
  for (const char* list : {"fneg.d f0, f1", "fmv.d.x f0, a0"}) takes(list, Unit::misc, 1);
  for (const char* list : {"fround.d f0, f1", "fcvt.d.l f0, a0"}) takes(list, Unit::convert, 3);
}

TEST_CASE("a late addend may be kept to chains of multiply-adds") {
  const std::vector<std::string> chained{"fma.latency=5", "fma.addend_delay=2", "fma.addend_chain_only=true"};
  expect("fnmsub.d f0, f1, f2, f0", chained, 99 * 3 + 6, {{"fp_dependency", 99 * 2}, {"drain", 5}}, 100);
  for (const std::string producer : {"fadd.d f0, f1, f2", "fmul.d f0, f1, f2"}) {
    const std::string list = producer + "; fmadd.d f3, f1, f2, f0";
    expect(list, chained, 11, {{"fp_dependency", 4}, {"drain", 5}});
    expect(list, {"fma.latency=5", "fma.addend_delay=2"}, 9, {{"fp_dependency", 2}, {"drain", 5}});
  }
  // It is the last writer that counts.
  expect("fmadd.d f0, f1, f2, f3; fadd.d f0, f1, f2; fmadd.d f3, f1, f2, f0", chained, 12,
         {{"fp_dependency", 4}, {"drain", 5}});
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

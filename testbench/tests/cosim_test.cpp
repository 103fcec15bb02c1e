#include "testbench/cosim/cosim.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>
#include <sstream>

#include "cmake/test_needs.hpp"
#include "host/events/mismatch.hpp"
#include "host/tests/harness.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "support/text.hpp"
#include "testbench/random/random_program.hpp"

using namespace fpusim;
using namespace fpusim::host;
using namespace fpusim::host::test;
using testbench::cosimulate;

namespace {

void check_random(const std::vector<std::string>& settings, std::uint64_t instructions) {
  const Design design = design_with(settings);
  Recorder recorder;
  testbench::CosimOptions options;
  options.seed = 7;
  options.stress = true;
  options.late_loads_from = testbench::usual_first_late_load(instructions);
  const auto counts = cosimulate(design, *testbench::random_program(design.architecture, instructions, 7),
                                 std::array<Observer*, 1>{&recorder}, options);
  CHECK(counts.results > instructions / 3);
  CHECK(counts.stage_outputs > counts.results);
  CHECK(recorder.stalls.at("back_pressure") > 0);
  CHECK(recorder.accounted_cycles() == counts.cycles);
}

struct Fault {
  std::string stage;
  std::string before;  // the statement in which it is planted
  std::string tag;     // where that stage finds its instruction's rd
  std::string field;
};

const std::array<Fault, 6> faults{{
    {"unpack", "out_o.subtract = signs_differ", "in_i.tag", "subtract"},
    {"align", "out_o.sticky = |dropped", "in_i.carried.tag", "sticky"},
    {"multiply_add", "out_o.sign = compressed.product_sign ^ negative", "compressed.carried.tag", "sign"},
    {"normalize", "out_o.sign = value.sign", "value.carried.tag", "sign"},
    {"round", "out_o.inexact = inexact", "in_i.carried.tag", "inexact"},
    {"flag", "out_o.flags.inexact = in_i.inexact", "in_i.carried.tag", "inexact"},
}};

// All six in one copy, so that one build serves: fault number n flips a bit only on its way to register fn.
void write_faulty_rtl(const TemporaryFolder& folder) {
  for (rtl::SourceFile& file : rtl::fpu_sources()) {
    for (std::size_t n = 0; n < faults.size(); ++n) {
      if (file.name != "fpu_" + faults[n].stage + ".sv") continue;
      const std::size_t at = file.contents.find(faults[n].before + ";");
      REQUIRE(at != std::string::npos);
      file.contents.insert(at + faults[n].before.size(), fmt::format(" ^ ({}.rd == {})", faults[n].tag, 32 + n));
    }
    folder.write(file.name, file.contents);
  }
}

}  // namespace

TEST_CASE("model and RTL agree on the default design") {
  check_random({}, 300'000);
}

TEST_CASE("model and RTL agree on a wide design with binary16 and binary128") {
  check_random({"fpu.extensions=[\"f\",\"d\",\"q\",\"zfh\",\"zfa\"]", "host.issue_width=2", "fpu.write_ports=2",
                "fma.latency={f16=2,f32=10,f64=7,f128=8}", "convert.latency=5", "misc.count=3", "misc.latency=3",
                "misc.interval=3", "div.bits_per_cycle=3", "fpu.subnormal_penalty=2"},
               100'000);
}

TEST_CASE("model and RTL agree on a small RV32 design that flushes subnormals") {
  check_random({"fpu.extensions=[\"f\",\"zfhmin\"]", "host.xlen=32", "fpu.bypass=false", "fma.latency=3",
                "fma.interval=2", "add.count=1", "add.latency=1", "convert.latency=1", "div.bits_per_cycle=1",
                "div.early_exit=false", "div.exact_exit=true", "fpu.write_ports=2", "fpu.flush_subnormals=true"},
               100'000);
}

TEST_CASE("model and RTL agree with a late addend, a separate adder and multiplier, a slow divider and a cache") {
  check_random(
      {"fpu.extensions=f,d", "host.issue_width=2", "fpu.write_ports=3", "fma.latency={f32=4,f64=8}",
       "fma.addend_delay=3", "add.count=1", "add.latency={f32=2,f64=7}", "mul.count=1", "div.bits_per_cycle=4",
       "div.latency={f32=14,f64=21}", "div.sqrt_latency.f64=19", "div.early_exit_latency=8", "cache.size_kib=1"},
      100'000);
}

TEST_CASE("model and RTL agree with dividers that stop, chained addends, and units for minima and integers") {
  check_random({"fpu.extensions=f,zfh", "host.issue_width=2", "fpu.write_ports=3", "fpu.issue_ports=4", "div.count=2",
                "div.exact_exit=true", "div.sqrt_latency={f16=12,f32=19}", "fma.addend_delay=3",
                "fma.addend_chain_only=true", "minmax.count=1", "to_int.count=1"},
               100'000);
}

TEST_CASE("a fault in each RTL stage is caught, and the stage, the field and the instruction are named") {
  const TemporaryFolder folder;
  write_faulty_rtl(folder);
  const Design design = design_with({"fpu.extensions=[\"f\"]"});
  testbench::CosimOptions options;
  options.rtl.copy = folder.path();
  for (std::size_t n = 0; n < faults.size(); ++n) {
    CAPTURE(faults[n].stage);
    const auto list = fmt::format("fadd.s f9, f10, f11; fmadd.s f{}, f10, f11, f12; fadd.s f8, f10, f11", n);
    try {
      cosimulate(design, *open_list(design, list), {}, options);
      FAIL("the fault was missed");
    } catch (const Mismatch& mismatch) {
      CHECK(mismatch.stage == faults[n].stage);
      CHECK(mismatch.field == faults[n].field);
      CHECK(mismatch.instruction_number == 1);
      CHECK(mismatch.cycle == std::min<std::size_t>(n + 3, 7));
    }
  }
}

TEST_CASE("the waveform has each stage's fields for both model and RTL") {
  const TemporaryFolder folder;
  testbench::CosimOptions options;
  options.vcd = folder.path() / "run.vcd";
  cosimulate({}, *open_list({}, "li a0, 0x5a5; fcvt.d.l f0, a0; fadd.d f1, f0, f0"), {}, options);
  const std::string vcd = read_text(options.vcd);
  const std::string sum = fmt::format("b{:b} ", 0x40a6940000000000);
  for (const std::string& part : {std::string{"$scope module rtl $end"}, std::string{"$scope module align $end"},
                                  std::string{" frame_exponent $end"}, sum + "m", sum + "r"}) {
    CHECK_MESSAGE(vcd.find(part) != std::string::npos, part);
  }
}

TEST_CASE("every known fault's instruction gives the right answer" * needs_variable("FPUSIM_TEST_DATA")) {
  std::istringstream table{
      read_text(std::filesystem::path{std::getenv("FPUSIM_TEST_DATA")} / "vectors/known-faults.tsv")};
  std::string list;
  std::vector<std::pair<std::uint64_t, unsigned>> answers;
  std::string line;
  for (std::getline(table, line); std::getline(table, line);) {
    std::array<std::string, 10> column;
    std::istringstream row{line};
    for (std::string& cell : column) row >> cell;
    for (int i = 1; i <= 3; ++i) list += fmt::format("li x1{0}, 0x{1}; fmv.d.x f1{0}, x1{0}\n", i, column[3 + i]);
    list += fmt::format(".insn 4, 0x{}; fence\n", column[0]);
    answers.emplace_back(std::stoull(column[8], nullptr, 16), std::stoul(column[9], nullptr, 16));
  }
  Recorder recorder;
  cosimulate({}, *open_list({}, list), std::array<Observer*, 1>{&recorder}, {});

  constexpr std::uint32_t fence = 0x0ff0000f;
  // Model and RTL have matched the records. The one before each fence must match the table.
  std::vector<std::pair<std::uint64_t, unsigned>> results;
  for (std::size_t i = 1; i < recorder.records.size(); ++i) {
    const isa::Record& before = recorder.records[i - 1];
    if (recorder.records[i].instruction.word == fence) {
      results.emplace_back(static_cast<std::uint64_t>(before.result), before.flags);
    }
  }
  CHECK(answers.size() >= 44);
  CHECK(results == answers);
}

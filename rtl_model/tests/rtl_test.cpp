#include <doctest/doctest.h>
#include <fmt/core.h>

#include "pipeline/design/package.hpp"
#include "rtl_model/fpu/calculator.hpp"
#include "rtl_model/fpu/rtl_fpu.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "rtl_model/fpu/synthesis_view.hpp"
#include "rtl_model/netlist/gates.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"

using namespace fpusim;
using namespace fpusim::rtl;

TEST_CASE("the RTL's assertions are live") {
  RtlFpu fpu{FpuBuild{{}, {}}.power_on(1)};
  fpu.reset_n.set(1);
  fpu.load.write(0, {.valid = true, .format = static_cast<std::uint8_t>(isa::FpFormat::f128)});
  fpu.settle();
  CHECK_THROWS_WITH_AS(fpu.clock_edge(), doctest::Contains("a load of no known format"), RtlStopped);
}

TEST_CASE("the generated RTL is what the tables give; if not, run scripts/generate-rtl") {
  const std::vector<SourceFile> files = fpu_sources();
  const auto contents = [&](const char* name) { return std::ranges::find(files, name, &SourceFile::name)->contents; };
  CHECK(contents(pipeline::package_file_name) == pipeline::package_text());
  CHECK(contents(pipeline::parameters_file_name) == pipeline::parameters_text({}));
}

TEST_CASE("every file, and so every module, has a name that will not collide in a chip") {
  for (const SourceFile& file : fpu_sources()) {
    const std::string& name = file.name;
    const std::string& text = file.contents;
    CHECK_MESSAGE((name == "fpu.sv" || name.starts_with("fpu_")), name);
    const std::size_t macro = text.find("`define ");
    CHECK_MESSAGE((macro == std::string::npos || text.compare(macro, 12, "`define FPU_") == 0), name);
  }
}

TEST_CASE("the calculator gives each question its own answer, though they finish out of order") {
  constexpr isa::Value one = 0x3ff0000000000000;
  constexpr isa::Value three = 0x4008000000000000;
  const std::array<Calculator::Question, 2> questions{{
      {0x1ac58553, {one, three, 0}},  // fdiv.d fa0, fa1, fa2, rne
      {0x02c584d3, {one, three, 0}},  // fadd.d fs1, fa1, fa2, rne
  }};
  const std::vector<pipeline::Outcome> expected{{0x3fd5555555555555, 1}, {0x4010000000000000, 0}};
  CHECK(Calculator{{}}.run(questions) == expected);
}

TEST_CASE("a copy is what its file list names") {
  const TemporaryFolder folder;
  write_standalone({}, folder.path());
  CHECK(!differs_for_synthesis(read_fpu_sources(folder.path())));

  const TemporaryFolder elsewhere;
  create_directory(folder.path() / "mine");
  folder.write("mine/round.sv", "`ifdef SYNTHESIS\n`endif\n");
  folder.write(
      "fpu.f",
      "+incdir+.+mine +define+A=1 /* our\nchip */ -y . +libext+.sv\nfpu.sv ./mine/round.sv  // in place of ours\n" +
          elsewhere.write("ram.v", "").string());
  const std::vector<SourceFile> files = read_fpu_sources(folder.path());
  CHECK(std::ranges::count(files, "mine/round.sv", &SourceFile::name) == 1);
  CHECK(files.back().name.ends_with("/ram.v"));
  CHECK(differs_for_synthesis(files));

  for (const char* outside : {"fpu.sv\n../round.sv\n", "fpu.sv\nabsent.sv\n", "fpu.sv\n-f other.f\n"}) {
    folder.write("fpu.f", outside);
    CHECK_THROWS_WITH_AS(read_fpu_sources(folder.path()), doctest::Contains("fpu.f:2: "), InputError);
  }
}

TEST_CASE("synthesis reads nothing between translate_off and translate_on, and all else on their lines") {
  const auto read = [](const char* text) { return without_untranslated({{"a.sv", text}}).front().contents; };
  CHECK(read("a /* synthesis translate_off */ b /* synthesis translate_on */ c") ==
        "a /* synthesis translate_off */   /* synthesis translate_on */ c");
  CHECK(read("a // pragma translate_off\nb\nb /*pragma translate_on*/ c") ==
        "a // pragma translate_off\n \n  /*pragma translate_on*/ c");
  CHECK(read("a // synopsys translate_off\nb") == "a // synopsys translate_off\n ");
}

TEST_CASE("each copy of a netlist has inputs, a clock and a state at power-on of its own") {
  // A flip-flop that toggles while both bits of `a` are set.
  const TemporaryFolder folder;
  const auto path = folder.write("toggle.aag",
                                 "aag 8 3 1 1 4\n2\n4\n6\n8 17\n8\n10 4 6\n12 8 11\n14 9 10\n16 13 15\n"
                                 "i0 clk\ni1 a[0]\ni2 a[1]\no0 q\n");
  int ones = 0;
  int number = 0;
  for (auto& copy : power_on_gates(path, "clk", 1)) {
    Verilated model{std::move(copy)};
    model.eval();
    const bool first = model.pin("q").get() != 0;
    ones += first;
    model.pin("a").set(++number % 4);
    for (const int level : {1, 0}) {
      model.pin("clk").set(level);
      model.eval();
    }
    CHECK((model.pin("q").get() != 0) == (first != (number % 4 == 3)));
  }
  CHECK((ones > 16 && ones < 48));
  folder.write("toggle.aag", "aag 2 1 0 0 1\n2\n4 2 6\n");
  CHECK_THROWS_WITH_AS(power_on_gates(path, "clk", 1), doctest::Contains("toggle.aag:3"), InputError);
}

TEST_CASE("RTL that does not build is refused with Verilator's own words") {
  const VerilatorJob job{
      .top = "broken", .arguments = {"broken.v"}, .files = {{"broken.v", "module broken;\nwire;\n"}}};
  CHECK_THROWS_WITH_AS(Verilated{job}, doctest::Contains("broken.v:2"), InputError);
}

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "rtl_model/calculator.hpp"
#include "rtl_model/rtl_fpu.hpp"
#include "support/error.hpp"

using namespace fpusim;
using namespace fpusim::rtl;

TEST_CASE("the RTL's assertions are live") {
  RtlFpu fpu{{}};
  fpu.settle();
  fpu.clock_edge();
  fpu.reset_n.set(1);
  fpu.load.write(0, {.valid = true, .format = static_cast<std::uint8_t>(isa::FpFormat::f128)});
  fpu.settle();
  CHECK_THROWS_WITH_AS(fpu.clock_edge(), doctest::Contains("a load of no known format"), RtlStopped);
}

TEST_CASE("the RTL's default parameters are the default design, and every parameter is set") {
  std::string top;
  for (const SourceFile& file : fpu_sources()) top += file.name == "fpu.sv" ? file.contents : "";
  std::size_t declared = 0;
  for (std::size_t at = 0; (at = top.find("    parameter ", at + 1)) != std::string::npos;) ++declared;
  const std::vector<Parameter> parameters = parameters_of({});
  CHECK(parameters.size() == declared);
  for (const Parameter& parameter : parameters) {
    const std::string plain = parameter.value.substr(parameter.value.starts_with("1'b") ? 3 : 0);
    CHECK_MESSAGE(top.find(fmt::format(" {} = {},", parameter.name, plain)) != std::string::npos, parameter.name);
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

TEST_CASE("RTL that does not build is refused with Verilator's own words") {
  const VerilatorJob job{
      .top = "broken", .arguments = {"broken.v"}, .files = {{"broken.v", "module broken;\nwire;\n"}}};
  CHECK_THROWS_WITH_AS(Verilated{job}, doctest::Contains("broken.v:2"), InputError);
}

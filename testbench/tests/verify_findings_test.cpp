// Judging results, and naming and shrinking what is wrong.
#include "testbench/tests/verify_setup.hpp"
#include "testbench/verify/exact.hpp"

namespace fpusim::testbench::verify {

TEST_CASE("a departure is a finding that says how to declare it, and passes once declared") {
  const auto check = [](const MockDesign& design, const std::string& key) {
    const Results results = Setup{design}.run({{.count = 4000}});
    CHECK_MESSAGE(std::ranges::any_of(results.findings, [&](const Finding& f) { return contains(f.advice, key); }),
                  to_text(results));
    passes({design, handshakes + "[departures]\n" + key + "\n"});
    passes({design, handshakes, "", key});
  };
  check({.environment = {.flush_to_zero = true}}, "flush_to_zero = true");
  check({.environment = {.denormals_are_zero = true}}, "denormals_are_zero = true");
  check({.environment = {.tininess = ieee754::Tininess::before_rounding}}, "tininess = \"before\"");
  check({.environment = {.profile = ieee754::Profile::x86}}, "any_nan = true");
  check({.units = {{"f32_to_i32", 1}}, .environment = {.profile = ieee754::Profile::x86}},
        "any_invalid_integer = true");
  check(tampered("f32_add", [](auto, auto, Result& r) { r.value = r.value == AnyBits(0x80000000) ? 0 : r.value; }),
        "any_zero_sign = true");
}

TEST_CASE("a profile, ignored flags, quiet conversions and sign extension pass only when declared") {
  const auto check = [](const MockDesign& design, const std::string& key) {
    CHECK(!Setup{design}.run().passed());
    passes({design, handshakes, "", key});
  };
  check({.environment = {.profile = ieee754::Profile::arm}}, "profile = 'arm'");
  check({.environment = {.profile = ieee754::Profile::x86, .default_nan = true}},
        "profile = 'x86'\ndefault_nan = true");
  check(tampered("f32_mul", [](auto, auto, Result& r) { r.flags &= ~flag::underflow; }),
        "ignore_flags = ['underflow']");
  check(tampered("f32_to_i32", [](auto, auto, Result& r) { r.flags &= ~flag::inexact; }), "exact = false");

  const auto extends = [](auto, auto, Result& r) {
    r.value = r.value > mask_of(31) ? r.value | ~mask_of(32) : r.value;
  };
  passes({tampered("f32_to_ui32", extends), handshakes, "sign_extension = true"});
  finds({{.units = {{"f32_to_ui32", 1}}}, handshakes, "sign_extension = true"},
        "f32_to_ui32: the result is not sign-extended");
}

TEST_CASE("a tolerance holds the error against the exact result, and the largest is reported") {
  const auto truncates = [](const ieee754::Operands& operands, Rounding, Result& result) {
    if ((result.flags & flag::overflow) != 0) return;
    result = ieee754::Operation::parse("f32_div")->evaluate(operands, {.rounding = Rounding::toward_zero});
  };
  const double error = passes({tampered("f32_div", truncates), handshakes, "", "ulps = 1"}).operations[0].max_ulp_error;
  CHECK(error > 0.999);
  CHECK(error < 1);
  CHECK(!Setup{tampered("f32_div", truncates), handshakes, "", "ulps = 0.9"}.run().passed());
  CHECK(passes({{}, handshakes, "", "ulps = 0.5\nmodes = ['rne']"}).operations[0].max_ulp_error == 0.5);

  const auto exact = ExactResult::of(*ieee754::Operation::parse("f32_div"));
  REQUIRE(exact);
  CHECK(exact->ulps({0x3f800000, 0x40400000}, {}, 0x3eaaaaab) == doctest::Approx(1.0 / 3));
  CHECK(exact->ulps({0xbf800000, 0x40400000}, {}, 0xbeaaaaaa) == doctest::Approx(-2.0 / 3));
  CHECK(exact->ulps({1, 0x40800000}, {}, 1) == 0.75);
}

TEST_CASE("decimal and clause 9 operations pass when right, and a wrong last bit is found and replayed") {
  for (const char* name :
       {"d32_mulAdd", "d64_quantize", "d128_div", "d64_to_i32", "d64_to_f64", "f32_to_d32", "d64_lt", "d64_class",
        "f32_exp", "f64_pow", "f32_sin", "bf16_rootn", "f128_hypot", "f32_getPayload"}) {
    INFO(std::string(name));
    CHECK(Setup{{.units = {{name, 1}}}}.run({{.count = 300}}).passed());
    const auto flips = [](auto, auto, Result& r) { r.value = r.value ^ AnyBits(1); };
    CHECK(Setup{tampered(name, flips)}.run({{.count = 30}}).mismatches() == 30);
  }
  const auto quantum = [](auto, auto, Result& r) { r.value = r.value == AnyBits(0x32800000) ? 0x32000000 : r.value; };
  const Results results = Setup{tampered("d32_add", quantum)}.run({{.count = 20'000}});
  REQUIRE(results.findings.size() == 1);
  CHECK(results.findings[0].kind == "the right number with another quantum or encoding");
}

TEST_CASE("a datapath fault is named, and shrunk to one plain operation") {
  SUBCASE("underflow") {
    const auto forgets = [](auto, auto, Result& r) {
      if ((r.value & mask_of(31)) == AnyBits(0x00800000)) r.flags &= ~flag::underflow;
    };
    const Finding finding = finds({tampered("f32_mul", forgets)},
                                  "f32_mul: underflow missing when the result rounds up to the smallest normal");
    CHECK(length_of(finding) == 1);
    CHECK(finding.example.expected.bits.substr(1) == "0800000");
    CHECK(finding.example.expected.flags == Titles{"underflow", "inexact"});
    CHECK(finding.example.got.flags == Titles{"inexact"});
  }
  SUBCASE("ties") {
    const auto away = [](const ieee754::Operands& operands, Rounding mode, Result& result) {
      if (mode == Rounding::nearest_even) {
        result = ieee754::Operation::parse("i32_to_f32")->evaluate(operands, {.rounding = Rounding::nearest_away});
      }
    };
    const Finding finding = finds({tampered("i32_to_f32", away)}, "i32_to_f32: an exact tie is rounded the wrong way");
    CHECK(finding.modes == std::set<std::string>{"rne"});
  }
  SUBCASE("the plainest operands") {
    const auto signless = [](auto, auto, Result& r) {
      r.value = r.value == AnyBits(0xff800000) && r.flags == 0 ? 0x7f800000 : r.value;
    };
    const Finding finding =
        finds({tampered("f32_to_f32", signless)}, "f32_to_f32: wrong sign with an infinite operand");
    CHECK(finding.example.steps == "f32_to_f32 rne ff800000");
  }
  SUBCASE("NaN boxes") {
    finds({{.boxes = true, .fault = Fault::leaves_result_unboxed}, handshakes, "nan_boxing = true"},
          "f32_mul: the result is not NaN-boxed");
    const MockDesign careless{.boxes = true, .fault = Fault::ignores_boxes};
    finds({careless, handshakes, "nan_boxing = true"}, "f32_mul: wrong result for an operand that is not NaN-boxed");
    passes({careless, handshakes, "nan_boxing = true", "unchecked_boxes = true"});
  }
  SUBCASE("latency") {
    finds({{}, handshakes, "", "latency = 2"}, "f32_mul: the result comes later than the declared latency");
  }
}

TEST_CASE("a control fault is named by what it depends on, and shrunk to the shortest sequence") {
  const auto check = [](const Setup& setup, const std::string& title, std::size_t length) {
    const Finding finding = finds(setup, title);
    CHECK_MESSAGE(length_of(finding) == length, finding.example.steps);
  };
  check({{.fault = Fault::late_mode}, valid_only + always_ready},
        "wrong only when the next operation has another rounding mode", 2);
  check({{.units = {{"f32_add", 3}, {"f32_sub", 3}}, .fault = Fault::late_opcode}, valid_only + always_ready},
        "wrong only when the next operation is of another kind", 2);
  check({{.fault = Fault::late_operand}, valid_only + always_ready},
        "wrong only when the operands change after the unit has taken them", 2);
  passes({{.fault = Fault::late_operand}, handshakes + "[timing]\nhold_inputs = true\n"});
  check({{.fault = Fault::reads_unused_operand}}, "wrong only with junk on operand pins that are not in use", 1);
  check({{.operands_apart = true, .fault = Fault::rereads_first_operand}, apart},
        "wrong only with junk on operand pins that are not in use", 1);
  const Results dropped = Setup{{.fault = Fault::drops_when_stalled}}.run();
  REQUIRE(!dropped.findings.empty());
  CHECK(dropped.findings[0].title() == "a result is lost only when the unit is stalled");
  CHECK(length_of(dropped.findings[0]) == 1);
  check({{.fault = Fault::repeats_when_stalled}},
        "a result is duplicated, or comes unasked only when the unit is stalled", 1);
  check({{.fault = Fault::hangs_after_zero}, handshakes}, "a hang: the unit never becomes ready", 2);
  check({{.capacity = 1}, valid_only + always_ready}, "a result is lost", 2);

  const Finding stop = finds({{.fault = Fault::stops_on_zero}}, "the RTL stops the simulation");
  CHECK(contains(stop.example.transcript.back(), "unit.v:7: b is zero"));
  const Results flushed = Setup{{.fault = Fault::flush_leaves_a_job}, tagged}.run();
  REQUIRE(!flushed.findings.empty());
  for (const Finding& finding : flushed.findings) CHECK(finding.kind.ends_with("only after a flush"));
  const Results sticky = Setup{{.fault = Fault::flags_accumulate}, valid_only + always_ready}.run({{.count = 100}});
  CHECK(std::ranges::count(sticky.findings, "wrong only after certain earlier operations", &Finding::kind) == 1);
}

}  // namespace fpusim::testbench::verify

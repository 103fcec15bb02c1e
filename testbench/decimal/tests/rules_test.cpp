// What Intel's library does not cover: DPD arithmetic, our text, payloads, and the minimum and maximum of 2019.
#include <doctest/doctest.h>

#include "ieee754/decimal/decimal.hpp"
#include "testbench/stimulus/decimals.hpp"

namespace fpusim::ieee754::decimal {
namespace {

Uint128 read(std::string_view text, const Format& format = decimal32) {
  const auto result = from_text(format, text, {});
  if (!result) throw std::invalid_argument(std::string(text));
  return result->value;
}

Operation named(const std::string& name) {
  const std::optional<Operation> operation = Operation::parse(name);
  if (!operation) throw std::invalid_argument(name);
  return *operation;
}

// The result's text, then its flags if it has any.
std::string run(const std::string& function, std::string_view a, std::string_view b = "0",
                const Environment& env = {}) {
  const auto [bits, flags] = named("d32_" + function).evaluate({read(a), read(b)}, env);
  return to_text(decimal32, static_cast<Uint128>(bits)) + (flags != 0 ? " flags " + std::to_string(flags) : "");
}

TEST_CASE("an exact result has the preferred exponent, or the nearest that holds it") {
  CHECK(run("add", "1.20", "1.3") == "2.50");
  CHECK(run("mul", "1.20", "3") == "3.60");
  CHECK(run("div", "2.400", "2") == "1.200");
  CHECK(run("div", "1", "4") == "0.25");
  CHECK(run("sqrt", "1.00") == "1.0");
  CHECK(run("mul", "1e90", "1e3") == "1.000e+93");
  CHECK(run("quantize", "2.175", "0.01") == "2.18 flags 1");
  CHECK(run("quantize", "12345678e-1", "0.01") == "nan flags 16");
}

TEST_CASE("the cases that Intel's library gets wrong are right") {
  const Environment down{.rounding = Rounding::down};
  CHECK(multiply_add(decimal32, read("5.000e-7"), read("1.00000e-94"), read("-5e-101"), down) ==
        Result<Uint128>{read("-0e-101")});
  const Uint128 nines = read("9.999999999999999999999e+35", decimal128);
  CHECK(scale_b(decimal128, nines, 6109, {}) == Result<Uint128>{read("9.999999999999999999999e+6144", decimal128)});
  CHECK(run("quantum", "-9.765625e-95") == "1e-101");
}

TEST_CASE("every operation gives in DPD what it gives in BID") {
  int checked = 0;
  for (const std::string& name : Operation::known_names()) {
    const std::size_t marker = name.find("_dpd");
    if (marker == std::string::npos || name.ends_with("Canonical") || name.ends_with("reencode")) continue;
    const Operation dpd = named(name);
    const Operation bid = named(std::string(name).erase(marker, 4));
    const auto decoded = [](const Type& from, const Type& to, const AnyBits& bits) -> AnyBits {
      return from == to ? bits : reencode(from.decimal_format, static_cast<Uint128>(bits));
    };
    Random random(checked);
    bool same = true;
    for (int i = 0; i < 100; ++i, ++checked) {
      const Operands operands = testbench::decimal_operands(dpd, random);
      Operands converted;
      for (std::size_t k = 0; k < dpd.operand_types().size(); ++k) {
        converted[k] = decoded(dpd.operand_types()[k], bid.operand_types()[k], operands[k]);
      }
      const Environment env{.rounding = static_cast<Rounding>(i % 6)};
      const auto [bits, flags] = dpd.evaluate(operands, env, true);
      same &= Result<AnyBits>{decoded(dpd.result_type(), bid.result_type(), bits), flags} ==
              bid.evaluate(converted, env, true);
    }
    CHECK_MESSAGE(same, name);
  }
  CHECK(checked > 10'000);
}

TEST_CASE("text reads back as the same encoding") {
  for (const Format& format : formats) {
    const Operation copy = named(name_of(format) + "_copy");
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
      const auto bits = static_cast<Uint128>(testbench::decimal_operands(copy, random)[0]);
      CHECK(from_text(format, to_text(format, bits), {}) == Result<Uint128>{encode(format, unpack(format, bits))});
    }
  }
}

TEST_CASE("text of any length and exponent is rounded once") {
  const std::string zeros(5000, '0');
  CHECK(run("copy", "1.0000005" + zeros) == "1.000000");
  CHECK(run("copy", "1.0000005" + zeros + "1") == "1.000001");
  CHECK(run("copy", "0." + zeros + "12e5001") == "1.2");
  CHECK(run("copy", "-1E99999999999999999999999") == "-inf");
  CHECK(run("copy", "1e-99999999999999999999999") == "0e-101");
  CHECK(run("copy", "0e99999999999999999999999") == "0e+90");
  CHECK(run("copy", "-SNaN(0042)") == "-snan(42)");
  for (const char* text : {"", ".", "1e", "1.2.3", "--1", "0x1p0", "1 ", "nan(", "nan()", "nan(1000000)", "infinite"}) {
    CHECK_MESSAGE(!from_text(decimal32, text, {}), text);
  }
}

TEST_CASE("a count of digits rounds or pads the text") {
  CHECK(to_decimal(decimal32, read("-999.5"), 3, Rounding::nearest_even) ==
        Result<std::string>{"-1.00e+03", flag::inexact});
  CHECK(to_decimal(decimal32, read("0.125"), 5, Rounding::up) == Result<std::string>{"1.2500e-01"});
  CHECK(to_decimal(decimal32, read("0e5"), 2, Rounding::up) == Result<std::string>{"0.0e+00"});
}

TEST_CASE("minimum and maximum follow the total order, and differ in what they do with a NaN") {
  CHECK(run("minimum", "1.0", "1.00") == "1.00");
  CHECK(run("maximum", "0", "-0") == "0");
  CHECK(run("minimum", "1", "nan(7)") == "nan(7)");
  CHECK(run("minimumNumber", "snan", "1") == "1 flags 16");
  CHECK(run("maximumMagnitude", "-2", "1") == "-2");
  CHECK(run("minimumMagnitudeNumber", "nan(1)", "nan(2)") == "nan(1)");
}

TEST_CASE("the first NaN goes on, unless the default one is asked for") {
  CHECK(run("sub", "-nan(1)", "snan(2)") == "-nan(1) flags 16");
  CHECK(run("sub", "-nan(1)", "1", {.default_nan = true}) == "nan");
  CHECK(convert(decimal32, decimal64, read("nan(1234567)", decimal64), {}).value == read("nan(234567)"));
  CHECK(convert(decimal32, binary32.format, 0x7f80002a, {}) == Result<Uint128>{read("nan(42)"), flag::invalid});
  CHECK(convert(binary32.format, decimal32, read("nan(42)"), {.profile = Profile::arm}).value == 0x7fc0002a);
}

TEST_CASE("a payload is an integer of fewer digits than the precision") {
  CHECK(run("getPayload", "-snan(42)") == "42");
  CHECK(run("getPayload", "inf") == "-1");
  CHECK(run("setPayload", "42.0") == "nan(42)");
  CHECK(run("setPayloadSignaling", "0") == "snan");
  for (const char* payload : {"1e6", "-1", "0.5", "inf", "nan"}) CHECK(run("setPayload", payload) == "0");
}

TEST_CASE("names do not mix radices, nor give one radix the other's functions") {
  for (const char* name :
       {"d64_f64_add", "d64_add_to_f64", "f64_quantize", "d64_augmentedAddition", "d16_add", "i32_getPayload"}) {
    CHECK_MESSAGE(!Operation::parse(name), name);
  }
}

}  // namespace
}  // namespace fpusim::ieee754::decimal

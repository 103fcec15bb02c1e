#include "ieee754/recommended/exceptions.hpp"

#include <doctest/doctest.h>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/recommended/tests/helpers.hpp"

namespace fpusim::ieee754::recommended {
namespace {

AnyBits read_as(const Type& type, const char* text) {
  if (type.is_decimal()) return from_text(type.decimal_format, text, {}).value_or(Result<Uint128>{}).value;
  return type.is_floating() ? read(type.format, text) : AnyBits(std::stoi(text));
}

std::string run(HandlingEnvironment& env, const char* name, const char* a, const char* b = "0") {
  const Operation operation = named(name);
  const Type& type = operation.result_type();
  const auto [bits, flags] = env.evaluate(
      operation, {read_as(operation.operand_types().front(), a), read_as(operation.operand_types().back(), b)});
  if (type.is_decimal()) return with_flags(to_text(type.decimal_format, static_cast<Uint128>(bits)), flags);
  return with_flags(to_hexadecimal(type.format, bits), flags);
}

TEST_CASE("with no attribute set, handling is the default") {
  HandlingEnvironment env;
  CHECK(run(env, "f32_mul", "0x1p100", "0x1p100") == "inf ox");
  CHECK(run(env, "f32_mul", "0x1p-100", "0x1p-30") == "0x1p-130");
}

TEST_CASE("raising no flag for overflow leaves its inexact") {
  HandlingEnvironment env;
  env.handle(flag::overflow, Handling::raise_no_flag);
  CHECK(run(env, "f32_mul", "0x1p100", "0x1p100") == "inf x");
}

TEST_CASE("an exception is recorded whenever its flag is raised") {
  HandlingEnvironment env;
  env.handle(flag::divide_by_zero | flag::underflow, Handling::record);
  CHECK(run(env, "f32_mul", "0x1p-100", "0x1p-30") == "0x1p-130");
  CHECK(run(env, "f32_log", "0") == "-inf z");
  CHECK(run(env, "d32_div", "1e-101", "3") == "0e-101 ux");
  REQUIRE(env.records.size() == 2);
  CHECK(env.records[0].operation == "f32_log");
  CHECK(env.records[1].cause == flag::underflow);
  CHECK(env.records[1].signaled == (flag::underflow | flag::inexact));
}

TEST_CASE("a substitute replaces the result, and with xor takes a quotient's sign") {
  HandlingEnvironment env;
  env.handle(flag::invalid, Handling::substitute, read(binary32, "1"));
  env.handle(flag::divide_by_zero, Handling::substitute_xor, read(binary32, "-4"));
  CHECK(run(env, "f32_div", "-0", "0") == "0x1p+0 i");
  CHECK(run(env, "f32_div", "-1", "-0") == "0x1p+2 z");
  CHECK(run(env, "f32_div", "1", "-0") == "-0x1p+2 z");
  CHECK(run(env, "f32_div", "1", "2") == "0x1p-1");
}

TEST_CASE("abrupt underflow gives zero or the smallest normal number, even for an exact result") {
  HandlingEnvironment env;
  env.handle(flag::underflow, Handling::abrupt_underflow);
  CHECK(run(env, "f32_mul", "0x1p-100", "0x1p-27") == "0x0p+0 ux");
  CHECK(run(env, "f32_mul", "0x1p-130", "0x1p30") == "0x1p-100");
  CHECK(run(env, "f32_nextUp", "0") == "0x1p-149");
  env.rounding = Rounding::up;
  CHECK(run(env, "f32_mul", "0x1p-100", "0x1p-100") == "0x1p-126 ux");
  CHECK(run(env, "f32_mul", "0x1p-100", "-0x1p-30") == "-0x0p+0 ux");
  CHECK(run(env, "d32_div", "1e-95", "2") == "1.000000e-95 ux");
  CHECK_THROWS_AS(env.handle(flag::overflow, Handling::abrupt_underflow), std::invalid_argument);
}

TEST_CASE("a trap is given the wrapped result, and raises no flag of its own") {
  HandlingEnvironment env;
  env.trap(flag::overflow | flag::underflow, [](const Exception& e) { return e.wrapped.value_or(e.default_result); });
  CHECK(run(env, "f32_mul", "0x1p100", "0x1p100") == "0x1p+8");
  CHECK(run(env, "f32_div", "0x1p-100", "0x3p100") == "0x1.555556p-10 x");
  CHECK(run(env, "f64_sub", "0x3p-1074", "0x1p-1074") == "0x1p+463");
  CHECK(run(env, "f32_rem", "0x5p-149", "0x4p-149") == "0x1p+43");
  CHECK(run(env, "f32_scaleB", "1", "200") == "0x1p+8");
  CHECK(run(env, "f64_to_f32", "0x1p200") == "0x1p+8");
  CHECK(run(env, "i32_to_f16", "1048576") == "0x1p-4");
  CHECK(run(env, "extF80_mul", "0x1p16000", "0x1p16000") == "0x1p+7424");
  CHECK(run(env, "d32_mul", "1.20e90", "2e90") == "2.40e+36");
  CHECK(run(env, "f64_to_f32", "0x1p1000") == "inf x");
  CHECK(run(env, "f32_exp", "1000") == "inf x");
}

TEST_CASE("one operation takes one trap, and a handler may leave by throwing") {
  HandlingEnvironment env;
  std::vector<Flags> causes;
  env.trap(flag::overflow | flag::inexact, [&](const Exception& e) {
    causes.push_back(e.cause);
    return e.default_result;
  });
  env.trap(flag::invalid, [](const Exception& e) -> AnyBits { throw std::domain_error(e.operation); });
  CHECK(run(env, "f32_div", "0x1p100", "0x3p-100") == "inf");
  CHECK(run(env, "f32_div", "1", "3") == "0x1.555556p-2");
  CHECK(causes == std::vector{flag::overflow, flag::inexact});
  CHECK_THROWS_AS(run(env, "d64_sqrt", "-1"), std::domain_error);
}

}  // namespace
}  // namespace fpusim::ieee754::recommended

#include "host/parts/integer_units.hpp"

#include <doctest/doctest.h>

#include "host/tests/harness.hpp"
#include "host/tests/records.hpp"

namespace fpusim::host::test {
namespace {

IntegerTiming run_on(MultiplyDivide& unit, std::string_view mnemonic, std::int64_t a, std::int64_t b) {
  isa::Record record = record_of(mnemonic, 0);
  record.operands = {static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b), 0};
  const IntegerTiming timing = unit.time(record);
  unit.start(record);
  return timing;
}

}  // namespace

TEST_CASE("a multiplier that iterates stops a step after its first operand is used up") {
  MultiplyDivide unit{design_with({"host.multiply_latency=10", "host.multiply_bits_per_cycle=8"})};
  CHECK(run_on(unit, "mul", 255, -1).latency == 4);
  CHECK(run_on(unit, "mul", 256, 1).latency == 5);
  CHECK(run_on(unit, "mul", -1, 1).latency == 10);
  CHECK(run_on(unit, "mulw", -1, 1).latency == 6);
  CHECK(run_on(unit, "mulhu", 1, 1).latency == 10);
  CHECK(run_on(unit, "mul", 1, 1).iterates);
}

TEST_CASE("a wide operand holds a pipelined multiplier") {
  MultiplyDivide unit{design_with({"host.wide_multiply_penalty=3"})};
  CHECK(run_on(unit, "mul", -5, 1 << 30).interval == 1);
  CHECK(run_on(unit, "mulw", 1LL << 40, 3).interval == 1);
  CHECK(run_on(unit, "mul", 3, 1LL << 40).interval == 4);
  CHECK(run_on(unit, "mul", 3, 1LL << 40).latency == 6);
}

TEST_CASE("an integer divide takes a step for each bit that its quotient may have") {
  MultiplyDivide unit{design_with({"host.divide_latency=67", "host.divide_bits_per_cycle=1", "host.divide_overlap=2"})};
  CHECK(run_on(unit, "div", 7, 5).latency == 4);
  CHECK(run_on(unit, "rem", -1000, 3).latency == 12);
  CHECK(run_on(unit, "divu", -1000, 3).latency == 66);
  CHECK(run_on(unit, "div", 1, 100).latency == 3);
  CHECK(run_on(unit, "div", 1000, 3).interval == 10);
  MultiplyDivide slow{design_with({"host.divide_bits_per_cycle=1", "host.zero_quotient_exits=false"})};
  CHECK(run_on(slow, "div", 1, 100).latency == 20);
}

TEST_CASE("a remainder after its quotient, or a zero operand, takes the divider's shortcut") {
  MultiplyDivide unit{design_with({"host.divide_shortcut_latency=3"})};
  CHECK(run_on(unit, "div", 100, 7).latency == 20);
  CHECK(run_on(unit, "rem", 100, 7).latency == 3);
  CHECK(run_on(unit, "remu", 100, 7).latency == 20);
  CHECK(run_on(unit, "div", 0, 7).latency == 3);
}

TEST_CASE("integer operands that a log does not show take the longest") {
  const MultiplyDivide unit{design_with({"host.divide_bits_per_cycle=1", "host.divide_shortcut_latency=3"})};
  isa::Record record = record_of("div", 0);
  record.unknown = true;
  CHECK(unit.time(record).latency == 20);
}

}  // namespace fpusim::host::test

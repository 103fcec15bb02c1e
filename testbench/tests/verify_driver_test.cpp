// Driving each kind of interface.
#include "support/random.hpp"
#include "testbench/tests/verify_setup.hpp"

namespace fpusim::testbench::verify {

TEST_CASE("a field reads back what was written, and leaves its neighbours alone") {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    AnyBits storage;
    const Port port{"p", true, random.between(1, 500), &storage};
    const int low = random.between(0, port.width - 1);
    const Field field(port, low, random.between(1, port.width - low));
    Field(port, 0, port.width).fill(random.next());
    const AnyBits before = storage;
    const AnyBits value = AnyBits(random.bits(128)) << random.between(0, 384) ^ AnyBits(random.bits(128));
    field.write(value);
    const AnyBits mask = mask_of(field.width());
    CHECK((storage == ((before & ~(mask << low)) | (value & mask) << low)));
    AnyBits read;
    field.read(read);
    CHECK((read == (value & mask)));
  }
}

TEST_CASE("a right unit passes behind each kind of interface, and its timing is measured") {
  const MockDesign two{.units = {{"f32_add", 2}, {"f32_div", 7}, {"f32_to_i32", 1}}, .overtakes = true};
  const std::string reordering = "[departures]\nreorders_in_stall = true\n";
  SUBCASE("combinational") {
    CHECK(passes({{.units = {{"f32_mul", 0}}}, full_data_pins}).operations[0].latency == 0);
  }
  SUBCASE("fixed latency, found by trial") {
    CHECK(passes({{}, clocked + free_running}).operations[0].latency == 3);
  }
  SUBCASE("a latency for each operation") {
    const Results results = passes({two, clocked + "in_valid = 'a_valid'\n" + always_ready});
    CHECK(results.operations[0].latency == 2);
    CHECK(results.operations[1].latency == 7);
  }
  SUBCASE("a clock enable, active low") {
    passes({{}, clocked + "enable = '!stop'\n" + free_running});
  }
  SUBCASE("valid only") {
    CHECK(passes({{}, valid_only + always_ready}).operations[0].interval == 1);
  }
  SUBCASE("busy, one at a time") {
    const Results results = passes({{.capacity = 1}, valid_only + "in_ready = '!busy'\n" + always_ready});
    CHECK(results.operations[0].interval == 4);
  }
  SUBCASE("start, and a done that stays high") {
    passes({{.capacity = 1, .keeps_valid = true}, valid_only + always_ready + "[timing]\nsticky_valid = true\n"});
  }
  SUBCASE("start and done, one at a time") {
    passes({{.capacity = 1}, valid_only + always_ready + "[timing]\nmax_in_flight = 1\n"});
  }
  SUBCASE("an issue interval") {
    passes({{.capacity = 1}, valid_only + always_ready + "[timing]\ninterval = 4\n"});
  }
  SUBCASE("valid and ready") {
    CHECK(passes({}).skipped() == 0);
  }
  SUBCASE("a handshake for each operand") {
    passes({{.operands_apart = true}, apart});
  }
  SUBCASE("tags, overtaking and flushes") {
    CHECK(passes({two, tagged + reordering}).skipped() > 0);
  }
  SUBCASE("a result that loses its turn to a younger one has no latency") {
    const MockDesign design{.units = {{"f32_add", 2}, {"f32_mul", 3}}, .overtakes = true, .youngest_first = true};
    CHECK(passes({design, tagged + reordering}).operations[1].max_latency == 3);
  }
  SUBCASE("operands packed in a bus, wider than 64 bits") {
    passes({{.units = {{"f128_mulAdd", 0}, {"extF80_sqrt", 0}}}, "operands = 'bus'\nresult = 'z'\nflags = 'flags'\n"});
  }
  SUBCASE("decimal") {
    passes({{.units = {{"d64_add", 2}}}});
  }
  SUBCASE("NaN boxing") {
    passes({{.boxes = true}, handshakes, "nan_boxing = true"});
  }
  SUBCASE("its own order of flags") {
    const std::string flags = "flags = { invalid = 'reversed_flags[0]', inexact = 'reversed_flags[4]' }\n";
    passes({{.units = {{"f32_mul", 0}}}, data_pins + flags});
    CHECK(!Setup{{.units = {{"f32_mul", 0}}}, data_pins + "flags = 'reversed_flags'\n"}.run().passed());
  }
  SUBCASE("its own rounding codes") {
    const auto swapped = [](const ieee754::Operands& operands, Rounding code, Result& result) {
      const Rounding mode = code == Rounding::nearest_even ? Rounding::up : Rounding::nearest_even;
      result = ieee754::Operation::parse("f32_mul")->evaluate(operands, {.rounding = mode});
    };
    passes({tampered("f32_mul", swapped), handshakes + "[rounding]\nrup = 0\nrne = 1\n"});
  }
  SUBCASE("a negated operand") {
    const auto subtracts = [](ieee754::Operands operands, Rounding mode, Result& result) {
      result = ieee754::Operation::parse("f32_sub")->evaluate(operands, {.rounding = mode});
    };
    passes({tampered("f32_add", subtracts), handshakes, "", "negate = [2]"});
  }
}

}  // namespace fpusim::testbench::verify

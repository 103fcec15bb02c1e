// DUT files, their drafts, and steps to replay.
#include "support/temporary_folder.hpp"
#include "testbench/tests/verify_setup.hpp"
#include "testbench/verify/draft.hpp"

namespace fpusim::testbench::verify {

TEST_CASE("a mistake in a DUT file is refused with its line and its cause") {
  const auto refuses = [](const Setup& setup, std::string_view message) {
    const std::string error = setup.error();
    CHECK_MESSAGE(contains(error, message), error);
  };
  const auto with_ports = [](const std::string& ports) { return Setup{{}, ports}; };
  refuses(with_ports(data_pins + "clock = 'clkk'\n"),
          "unit.toml:7: ports.clock: mock has no port 'clkk'; did you mean 'clk'?");
  refuses(with_ports(data_pins + "clock = 'clkk'\n"), "output [127:0] z");
  refuses(with_ports(data_pins + "clok = 'clk'\n"), "unit.toml:7: ports.clok: unknown key; did you mean 'clock'?");
  refuses(with_ports(data_pins + "clock = 'rm'\n"), "rm has 3 bits, but one is needed");
  refuses(with_ports(data_pins + "clock = 'busy'\n"), "busy is an output of mock, but an input is needed");
  refuses(with_ports(data_pins + "clock = 'bus[5]'\n"), "bus is already driven by");
  refuses(with_ports(data_pins + "clock = 'rm[3]'\n"), "there is no bit 3");
  refuses(with_ports(data_pins + "clock = 'rm[0:2]'\n"), "is not a pin");
  refuses(with_ports(data_pins + "flags = 'tag_o'\n"), "tag_o has 2 bits, but fflags has 5");
  refuses(with_ports(data_pins + "reset = 'rst'\n"), "this needs ports.clock too");
  refuses(with_ports("operands = ['bus[15:0]', 'bus[63:32]']\nresult = 'z'\n"),
          "bus has 16 bits for operand 1 of f32_mul, which needs 32");
  refuses(with_ports("operands = ['bus']\nresult = 'z'\n"), "f32_mul has 2 operands, but ports.operands names 1");
  refuses(with_ports("operands = 'bus'\nresult = 'z'\n"), "393 bits cannot be shared equally by 2 operands");
  refuses(with_ports(handshakes + "[tie]\ntag_i = 4\n"), "tie.tag_i: the value does not fit in 2 bits");
  refuses(with_ports(handshakes + "[rounding]\nrtz = 8\n"), "too few for rounding.rtz = 8");
  refuses(with_ports(handshakes + "[timing]\ntimeout = -1\n"), "expected a whole number from 1 to");
  refuses(with_ports(clocked), "not right at any latency");
  refuses({{}, handshakes, "", "modes = ['rod']"}, "give that mode a code under [rounding]");
  refuses({{}, handshakes, "", "ulps = inf"}, "expected a number above zero");
  refuses({{}, handshakes, "include = ['nowhere']"}, "unit.toml:3: include: there is no folder");
  refuses({{.units = {{"f32_lt", 1}}}, handshakes, "", "ulps = 1"}, "cannot be measured in ulps");
  refuses({{.units = {{"f32_mull", 1}}}}, "unknown operation 'f32_mull'; did you mean 'f32_mul'?");
}

TEST_CASE("steps read back from their text, and bad ones are refused") {
  const Description description = Setup{{}, tagged}.description();
  const Mock mock({});
  const Wiring wiring = wire(description, mock.ports());
  const std::string text =
      "f32_mul rup 3f800001 80000000 junk=ab stall=2 hold=1 delay=0,3,0; idle f32_mul rtz 00000000 00000001; flush; "
      "wait";
  CHECK(to_text(parse_script(text, description, wiring), description) == text);
  for (const char* bad : {"", "f32_mul rne 0", "f32_mul rod 0 0", "f32_mul rne 0 100000000", "idle hold=256",
                          "f32_add rne 0 0", "stall=1"}) {
    CHECK_THROWS_AS(parse_script(bad, description, wiring), InputError);
  }

  const TemporaryFolder folder;
  const auto read = [&](std::string_view lines) {
    return read_script(folder.write("a.steps", lines), description, wiring);
  };
  CHECK(to_text(read("# a; b\r\n\r\nf32_mul\trne 0X3F800000 0x0  # c\r\nwait"), description) ==
        "f32_mul rne 3f800000 00000000; wait");
  CHECK_THROWS_WITH(read("idle; idle\n\nf32_mul rne 0"), doctest::Contains("a.steps:3: f32_mul takes"));
}

TEST_CASE("a draft knows the usual names of ports") {
  const auto drafted = [](const std::string& top, const std::vector<Port>& ports, const Titles& lines) {
    const std::string text = draft_description({.top = top, .files = {"a \"b\".v"}}, ports);
    for (const std::string& line : lines) CHECK_MESSAGE(contains(text, "\n" + line), text);
  };
  drafted("divider",
          {{"input_a", true, 64},
           {"input_b", true, 64},
           {"input_a_stb", true, 1},
           {"input_b_stb", true, 1},
           {"output_z_ack", true, 1},
           {"clk", true, 1},
           {"rst", true, 1},
           {"output_z", false, 64},
           {"output_z_stb", false, 1},
           {"input_a_ack", false, 1},
           {"input_b_ack", false, 1}},
          {R"(sources = ["a \"b\".v"])", R"(reset = "rst")", R"(in_valid = ["input_a_stb", "input_b_stb"])",
           R"(in_ready = ["input_a_ack", "input_b_ack"])", R"(out_ready = "output_z_ack")", R"(op = "f64_div")"});
  drafted("float_to_int", {{"a", true, 32}, {"z", false, 32}}, {R"(op = "f32_to_i32")"});
  drafted("Int2Double", {{"a", true, 32}, {"z", false, 64}}, {R"(op = "i32_to_f64")"});
  drafted("fpu",
          {{"clock", true, 1},
           {"nReset", true, 1},
           {"start", true, 1},
           {"busy", false, 1},
           {"done", false, 1},
           {"operands_i", true, 96},
           {"roundingMode", true, 3},
           {"op_i", true, 4},
           {"z", false, 32},
           {"overflow", false, 1},
           {"div_by_zero", false, 1}},
          {R"(reset_n = "nReset")", R"(in_ready = "!busy")", R"(out_valid = "done")", R"(operands = "operands_i")",
           R"(rounding = "roundingMode")", R"(flags = { overflow = "overflow", divide_by_zero = "div_by_zero" })",
           "op_i = 0", R"(op = "f32_mulAdd")"});
}

}  // namespace fpusim::testbench::verify

// DUT files, their drafts, and steps to replay.
#include "rtl_model/verilator/file_list.hpp"
#include "support/temporary_folder.hpp"
#include "testbench/tests/verify_setup.hpp"
#include "testbench/verify/draft.hpp"
#include "testbench/verify/port_list.hpp"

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
      "power-on 7; f32_mul rup 3f800001 80000000 junk=ab stall=2 hold=1 await delay=0,3,0; "
      "idle f32_mul rtz 00000000 00000001; flush; wait; reset stall=1";
  CHECK(to_text(parse_script(text, description, wiring), description) == text);
  for (const char* bad :
       {"", "f32_mul rne 0", "f32_mul rod 0 0", "f32_mul rne 0 100000000", "idle hold=256", "f32_add rne 0 0",
        "stall=1", "power-on", "power-on -1", "idle; power-on 1", "idle await", "reset f32_mul rne 0 0"}) {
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

TEST_CASE("an operation may be named as a step or a modifier is") {
  for (const std::string name : {"reset", "await"}) {
    const Description description = Setup{{}, handshakes, "", "name = '" + name + "'"}.description();
    const Mock mock({});
    const std::string text =
        fmt::format("{0} rne 00000000 00000001 await; reset; idle {0} rne 00000000 00000001", name);
    CHECK(to_text(parse_script(text, description, wire(description, mock.ports())), description) == text);
  }
}

TEST_CASE("file lists nest, and each path in them is made whole") {
  const TemporaryFolder folder;
  const std::string root = folder.path();
  for (const char* name : {"ip/inc", "lists"}) create_directories(folder.path() / name);
  for (const char* name : {"a.v", "b c.v", "ip/a.v", "ip/only.v"}) folder.write(name, "");
  folder.write("ip/ip.f", "a.v only.v +incdir+inc+absent -y inc\n");
  folder.write("lists/top.f",
               "\xef\xbb\xbf# -f no.f\r\n-F ../ip/ip.f // no.v\r\n/* no.v\r\n*/ \"b c.v\" +define+N=8'hff\r\n");
  folder.write("outer.f", "-f ip/ip.f --top-module ip ${FPUSIM_TEST_IP}/a.v -GS='\"a b\"'\n");
  const auto expanded = [&](const std::string& list) {
    std::string text = joined(rtl::expand_lists({"-F", list}, {folder.path(), ""}, "unit.toml").arguments, "|");
    for (std::size_t at = 0; (at = text.find(root)) != std::string::npos;) text.replace(at, root.size(), "~");
    return text;
  };
  CHECK(expanded("lists/top.f") ==
        "~/lists/../ip/a.v|~/lists/../ip/only.v|-I~/lists/../ip/inc|-Iabsent|-y|"
        "~/lists/../ip/inc|~/b c.v|+define+N=8'hff");
  CHECK_THROWS_WITH(expanded("outer.f"), doctest::Contains("outer.f:1: there is no file '${FPUSIM_TEST_IP}/a.v'; its"));
  setenv("FPUSIM_TEST_IP", (root + "/ip").c_str(), 1);
  CHECK(expanded("outer.f") ==
        "~/a.v|~/ip/only.v|-I~/ip/inc|-Iabsent|-y|~/ip/inc|--top-module|ip|~/ip/a.v|-GS=\"a b\"");
  unsetenv("FPUSIM_TEST_IP");

  const auto refuses = [&](std::string_view text, const char* message) {
    CHECK_THROWS_WITH(expanded(folder.write("bad.f", text)), doctest::Contains(message));
  };
  refuses("a.v\n-f bad.f\n", "bad.f includes itself");
  refuses("a.v\n\n-f none.f\n", "bad.f:3: there is no file 'none.f'");
  refuses("a.v\nnone.sv\n", "bad.f:2: there is no file 'none.sv'");
  refuses("-y\n", "bad.f:1: -y needs a path");
  refuses("\"a.v\n", "bad.f:1: a quotation is not closed");
  refuses("/* a.v\n", "a comment is not closed");
  refuses(joined(Titles(20'000, "-O3"), "\n"), "at most 20,000 words");
}

TEST_CASE("array ports are read as either generation of Verilator declares them, in the order of the source") {
  const std::string rest = R"(VL_IN8(&clk,0,0);
VL_INOUT8(&pad,0,0);
trace("sums"); trace("clk"); trace("in");
{"sums", (VLVD_NODIR|VLVF_PUB_RD)},
{"sums", (VLVD_OUT|VLVF_PUB_RD)},
{"in", (VLVD_IN|VLVF_PUB_RD)},
{"grid", (VLVD_IN|VLVF_PUB_RD)},
)";
  for (const char* arrays : {"VL_IN16((&in)[1],15,0);\nVL_OUTW((&sums)[2],70,0,3);\nVL_IN8((&grid)[2][3],3,0);\n",
                             "VlUnpacked<SData/*15:0*/, 1> &in;\nVlUnpacked<VlWide<3>/*70:0*/, 2> &sums;\n"
                             "VlUnpacked<VlUnpacked<CData/*3:0*/, 3>, 2> &grid;\n"}) {
    Titles ports;
    for (const Port& port : ports_in(arrays + rest)) {
      ports.push_back(fmt::format("{}{}:{}", port.is_input ? ">" : "<", port.name, port.width));
    }
    CHECK(ports == Titles{"<sums[0]:71", "<sums[1]:71", ">clk:1", ">in[0]:16"});
  }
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

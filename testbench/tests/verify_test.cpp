#include <doctest/doctest.h>
#include <fmt/core.h>

#include <numeric>

#include "support/error.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "testbench/tests/verify_mock.hpp"
#include "testbench/verify/draft.hpp"
#include "testbench/verify/exact.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace flag = ieee754::flag;
using Result = ieee754::Result<Bits>;
using Titles = std::vector<std::string>;

const std::string data_pins = R"(operands = ["bus[130:0]", "bus[261:131]", "bus[392:262]"]
result = "z"
)";
const std::string full_data_pins = data_pins + "rounding = 'rm'\nflags = 'flags'\n";
const std::string clocked = full_data_pins + "clock = 'clk'\nreset = 'rst'\n";
const std::string valid_only = clocked + "in_valid = 'a_valid'\nout_valid = 'out_valid'\n";
const std::string handshakes = valid_only + "in_ready = 'a_ready'\nout_ready = 'out_ready'\n";
const std::string tagged = handshakes + "in_tag = 'tag_i'\nout_tag = 'tag_o'\nflush = 'flush'\n";
const std::string apart = clocked + R"(in_valid = ["a_valid", "b_valid", "flush"]
in_ready = ["a_ready", "b_ready", "busy"]
out_valid = "out_valid"
out_ready = "out_ready"
)";
const std::string always_ready = "[tie]\nout_ready = 1\n";
const std::string free_running = always_ready + "a_valid = 1\n";

// `ports` may go on with other sections. The mock needs no sources, so the file lists itself.
struct Setup {
  MockDesign design{};
  std::string ports = handshakes;
  std::string top_keys{};
  std::string operation_keys{};

  Description description() const {
    std::string text = fmt::format("top = 'mock'\nsources = ['verify_test.cpp']\n{}\n[ports]\n{}", top_keys, ports);
    for (std::size_t i = 0; i < design.units.size(); ++i) {
      text += fmt::format("[[operation]]\nop = '{}'\npins = {{ op = {} }}\n{}\n", design.units[i].operation, i,
                          operation_keys);
    }
    Description parsed = parse_description(text, FPUSIM_SOURCE_DIR "/testbench/tests/unit.toml");
    parsed.timing.timeout = 100;
    return parsed;
  }

  Results run(CampaignOptions options = {{.count = 1500}}) const {
    const Description parsed = description();
    Mock mock(design);
    Bench bench(parsed, mock);
    options.plan.operations.resize(design.units.size());
    std::iota(options.plan.operations.begin(), options.plan.operations.end(), 0);
    options.make_unit = [this] { return std::make_unique<Mock>(design); };
    Results results = run_campaign(bench, options);
    CHECK(results.checked() + results.skipped() == results.count / options.shard_count);
    for (const Finding& finding : results.findings) {
      const Results again = replay(bench, parse_script(finding.example.steps, parsed, bench.wiring()), {}).results;
      CHECK_MESSAGE(std::ranges::count(again.findings, finding.title(), &Finding::title) == 1, finding.example.steps);
    }
    return results;
  }

  std::string error() const {
    try {
      run();
    } catch (const InputError& refusal) {
      return refusal.what();
    }
    return "no error";
  }
};

Results passes(const Setup& setup) {
  Results results = setup.run();
  CHECK_MESSAGE(results.passed(), to_text(results));
  CHECK(results.checked() > results.count * 9 / 10);
  return results;
}

// The one finding must have this title.
Finding finds(const Setup& setup, const std::string& title, std::uint64_t count = 1500) {
  const Results results = setup.run({{.count = count}});
  CHECK(!results.passed());
  REQUIRE_MESSAGE(results.findings.size() == 1, to_text(results));
  CHECK(results.findings[0].title() == title);
  CHECK(results.findings[0].count == results.mismatches());
  return results.findings[0];
}

std::size_t length_of(const Finding& finding) {
  return split(finding.example.steps, ";").size();
}

bool contains(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

MockDesign tampered(const std::string& operation, decltype(MockDesign::tamper) tamper) {
  return {.units = {{operation, 1}}, .tamper = std::move(tamper)};
}

}  // namespace

TEST_CASE("a field reads back what was written, and leaves its neighbours alone") {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    Bits storage;
    const Port port{"p", true, random.between(1, 500), &storage};
    const int low = random.between(0, port.width - 1);
    const Field field(port, low, random.between(1, port.width - low));
    Field(port, 0, port.width).fill(random.next());
    const Bits before = storage;
    const Bits value = Bits(random.bits(128)) << random.between(0, 384) ^ Bits(random.bits(128));
    field.write(value);
    const Bits mask = mask_of(field.width());
    CHECK((storage == ((before & ~(mask << low)) | (value & mask) << low)));
    Bits read;
    field.read(read);
    CHECK((read == (value & mask)));
  }
}

TEST_CASE("a right unit passes behind each kind of interface, and its timing is measured") {
  const MockDesign two{.units = {{"f32_add", 2}, {"f32_div", 7}, {"f32_to_i32", 1}}, .overtakes = true};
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
    CHECK(passes({two, tagged}).skipped() > 0);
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
  check(tampered("f32_add", [](auto, auto, Result& r) { r.value = r.value == Bits(0x80000000) ? 0 : r.value; }),
        "any_zero_sign = true");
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

TEST_CASE("a datapath fault is named, and shrunk to one plain operation") {
  SUBCASE("underflow") {
    const auto forgets = [](auto, auto, Result& r) {
      if ((r.value & mask_of(31)) == Bits(0x00800000)) r.flags &= ~flag::underflow;
    };
    const Finding finding = finds({tampered("f32_mul", forgets)},
                                  "f32_mul: underflow missing when the result rounds up to the smallest normal");
    CHECK(length_of(finding) == 1);
    CHECK(finding.example.expected.bits == "00800000");
    CHECK(finding.example.expected.flags == Titles{"underflow", "inexact"});
    CHECK(finding.example.got.flags == Titles{"inexact"});
  }
  SUBCASE("ties") {
    const auto away = [](const ieee754::Operands& operands, Rounding mode, Result& result) {
      if (mode == Rounding::nearest_even)
        result = ieee754::Operation::parse("i32_to_f32")->evaluate(operands, {.rounding = Rounding::nearest_away});
    };
    const Finding finding = finds({tampered("i32_to_f32", away)}, "i32_to_f32: an exact tie is rounded the wrong way");
    CHECK(finding.modes == std::set<std::string>{"rne"});
  }
  SUBCASE("the plainest operands") {
    const auto signless = [](auto, auto, Result& r) {
      r.value = r.value == Bits(0xff800000) && r.flags == 0 ? 0x7f800000 : r.value;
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
  check({{.fault = Fault::drops_when_stalled}}, "a result is lost only when the unit is stalled", 1);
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

TEST_CASE("an exhaustive run meets a lone wrong input exactly once in each mode") {
  const auto lone = [](const ieee754::Operands& operands, Rounding, Result& result) {
    if (operands[0] == Bits(0x1b) && operands[1] == Bits(0x0d)) result.flags ^= flag::invalid;
  };
  const Results results = Setup{tampered("e2m2_add", lone)}.run({{.exhaustive = true}});
  CHECK(results.checked() == 32 * 32 * 5);
  CHECK(results.mismatches() == 5);
  CHECK(results.operations[0].coverage.hit == results.operations[0].coverage.reachable);
  CHECK_THROWS_WITH(Setup{}.run({{.exhaustive = true}}), doctest::Contains("more than 36 bits"));
}

TEST_CASE("shards, and threads, give exactly the results of a plain run") {
  const Setup setup{
      {.units = {{"f32_mul", 3}, {"f32_add", 2}}, .environment = {.flush_to_zero = true}, .fault = Fault::late_mode}};
  const TemporaryFolder folder;
  std::vector<std::string> files;
  for (const std::uint64_t shard : {3, 1, 2}) {
    files.push_back(folder.write(std::to_string(shard), to_json(setup.run({{.count = 768}, shard, 3}))));
  }
  const Description description = setup.description();
  const std::string plain = to_json(setup.run({{.count = 768}}));
  CHECK(to_json(merge_shards(description, files)) == plain);
  CHECK(to_json(setup.run({.plan = {.count = 768}, .threads = 3})) == plain);

  CHECK_THROWS_WITH(merge_shards(description, {files[0], files[1]}), "shard 2/3 is missing");
  CHECK_THROWS_WITH(merge_shards(description, {files[0], files[0]}), doctest::Contains("shard 3 is given twice"));
  files[2] = folder.write("2", to_json(setup.run({{.count = 768, .seed = 2}, 2, 3})));
  CHECK_THROWS_WITH(merge_shards(description, files), doctest::Contains("not the first file's"));
  CHECK_THROWS_WITH(merge_shards(description, {folder.write("x", "{}")}),
                    doctest::Contains("not what verify --json writes"));
}

TEST_CASE("a run that checked nothing fails, in JUnit too, where text stays text") {
  Results results{.top = "a<b>&\"c\""};
  CHECK(!results.passed());
  const std::string xml = to_junit(results);
  CHECK(contains(xml, R"(failures="1")"));
  CHECK(contains(xml, R"(name="a&#60;b&#62;&#38;&#34;c&#34;")"));
}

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

// The output handshake, power-on and reset, and what the RTL prints.
#include "support/temporary_folder.hpp"
#include "testbench/tests/verify_setup.hpp"

namespace fpusim::testbench::verify {
namespace {

// The fault is the one finding, its advice names the departure, and with that declared the unit passes.
Finding finds_unless_declared(Setup setup, const std::string& title, const std::string& departure) {
  Finding finding = finds(setup, title);
  CHECK_MESSAGE(contains(finding.advice, departure + " = true under [departures]"), finding.advice);
  setup.ports += "[departures]\n" + departure + " = true\n";
  passes(setup);
  return finding;
}

}  // namespace

TEST_CASE("each lapse of the output handshake is a finding, shrunk to a step or two, with a departure") {
  const auto check = [](const Setup& setup, const std::string& title, const std::string& departure,
                        const char* detail) {
    const Finding finding = finds_unless_declared(setup, title, departure);
    CHECK_MESSAGE(length_of(finding) <= 2, finding.example.steps);
    CHECK_MESSAGE(contains(finding.example.transcript.back(), detail), finding.example.transcript.back());
  };
  const std::string changes = "the result on offer changes in a stall";
  const std::string waits = "out_valid waits for out_ready";
  check({{.fault = Fault::withdraws_valid}}, "out_valid is withdrawn in a stall", "withdraws_valid", "out_valid fell");
  check({{.fault = Fault::result_flickers}}, changes, "changes_in_stall", "the result on offer went from");
  check({{.fault = Fault::flags_flicker}}, changes, "changes_in_stall", "the flags on offer went from");
  check({{.capacity = 1, .fault = Fault::tag_flickers},
         handshakes + "in_tag = 'tag_i'\nout_tag = 'tag_o'\n[timing]\nmax_in_flight = 1\n"},
        changes, "changes_in_stall", "the tag on offer went from");
  check({{.fault = Fault::valid_needs_ready}}, waits, "valid_waits_for_ready", "stayed low for 100 cycles");
  check({{.fault = Fault::moves_only_when_ready}}, waits, "valid_waits_for_ready", "stayed low for 100 cycles");
}

TEST_CASE("a result that is withdrawn only after a long stall is found") {
  finds({{.fault = Fault::withdraws_valid_at_last}}, "out_valid is withdrawn in a stall", 4000);
}

TEST_CASE("a result that takes another's place in a stall has a departure that excuses no other change") {
  MockDesign design{.units = {{"f32_add", 2}, {"f32_div", 7}}, .overtakes = true};
  const Finding finding = finds_unless_declared({design, tagged}, "another result replaces the one on offer in a stall",
                                                "reorders_in_stall");
  CHECK(length_of(finding) == 2);
  design.fault = Fault::result_flickers;
  finds({design, tagged + "[departures]\nreorders_in_stall = true\n"}, "the result on offer changes in a stall");
}

TEST_CASE("bits and flags that are not judged may change in a stall") {
  passes({{.fault = Fault::unread_bits_flicker}});
  passes({{.fault = Fault::flags_flicker}, handshakes, "", "ignore_flags = ['overflow']"});
  finds({{.boxes = true, .fault = Fault::unread_bits_flicker}, handshakes, "nan_boxing = true"},
        "the result on offer changes in a stall");
}

TEST_CASE("a lapse of the handshake costs no checks of results, and shows in a run of one batch") {
  for (const Fault fault : {Fault::withdraws_valid, Fault::result_flickers, Fault::valid_needs_ready}) {
    const Results results = Setup{{.fault = fault}}.run({{.count = 100}});
    CHECK(results.checked() == 100);
    CHECK(results.breaches > 0);
  }
}

TEST_CASE("state with no reset is found at power-on, and its example gives the seed") {
  const std::string condition = " only when state with no reset powers on at random";
  const Finding wrong =
      finds_unless_declared({{.fault = Fault::flags_not_reset}}, "wrong" + condition, "zero_at_power_on");
  CHECK(wrong.example.steps.starts_with("power-on "));
  CHECK(length_of(wrong) == 2);
  finds_unless_declared({{.fault = Fault::may_power_on_hung}}, "a hang: the unit never becomes ready" + condition,
                        "zero_at_power_on");
}

TEST_CASE("work that outlives a reset in mid-flight is found, even where inputs must be held") {
  for (const char* timing : {"", "[timing]\nhold_inputs = true\n", "[timing]\nreset_cycles = 9\n"}) {
    const Finding finding = finds_unless_declared(
        {{.fault = Fault::reset_leaves_a_job}, handshakes + timing},
        "a result is duplicated, or comes unasked only after a reset in mid-flight", "no_reset_in_flight");
    CHECK(finding.example.steps == "f32_mul rne 3f800000 3f800000; reset");
  }
}

TEST_CASE("an assertion that only random state trips, before the reset, is no finding") {
  passes({{.fault = Fault::stops_before_reset}});
}

TEST_CASE("power-ons, lapses and what the RTL prints are the same however a run is shared out") {
  for (const Fault fault : {Fault::flags_not_reset, Fault::reset_leaves_a_job, Fault::valid_needs_ready}) {
    const Setup setup{{.prints_exponents = true, .fault = fault}};
    const Results plain = setup.run({{.count = 768}});
    CHECK(plain.printed.lines.size() == 16);
    CHECK(contains(to_text(plain), "The RTL printed:\n  " + plain.printed.lines[0].text + "\n"));
    CHECK(to_json(setup.run({.plan = {.count = 768}, .threads = 3})) == to_json(plain));
    const TemporaryFolder folder;
    std::vector<std::string> files;
    for (const std::uint64_t shard : {2, 1}) {
      files.push_back(folder.write(std::to_string(shard), to_json(setup.run({{.count = 768}, shard, 2}))));
    }
    CHECK(to_json(merge_shards(setup.description(), files)) == to_json(plain));
  }
}

TEST_CASE("only the first lines that the RTL prints are kept, and as plain text") {
  Printed early;
  Printed late;
  early.add("\x1b[2Jbanner\n", 0);
  for (int line = 0; line < 50; ++line) late.add("\x1b[2Jbanner\n" + std::to_string(line), 1);
  late.add(early);
  REQUIRE(late.lines.size() == Printed::most_lines);
  CHECK(late.lines[0].text == "\\x1b[2Jbanner");
  CHECK(late.lines.back().text == "18");
}

TEST_CASE("a shard that has no record of what the RTL printed still merges") {
  const Setup setup;
  std::string json = to_json(setup.run());
  json.replace(json.find("\"printed\""), 9, "\"other\"");
  const TemporaryFolder folder;
  CHECK(merge_shards(setup.description(), {folder.write("1.json", json)}).checked() == 1500);
}

}  // namespace fpusim::testbench::verify

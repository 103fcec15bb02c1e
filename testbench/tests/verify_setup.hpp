// A mock unit with its DUT file, and what the tests of verify ask of the pair.
#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <numeric>

#include "support/error.hpp"
#include "testbench/tests/verify_mock.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {

namespace flag = ieee754::flag;
using Result = ieee754::Result<AnyBits>;
using Titles = std::vector<std::string>;

inline const std::string data_pins = R"(operands = ["bus[130:0]", "bus[261:131]", "bus[392:262]"]
result = "z"
)";
inline const std::string full_data_pins = data_pins + "rounding = 'rm'\nflags = 'flags'\n";
inline const std::string clocked = full_data_pins + "clock = 'clk'\nreset = 'rst'\n";
inline const std::string valid_only = clocked + "in_valid = 'a_valid'\nout_valid = 'out_valid'\n";
inline const std::string handshakes = valid_only + "in_ready = 'a_ready'\nout_ready = 'out_ready'\n";
inline const std::string tagged = handshakes + "in_tag = 'tag_i'\nout_tag = 'tag_o'\nflush = 'flush'\n";
inline const std::string apart = clocked + R"(in_valid = ["a_valid", "b_valid", "flush"]
in_ready = ["a_ready", "b_ready", "busy"]
out_valid = "out_valid"
out_ready = "out_ready"
)";
inline const std::string always_ready = "[tie]\nout_ready = 1\n";
inline const std::string free_running = always_ready + "a_valid = 1\n";

// `ports` may go on with other sections. The mock needs no sources, so the file lists itself.
struct Setup {
  MockDesign design{};
  std::string ports = handshakes;
  std::string top_keys{};
  std::string operation_keys{};

  Description description() const {
    std::string text = fmt::format("top = 'mock'\nsources = ['verify_setup.hpp']\n{}\n[ports]\n{}", top_keys, ports);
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
    options.make_dut = [this] { return std::make_unique<Mock>(design); };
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

inline Results passes(const Setup& setup) {
  Results results = setup.run();
  CHECK_MESSAGE(results.passed(), to_text(results));
  CHECK(results.checked() > results.count * 9 / 10);
  return results;
}

// The one finding must have this title.
inline Finding finds(const Setup& setup, const std::string& title, std::uint64_t count = 1500) {
  const Results results = setup.run({{.count = count}});
  CHECK(!results.passed());
  REQUIRE_MESSAGE(results.findings.size() == 1, to_text(results));
  CHECK(results.findings[0].title() == title);
  CHECK(results.findings[0].count == results.mismatches());
  return results.findings[0];
}

inline std::size_t length_of(const Finding& finding) {
  return split(finding.example.steps, ";").size();
}

inline bool contains(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

inline MockDesign tampered(const std::string& operation, decltype(MockDesign::tamper) tamper) {
  return {.units = {{operation, 1}}, .tamper = std::move(tamper)};
}

}  // namespace fpusim::testbench::verify

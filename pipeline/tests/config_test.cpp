#include "pipeline/design/config.hpp"

#include <doctest/doctest.h>

#include "pipeline/design/keys.hpp"
#include "pipeline/design/parameters.hpp"
#include "pipeline/tests/random_design.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

using isa::FpFormat;
using SettingTexts = std::vector<std::string>;

Design with(const SettingTexts& settings) {
  return load_configuration("default", settings).design;
}

std::string refusal(const std::string& name, const SettingTexts& settings = {}) {
  try {
    load_configuration(name, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// Without the folder's path.
std::string refusal_of_file(std::string_view text) {
  const TemporaryFolder folder;
  return refusal(folder.write("a.toml", text)).substr(folder.path().string().size() + 1);
}

TEST_CASE("the default preset is the value-initialised design, and quad adds only Q") {
  Design design;
  CHECK(load_configuration("default").design == design);
  design.architecture.q = true;
  CHECK(load_configuration("quad").design == design);
}

TEST_CASE("every preset has a description and draws no warning") {
  REQUIRE(preset_names().size() >= 2);
  for (const std::string& name : preset_names()) {
    CHECK(!load_configuration(name).description.empty());
    CHECK(load_configuration(name).warnings.empty());
  }
}

TEST_CASE("a latency is set for all formats, for a table of them, or for one") {
  CHECK(with({"fma.latency=3"}).fma.latency == ByFormat{3});
  ByFormat expected{6};
  expected[FpFormat::f32] = 3;
  CHECK(with({"fma.latency.f32=3"}).fma.latency == expected);
  expected[FpFormat::f64] = 4;
  CHECK(with({"fma.latency = { f32 = 3, f64 = 4 }"}).fma.latency == expected);
  CHECK(with({"fma.latency.f32=3", "fma.latency=2"}).fma.latency == ByFormat{2});
}

TEST_CASE("extensions are a whole list, with or without quotes, or changes to the inherited one") {
  isa::Architecture plain;
  plain.zfh = plain.zfhmin = plain.zfa = plain.zfbfmin = false;
  for (const std::string list : {"f,d", "[f, d]", R"(["F", "D"])", "-zfh,-zfa,-zfbfmin"}) {
    CHECK(with({"fpu.extensions=" + list}).architecture == plain);
  }
  CHECK(with({"fpu.extensions=+q"}).architecture.flen() == 128);
  CHECK(with({"fpu.extensions=f,zfh"}).architecture.zfhmin);
  CHECK(!with({"fpu.extensions=-zfh,+zfhmin"}).architecture.zfh);
}

TEST_CASE("a file extends a file beside it, and --set has the last word") {
  const TemporaryFolder folder;
  folder.write("base one.toml", "extends = 'quad'\n[fma]\nlatency = 4\n[div]\nbits_per_cycle = 1\n");
  const auto path = folder.write("top.toml",
                                 "\xEF\xBB\xBF"
                                 "extends = 'base one.toml'\r\nfma.latency.f64 = 5\r\n");
  const Design design = load_configuration(path, {"div.bits_per_cycle=3", "fpu.bypass=off"}).design;
  CHECK(design.architecture.q);
  CHECK(design.fma.latency[FpFormat::f32] == 4);
  CHECK(design.fma.latency[FpFormat::f64] == 5);
  CHECK(design.div.bits_per_cycle == 3);
  CHECK(!design.fpu.bypass);
}

TEST_CASE("any design reads back from its printed file and from its settings") {
  Random random(1);
  const TemporaryFolder folder;
  for (int i = 0; i < 50; ++i) {
    const Design design = test::random_design(random);
    CHECK(load_configuration(folder.write("printed.toml", to_toml(design))).design == design);
    CHECK(with(to_settings(design)) == design);
  }
}

TEST_CASE("a fault in a file is named with its line") {
  CHECK(refusal_of_file("[fma]\n\nlatency = 17") == "a.toml:3: fma.latency must be from 1 to 16, not 17");
  CHECK(refusal_of_file("[fma]\nlatency = 2.5") == "a.toml:2: fma.latency must be a whole number, from 1 to 16");
  for (const std::string beyond : {"1e308", "-1e308", "9.3e18", "inf", "nan"}) {
    CHECK(refusal_of_file("[fma]\nlatency = " + beyond) ==
          "a.toml:2: fma.latency must be a whole number, from 1 to 16");
  }
  CHECK(refusal_of_file("[fma]\nlatancy = 2") == "a.toml:2: unknown key 'fma.latancy'; did you mean 'fma.latency'?");
  CHECK(refusal_of_file("[hots]\nxlen = 32") == "a.toml:2: unknown key 'hots.xlen'; did you mean 'host.xlen'?");
  CHECK(refusal_of_file("[fpu]\nbypass = 2") == "a.toml:2: fpu.bypass must be true or false");
  CHECK(refusal_of_file("[fpu]\nextends = 'quad'") == "a.toml:2: 'extends' must come before the first [section]");
  CHECK(refusal_of_file("extends = 3") == "a.toml:1: extends must be text in quotes");
  CHECK(refusal_of_file("\n[fma\n").starts_with("a.toml:2: "));
  CHECK(refusal_of_file("extends = './a.toml'").ends_with("a.toml extends itself"));
}

TEST_CASE("a fault in a setting is named with the setting") {
  const auto reason = [](const std::string& setting) {
    const std::string message = refusal("default", {setting});
    CHECK(message.starts_with("--set " + setting + ": "));
    return message.substr(message.find(": ") + 2);
  };
  CHECK(reason("host.xlen=48") == "host.xlen must be 32 or 64, not 48");
  CHECK(reason("fma.count=0") == "fma.count must be from 1 to 4, not 0");
  CHECK(reason("fma.latency=4294967300") == "fma.latency must be from 1 to 16, not 4294967300");
  CHECK(reason("fma.latency").starts_with("expected KEY=VALUE"));
  CHECK(reason("fma.latency.f80=2").starts_with("unknown format"));
  CHECK(reason("fpu.extensions=q").starts_with("fpu.extensions must include f"));
  CHECK(reason("fpu.extensions=f,q") == "the extension q needs d");
  CHECK(reason("fpu.extensions=f,+q").starts_with("fpu.extensions is either"));
  CHECK(reason("fpu.extensions=+v").starts_with("unknown extension '+v'"));
  CHECK(reason("fpu.extensions=-zfhmin").starts_with("zfhmin is part of zfh"));
  CHECK(reason("convert.interval=4").starts_with("convert.interval is 4 for f32, but convert.latency is 3"));
  CHECK(refusal("default", {"fma.latency=3\nfma.count=2"}).ends_with("must be a whole number, from 1 to 16"));
  CHECK(refusal("qaud") == "there is no preset or file 'qaud'; did you mean 'quad'?");
}

TEST_CASE("a combination that cannot be built is refused with the reason") {
  const auto is_refused = [](const SettingTexts& settings, std::string_view reason) {
    const std::string message = refusal("default", settings);
    CHECK_MESSAGE(message.starts_with("--set " + settings.back() + ": " + std::string{reason}), message);
  };
  is_refused({"fma.addend_delay=6"}, "fma.addend_delay is 6, but fma.latency is 6");
  is_refused({"fma.addend_delay=2", "fpu.bypass=false"}, "fma.addend_delay needs fpu.bypass");
  is_refused({"fma.addend_delay=2", "fpu.subnormal_penalty=1"}, "fma.addend_delay rules out");
  is_refused({"div.latency=30"}, "div.latency is 30 for f64, but with div.bits_per_cycle 2 a divide takes 32");
  is_refused({"div.sqrt_latency=30"},
             "div.sqrt_latency is 30 for f64, but with div.bits_per_cycle 2 a square root takes 32");
  is_refused({"div.exact_exit=true"}, "div.exact_exit needs more fpu.write_ports than div.count, but they are 1 and 1");
  is_refused({"div.exact_exit=true", "fpu.write_ports=2", "div.count=2"}, "div.exact_exit needs more fpu.write_ports");
  is_refused({"cache.line_bytes=48"}, "cache.line_bytes must be a power of two");
  is_refused({"cache.size_kib=24"}, "a cache of 24 KiB has 384 lines");
  CHECK(refusal("default", {"cache.size_kib=24", "cache.ways=6"}) == "accepted");
}

TEST_CASE("a cycle of files, or a chain without end, is refused at the line that extends") {
  const TemporaryFolder folder;
  const auto link = [&](int from, int to) {
    return folder.write(std::to_string(from), "\nextends = '" + std::to_string(to) + "'");
  };
  link(1, 0);
  const std::string first = link(0, 1);
  CHECK(refusal(first) == (folder.path() / "1").string() + ":2: " + first + " extends itself");
  for (int file = 1; file < 40; ++file) link(file, file + 1);
  CHECK(refusal(first).ends_with("/31:2: a chain of 'extends' can have at most 32 files"));
}

TEST_CASE("a setting that another one masks draws a warning") {
  CHECK(
      load_configuration("default", {"fma.latency.f64=2", "fma.latency=4"}).warnings ==
      SettingTexts{"--set fma.latency.f64=2: fma.latency.f64 has no effect: --set fma.latency=4 comes later, and sets "
                   "every format"});
  CHECK(load_configuration("default", {"fma.latency=4", "fma.latency.f64=2"}).warnings.empty());
  CHECK(load_configuration("u74", {"div.bits_per_cycle=4"}).warnings ==
        SettingTexts{
            "--set div.bits_per_cycle=4: div.bits_per_cycle has no effect on cycles unless div.latency is set to 0"});
  CHECK(load_configuration("u74", {"div.bits_per_cycle=4", "div.latency=0"}).warnings.empty());
  CHECK(
      load_configuration("u74", {"div.bits_per_cycle=4", "div.exact_exit=true", "fpu.write_ports=2"}).warnings.empty());
  CHECK(load_configuration("default", {"div.bits_per_cycle=4", "div.latency=30"}).warnings.empty());
}

TEST_CASE("a value with no effect draws a warning, but a line left as it was printed does not") {
  CHECK(load_configuration("default", {"add.latency=4"}).warnings ==
        SettingTexts{
            "--set add.latency=4: add.latency has no effect: add.count is 0, so the multiply-add unit does that work"});
  CHECK(load_configuration("default", {"to_int.latency=4"})
            .warnings.at(0)
            .ends_with("so the convert and misc units do that work"));
  CHECK(
      load_configuration("default", {"fma.addend_chain_only=true"}).warnings.at(0).ends_with("fma.addend_delay is 0"));
  CHECK(load_configuration("default", {"add.latency=2", "add.count=1"}).warnings.empty());
  CHECK(load_configuration("default", {"fma.latency.f128=9"}).warnings.size() == 1);
  CHECK(load_configuration("quad", {"fma.latency.f128=9"}).warnings.empty());
  const TemporaryFolder folder;
  CHECK(load_configuration(folder.write("printed.toml", to_toml({}))).warnings.empty());
  CHECK(load_configuration(folder.write("empty.toml", "")).warnings.size() == 1);
}

TEST_CASE("a bare cluster has its own number of issue ports, and the coprocessor at most two slots") {
  Design design;
  design.host.issue_width = 8;
  CHECK(design.slots() == 2);
  CHECK(design.issue_ports() == 2);
  design.fpu.issue_ports = 3;
  CHECK(design.slots() == 2);
  CHECK(design.issue_ports() == 3);
  const std::vector<Parameter> parameters = parameters_of(design);
  CHECK(std::ranges::find(parameters, "slots", &Parameter::name)->literal() == "2");
}

TEST_CASE("a slice's design has the keys that shape it, and no others") {
  const Design design =
      load_configuration("default", {"div.exact_exit=true", "div.sqrt_latency=40", "div.overlap=1", "fpu.write_ports=3",
                                     "fma.addend_delay=2", "fma.addend_chain_only=true", "fma.count=2", "host.xlen=32",
                                     "host.issue_width=2"})
          .design;
  const auto settings_of = [&](Unit unit, Path path) {
    return to_settings(design_of_slice(design, {unit, 0, path, isa::FpFormat::f32}));
  };
  CHECK(settings_of(Unit::fma, Path::multiply_add) ==
        SettingTexts{"fma.addend_delay=2", "fpu.write_ports=3", "host.xlen=32"});
  CHECK(settings_of(Unit::div, Path::divide) ==
        SettingTexts{"div.sqrt_latency={f32=40,f64=0,f16=0,f128=0,bf16=0}", "div.exact_exit=true", "host.xlen=32"});
}

TEST_CASE("the manual names every key") {
  std::string manual;
  for (const char* page : {"configuration.md", "hosts.md", "out-of-order.md"}) {
    manual += read_text(std::filesystem::path{FPUSIM_SOURCE_DIR} / "docs" / page);
  }
  Design design;
  for (const Key& key : keys_of(design)) {
    CHECK_MESSAGE(manual.find('`' + key.name + '`') != std::string::npos, key.name);
  }
}

}  // namespace
}  // namespace fpusim::pipeline

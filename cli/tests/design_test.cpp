// A design's RTL: written out, edited and checked, and synthesized.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/tests/pages.hpp"

namespace fpusim::cli {
namespace {

void edit(const Scratch& scratch, const std::string& file, std::string_view before, std::string_view after) {
  std::string text = scratch.read(file);
  REQUIRE(text.find(before) != std::string::npos);
  scratch.write(file, text.replace(text.find(before), before.size(), after));
}

nlohmann::json json_from(const Scratch& scratch, std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--json", "-"});
  const ProcessResult result = scratch.fpusim(arguments);
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  return nlohmann::json::parse(result.output);
}

TEST_CASE("emitted RTL stands alone, and an edited copy is checked by its pins or by its results") {
  const Scratch scratch;
  REQUIRE(scratch.fpusim({"config", "micro", "--emit-rtl", "my rtl"}).succeeded());
  const ProcessResult lint =
      scratch.run({"sh", "-c", "cd 'my rtl'; verilator --lint-only -Wall --top-module fpu -f fpu.f"});
  CHECK_MESSAGE(lint.succeeded(), lint.errors);
  const auto check = [&](const char* comparison) {
    return scratch.fpusim({"cosim", "--random", "20000", "--rtl", "my rtl", "--compare", comparison});
  };

  // One build serves for both: a stage's register has another name, and a conversion takes a cycle more.
  edit(scratch, "my rtl/fpu_rounder.sv", "after_round", "rounded_q");
  edit(scratch, "my rtl/fpu_parameters.svh", "ConvertLatency = fpu_pkg::by_format(2, 2, 2, 2, 2)",
       "ConvertLatency = fpu_pkg::by_format(3, 3, 3, 3, 3)");
  CHECK_HAS(check("stages").errors, "no stage register named after_round; --compare pins");
  const ProcessResult by_pins = check("pins");
  CHECK(by_pins.exit_code == 1);
  CHECK_HAS(by_pins.errors, "issue_");
  const ProcessResult by_results = check("results");
  CHECK_MESSAGE(by_results.succeeded(), by_results.errors);
  CHECK(scratch.fpusim({"config", "micro", "--emit-rtl", "my rtl"}).exit_code == 2);

  edit(scratch, "my rtl/fpu_parameters.svh", "ConvertLatency = fpu_pkg::by_format(3, 3, 3, 3, 3)",
       "ConvertLatency = fpu_pkg::by_format(2, 2, 2, 2, 2)");
  edit(scratch, "my rtl/fpu_flag.sv", "in_i.tiny && in_i.inexact", "2'(in_i.tiny)");
  CHECK_HAS(check("results").errors, "%Warning-WIDTH");
  CHECK(check("results").exit_code == 1);
  CHECK_HAS(check("results").errors, "flags");
  make_page(scratch, "cosim", "fpusim cosim --random 20000 --rtl 'my rtl' --compare pins", 1);
  make_page(scratch, "untimed", "fpusim cosim --random 20000 --rtl 'my rtl' --compare results", 1);
  use_pages(scratch, {"cosim", "untimed"});
  scratch.write("plain.s", "fmadd.s f0, f1, f2, f3\nfcvt.w.s a0, f0\n");
  CHECK(scratch.fpusim({"cosim", "plain.s", "--rtl", "my rtl", "--compare", "pins"}).succeeded());
}

TEST_CASE("verify passes an emitted cluster, and finds a divider that outlives a flush") {
  const Scratch scratch;
  REQUIRE(scratch.fpusim({"config", "--set", "fpu.extensions=f,zfa,zfhmin", "--emit-rtl", "bare", "--cluster"})
              .succeeded());
  const ProcessResult lint =
      scratch.shell("cd bare; verilator --lint-only -Wall --top-module fpu_cluster -f fpu_cluster.f");
  CHECK_MESSAGE(lint.succeeded(), lint.errors);
  CHECK(!exists(scratch.path() / "bare/fpu_scoreboard.sv"));
  CHECK_HAS(scratch.fpusim({"cosim", "--random", "10", "--rtl", "bare"}).errors, "fpusim verify bare/fpu_cluster.toml");

  const std::vector<std::string> verify{"verify", "bare/fpu_cluster.toml", "--count", "60000", "--no-waveforms"};
  const ProcessResult clean = scratch.fpusim(verify);
  CHECK_MESSAGE(clean.succeeded(), clean.output, clean.errors);
  CHECK_HAS(clean.output, "fnmadd.s");

  edit(scratch, "bare/fpu_cluster.sv", ".*, .rst_ni(keep),", ".*, .rst_ni(u == 3 ? rst_ni : keep),");
  const ProcessResult faulty = scratch.fpusim(verify);
  CHECK(faulty.exit_code == 1);
  CHECK_HAS(faulty.output, "flush");
}

TEST_CASE("a deeper multiply-add is larger and quicker, and its stages add up to it") {
  const Scratch scratch;
  const auto whole = json_from(scratch, {"synth", "--unit", "fma.f16", "--set", "fma.latency=1"});
  const auto staged = json_from(scratch, {"synth", "--unit", "fma.f16"});
  CHECK(staged.at("area_um2") > whole.at("area_um2"));
  CHECK(staged.at("period_ns").get<double>() < whole.at("period_ns").get<double>() / 2);
  std::string names;
  double area = 0;
  for (const auto& stage : staged.at("units").at(0).at("blocks").at(0).at("stages")) {
    const std::string name = stage.at("name");
    names += name + ' ';
    area += stage.at("area_um2").get<double>();
    CHECK(stage.at("area_um2") > 1000);
    CHECK((stage.at("period_ns") == staged.at("period_ns")) == (staged.at("critical") == name + " of fma0.f16"));
  }
  CHECK(names == "operands unpack align multiply_add normalize round flag ");
  CHECK(area == staged.at("area_um2"));

  CHECK_HAS(scratch.fpusim({"synth", "--unit", "add"}).errors, "this design has no unit 'add'");
  scratch.write("empty.lib", "");
  CHECK_HAS(scratch.fpusim({"synth", "--liberty", "empty.lib"}).errors, "empty.lib is no Liberty file");
}

TEST_CASE("a library gives the same figures built in, named, or split over two files") {
  const Scratch scratch;
  const auto with = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"synth", "--unit", "misc.f16"});
    return json_from(scratch, options);
  };
  const auto built_in = with({});
  const std::string file = built_in.at("liberty");
  CHECK(with({"--liberty", file}) == built_in);

  const std::string text = read_text(file);
  const std::size_t middle = text.find("cell (INVX1)");
  scratch.write("first.lib", text.substr(0, middle) + "}");
  scratch.write("second.lib", text.substr(0, text.find("cell (")) + text.substr(middle));
  CHECK(with({"--liberty", "first.lib", "--liberty", "second.lib"}).at("units") == built_in.at("units"));
  CHECK(with({"--dont-use", "AOI*,OAI*"}).at("area_um2") > built_in.at("area_um2"));
}

TEST_CASE("the netlist that Yosys maps gives the golden answers, and the model's pins in every cycle") {
  const Scratch scratch;
  for (const std::string operation : {"f32_mulAdd", "f32_div", "f32_to_i32 --exact"}) {
    const ProcessResult result =
        scratch.shell(fmt::format("fpusim vectors gen --count 8000 --round rup --op {0} | "
                                  "fpusim vectors check --engine netlist --config micro --round rup --op {0}",
                                  operation));
    CHECK_MESSAGE(result.succeeded(), result.output, result.errors);
    CHECK_HAS(result.output, "8,000 checked");
  }
  const auto compared = json_from(scratch, {"cosim", "--random", "2000", "--config", "micro", "--netlist"});
  CHECK(compared.at("compared").at("netlist") == true);
  CHECK(compared.at("compared").at("results") > 500);
}

TEST_CASE("a sweep with synthesis shares blocks with synth, and marks its front") {
  const Scratch scratch;
  scratch.write("chain.s", "fmadd.s f0, f1, f2, f0\nflw f1, 0(a0)\n");
  const auto points = json_from(scratch, {"sweep", "chain.s", "--iterations", "100", "--config", "micro", "--synth",
                                          "--vary", "host.load_latency=1,9"})
                          .at("points");
  const ProcessResult again = scratch.fpusim({"synth", "--config", "micro", "--json", "-"});
  CHECK(again.errors.empty());
  const auto design = nlohmann::json::parse(again.output);
  for (const auto& unit : design.at("units")) CHECK(unit.at("area_um2") > 10000);
  CHECK(design.at("period_ns") >= design.at("units").at(0).at("period_ns"));
  CHECK(points.at(0).at("area_um2") == design.at("area_um2"));
  CHECK(points.at(0).at("pareto") == true);
  CHECK(points.at(1).at("pareto") == false);
  CHECK(nlohmann::json::parse(scratch.read("sweep/sweep.json")).at("ranking").at(0).at("pareto") == true);
}

}  // namespace
}  // namespace fpusim::cli

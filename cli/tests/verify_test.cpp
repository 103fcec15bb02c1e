#include <filesystem>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

const std::filesystem::path examples = FPUSIM_SOURCE_DIR "/examples/verify";

struct Workshop : Scratch {
  Workshop() { copy_in("examples/verify"); }
};

}  // namespace

TEST_CASE("each finding's replay command fails again, and JSON and JUnit tell of it") {
  const Workshop folder;
  const ProcessResult result = folder.fpusim(
      {"verify", "examples/verify/faulty_mul.toml", "--count", "3000", "--json", "out.json", "--junit", "out.xml"});
  CHECK(result.exit_code == 1);
  CHECK_HAS(folder.read("out.json"), "\"checked\": 3000,");
  CHECK_HAS(folder.read("out.xml"), "<failure message=\"wrong only when the next operation has another rounding mode");
  CHECK_HAS(folder.read("fp_mul-findings/1.vcd"), "product_q");
  int replays = 0;
  for (std::size_t at = 0; (at = result.output.find("fpusim verify", at + 1)) != std::string::npos; ++replays) {
    CHECK(folder.shell(result.output.substr(at, result.output.find('\n', at) - at)).exit_code == 1);
  }
  CHECK(replays >= 2);
}

TEST_CASE("the example units are clean under Verilator's lint, with any fault planted") {
  const Workshop folder;
  for (const char* arguments : {"rsqrt.sv", "fp_mul.sv", "fp_mul.sv -GEXP_WIDTH=15 -GPRECISION=113",
                                "fp_mul.sv -DLOST_STICKY -DEARLY_TININESS -DLATE_MODE -DDROP_ON_STALL"}) {
    const ProcessResult result = folder.shell(std::string("verilator --lint-only -Wall examples/verify/") + arguments);
    CHECK_MESSAGE(result.succeeded(), result.errors);
  }
}

TEST_CASE("the wrapper that the speed benchmark puts round our own FPU still fits it") {
  const Scratch folder;
  const std::string rtl = FPUSIM_SOURCE_DIR "/rtl_model/rtl";
  const std::string wrapper = FPUSIM_SOURCE_DIR "/testbench/bench/own_fpu.sv";
  const ProcessResult result = folder.run(
      {"verilator", "--lint-only", "-Wall", "--unroll-count", "256", "-y", rtl, rtl + "/fpu_pkg.sv", wrapper});
  CHECK_MESSAGE(result.succeeded(), result.errors);
}

TEST_CASE("untidy RTL is read through a file list, with includes, an array port and a path with spaces") {
  const Scratch folder;
  std::filesystem::create_directories(folder.path() / "my café/include");
  folder.write("my café/include/sign.vh", "`define SIGN (W-1)\n");
  folder.write("my café/unit.f", "+incdir+include\nunit.sv\n");
  folder.write("my café/unit.sv", R"(`include "sign.vh"
module unit #(parameter W = 8) (input [W-1:0] in[2], input new__sign, output [W-1:0] delete, output spare);
  wire [40:0] too_wide = in[0];
  assign #1 delete = {in[1][`SIGN] ^ new__sign ^ `FLIP, too_wide[W-2:0]};
  always @* if (in[0] == 'h1234 && in[1] == 'h8000) $fatal(1, "not that one");
endmodule
)");
  const std::string file = folder.write("my café/unit.toml", R"(top = "unit"
file_lists = ["unit.f"]
parameters = { W = 16 }
defines = { FLIP = "1'b1" }
tie = { new__sign = 1 }
ports = { operands = ["in[0]", "in[1]"], result = "delete" }
operation = [{ op = "bf16_copySign" }]
)");
  const ProcessResult right = folder.fpusim({"verify", file, "--count", "500"});
  CHECK_MESSAGE(right.exit_code == 0, right.output, right.errors);
  const ProcessResult stopped = folder.fpusim({"verify", file, "--replay", "bf16_copySign rne 1234 8000"});
  CHECK(stopped.exit_code == 1);
  CHECK_HAS(stopped.output, "not that one");

  // The cache must not hide a change to an included file.
  folder.write("my café/include/sign.vh", "`define SIGN 0\n");
  CHECK(folder.fpusim({"verify", file, "--count", "500", "--no-waveforms"}).exit_code == 1);
}

TEST_CASE("a change of input gets through vectors whose bits feed each other") {
  const Scratch folder;
  folder.write("chain.sv", R"(module chain (input [15:0] a, output [15:0] z);
  wire [2:0] first = {first[1:0], a[15]};
  wire [1:0] second = {second[0], !first[2]};
  assign z = {second[1], a[14:0]};
endmodule
)");
  folder.write("chain.toml", R"(top = "chain"
sources = ["chain.sv"]
ports = { operands = ["a"], result = "z" }
operation = [{ op = "f16_negate" }]
)");
  const ProcessResult result = folder.fpusim({"verify", "chain.toml", "--count", "500", "--no-waveforms"});
  CHECK_MESSAGE(result.exit_code == 0, result.output, result.errors);
}

TEST_CASE("RTL that does not compile, or lacks a port, is refused with Verilator's error or the real ports") {
  const Workshop folder;
  folder.write("bad.v", "module bad(input a);\n  assign = ;\nendmodule\n");
  const ProcessResult broken = folder.fpusim({"verify", "--init", "bad.v"});
  CHECK(broken.exit_code == 2);
  CHECK_HAS(broken.errors, "bad.v:2:10: syntax error");

  folder.write("marked.F", "\xef\xbb\xbf./bad.v\n");
  CHECK_HAS(folder.fpusim({"verify", "--init", "marked.F"}).errors, "marked.F:1: Verilator needs a file list saved as");

  const ProcessResult misnamed =
      folder.shell("cd examples/verify; sed s/rm_i/rm/ mul.toml > typo.toml; fpusim verify typo.toml");
  CHECK(misnamed.exit_code == 2);
  CHECK_HAS(misnamed.errors, "typo.toml:11: ports.rounding: fp_mul has no port 'rm'");
  CHECK_HAS(misnamed.errors, "input    [2:0] rm_i");
}

}  // namespace fpusim::cli

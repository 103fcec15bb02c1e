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
  const ProcessResult result =
      folder.run({"verilator", "--lint-only", "-Wall", "--unroll-count", "256", "-y", rtl + "/control", "-y",
                  rtl + "/datapath", "-y", rtl + "/generated", rtl + "/generated/fpu_pkg.sv", wrapper});
  CHECK_MESSAGE(result.succeeded(), result.errors);
}

TEST_CASE("untidy RTL is read through a file list, with includes, an array port and a path with spaces") {
  const Scratch folder;
  std::filesystem::create_directories(folder.path() / "my café/include");
  folder.write("my café/include/sign.vh", "`define SIGN (W-1)\n");
  folder.write("my café/unit.f", "+incdir+include\nunit.sv\n");
  folder.write("my café/unit.sv", R"(`include "sign.vh"
module unit #(parameter W = 8) (input [W-1:0] in[2], input new__sign, output [W-1:0] delete, output spare$);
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

TEST_CASE("the RTL's assertions are off until the DUT file turns them on") {
  const Scratch folder;
  folder.write("unit.sv", R"(module unit(input [15:0] a, output logic [15:0] z);
  always_comb begin
    z = a ^ 16'h8000;
    assert (a != 0) else $error("a is zero");
  end
endmodule
)");
  const std::string text = R"(top = "unit"
sources = ["unit.sv"]
ports = { operands = ["a"], result = "z" }
operation = [{ op = "f16_negate" }]
)";
  CHECK(folder.fpusim({"verify", folder.write("off.toml", text), "--replay", "f16_negate rne 0"}).exit_code == 0);
  const ProcessResult stopped = folder.fpusim(
      {"verify", folder.write("on.toml", text + "verilator = ['--assert']\n"), "--replay", "f16_negate rne 0"});
  CHECK(stopped.exit_code == 1);
  CHECK_HAS(stopped.output, "a is zero");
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

TEST_CASE("a draft finds the one top module, keeps the order of its ports, and passes Verilator's warnings on") {
  const Scratch folder;
  folder.write("part.v",
               "module part(input [3:0] a, output [1:0] y, z);\n  assign y = a;\n  assign z = a;\nendmodule\n");
  folder.write("whole.v", R"(module whole(input [31:0] a, input [11:0] wide, input narrow, output [31:0] z);
  part u(a[3:0], z[1:0], z[3:2]);
endmodule
)");
  folder.write("other.v", "module other;\nendmodule\n");
  const ProcessResult draft = folder.fpusim({"verify", "--init", "part.v", "whole.v"});
  CHECK_HAS(draft.output, "top = \"whole\"");
  CHECK_HAS(draft.output, "wide = 0  # 12 bits\nnarrow = 0");
  CHECK_HAS(draft.errors, "part.v:2:12: Operator ASSIGNW expects 2 bits");
  CHECK_HAS(draft.errors, "--warnings shows 1 more");
  CHECK_HAS(folder.fpusim({"verify", "--init", "part.v", "--warnings"}).errors, "part.v:3:12: Operator ASSIGNW");
  CHECK_HAS(folder.fpusim({"verify", "--init", "whole.v", "other.v"}).errors, "with --top: whole, other");
}

TEST_CASE("a ROM's file is found from any folder and never cached, and a bad one is no fault of the RTL") {
  const Scratch folder;
  std::filesystem::create_directories(folder.path() / "unit/rtl");
  folder.write("unit/rtl/neg.sv", R"(module neg(input [15:0] a, output [15:0] z);
  logic [15:0] rom[1];
  integer file;
  initial begin
    $readmemh("mask.hex", rom);
    file = $fopen("optional.txt", "r");
    if (file == 0) $display("mask %h", rom[0]);
  end
  assign z = a ^ rom[0];
endmodule
)");
  folder.write("unit/top.f", "-f rtl/sub.f\n");
  folder.write("unit/rtl/sub.f", "neg.sv\n");
  const std::string file = folder.write("unit/neg.toml", R"(top = "neg"
file_lists = ["top.f"]
ports = { operands = ["a"], result = "z" }
operation = [{ op = "f16_negate" }]
)");
  const auto check = [&](int status, const char* part) {
    const ProcessResult result = folder.fpusim({"verify", file, "--count", "500", "--no-waveforms"});
    CHECK(result.exit_code == status);
    const std::string all = result.output + result.errors;
    CHECK_HAS(all, part);
  };
  check(2, "the file 'mask.hex' is not found");
  folder.write("unit/rtl/mask.hex", "8000");
  check(0, "The RTL printed:\n  mask 8000\n");
  for (const char* input : {"unit/rtl/mask.hex", "unit/rtl/sub.f", "unit/rtl/neg.sv"}) {
    CHECK(folder.fpusim({"verify", file, "--json", input}).exit_code == 2);
  }
  folder.write("unit/rtl/mask.hex", "8001\n");
  check(1, "The RTL printed: mask 8001");
  folder.write("unit/rtl/mask.hex", "");
  check(1, "mask.hex, which the RTL reads, is empty");
  folder.write("unit/rtl/mask.hex", "80q0\n");
  check(2, "mask.hex:1: $readmem file syntax error");
  folder.write("unit/rtl/mask.hex", "8000\n8000\n");
  check(2, "mask.hex:2: $readmem file address beyond bounds");
}

TEST_CASE("real RTL powers on at random, alike on any number of threads, and with loose inputs low") {
  const Scratch folder;
  folder.write("unit.sv",
               R"(module unit(input clk, rst, loose, in_valid, input [15:0] a, output out_valid, output [15:0] z);
  logic [15:0] unused_q, held_q;
  logic valid_q, spoil_q;
  always_ff @(posedge clk) begin
    unused_q <= unused_q + a;
    held_q <= a;
    valid_q <= in_valid && !rst;
    if (a == 'h1234 && in_valid) spoil_q <= 0;
  end
  assign out_valid = valid_q;
  assign z = held_q ^ {!loose, 14'b0, spoil_q};
endmodule
)");
  const std::string text = R"(top = "unit"
sources = ["unit.sv"]
ports = { clock = "clk", reset = "rst", in_valid = "in_valid", out_valid = "out_valid", operands = ["a"], result = "z" }
operation = [{ op = "f16_negate" }]
)";
  folder.write("unit.toml", text);
  const ProcessResult result = folder.fpusim({"verify", "unit.toml", "--count", "2000", "--jobs", "1"});
  CHECK_HAS(result.output, "1. wrong only when state with no reset powers on at random");
  CHECK_HAS(result.output, "of 1 kind\n");
  CHECK(folder.fpusim({"verify", "unit.toml", "--count", "2000", "--jobs", "3"}).output == result.output);
  const std::size_t at = result.output.find("fpusim verify");
  REQUIRE(at != std::string::npos);
  const ProcessResult again =
      folder.shell(result.output.substr(at, result.output.find('\n', at) - at) + " --vcd a.vcd");
  CHECK(again.exit_code == 1);
  CHECK(again.output.find("another outcome") == std::string::npos);
  CHECK(folder.read("a.vcd") == folder.read("unit-findings/1.vcd"));

  folder.write("unit.toml", text + "departures = { zero_at_power_on = true }\n");
  CHECK(folder.fpusim({"verify", "unit.toml", "--count", "2000"}).exit_code == 0);
}

TEST_CASE("RTL that does not compile, or lacks a port, is refused with Verilator's error or the real ports") {
  const Workshop folder;
  folder.write("bad.v", "module bad(input a);\n  assign = ;\nendmodule\n");
  const ProcessResult broken = folder.fpusim({"verify", "--init", "bad.v"});
  CHECK(broken.exit_code == 2);
  CHECK_HAS(broken.errors, "bad.v:2:10: syntax error");

  folder.write("marked.F", "\xef\xbb\xbf./bad.v\n");
  CHECK_HAS(folder.fpusim({"verify", "--init", "marked.F"}).errors, "bad.v:2:10: syntax error");

  const ProcessResult misnamed =
      folder.shell("cd examples/verify; sed s/rm_i/rm/ mul.toml > typo.toml; fpusim verify typo.toml");
  CHECK(misnamed.exit_code == 2);
  CHECK_HAS(misnamed.errors, "typo.toml:11: ports.rounding: fp_mul has no port 'rm'");
  CHECK_HAS(misnamed.errors, "input    [2:0] rm_i");
}

}  // namespace fpusim::cli

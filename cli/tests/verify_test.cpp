#include <filesystem>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

const std::filesystem::path examples = FPUSIM_SOURCE_DIR "/examples/verify";

struct Session {
  std::string command;
  std::vector<std::string> output;
};

// A command follows "$ " in a console block, and what it prints comes after it, with "..." for lines left out.
std::vector<Session> documented_sessions() {
  const std::string page = read_text(FPUSIM_SOURCE_DIR "/docs/verify.md");
  std::vector<Session> sessions;
  bool in_console = false;
  for (std::size_t start = 0, end = 0; (end = page.find('\n', start)) != std::string::npos; start = end + 1) {
    const std::string line = page.substr(start, end - start);
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      sessions.push_back({line.substr(2), {}});
    } else if (in_console && !trim(line).empty() && trim(line) != "...") {
      sessions.back().output.push_back(line);
    }
  }
  return sessions;
}

// Counts and operands change with the stimulus. The words must not.
std::string without_numbers(std::string_view text) {
  std::string words;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of(" \n", start), text.size());
    const std::string_view word = text.substr(start, end - start);
    const bool is_hexadecimal = word.size() >= 4 && word.find_first_not_of("abcdef';") == std::string_view::npos;
    const bool is_number = word.find_first_of("0123456789") != std::string_view::npos || is_hexadecimal;
    if (!word.empty() && (!is_number || word == "0")) words.append(word) += ' ';
  }
  return words;
}

struct Workshop : Scratch {
  Workshop() {
    std::filesystem::create_directories(path() / "examples");
    std::filesystem::copy(examples, path() / "examples/verify");
  }

  ProcessResult shell(const std::string& command) const {
    return run({"sh", "-c", "fpusim() { \"$0\" \"$@\"; }; " + command, FPUSIM_PROGRAM});
  }
};

}  // namespace

TEST_CASE("the commands of the verify manual print what it shows") {
  const Workshop folder;
  const std::vector<Session> sessions = documented_sessions();
  REQUIRE(sessions.size() >= 5);
  for (const Session& session : sessions) {
    const std::vector<std::string>& output = session.output;
    const ProcessResult result = folder.shell(session.command);
    INFO(session.command, "\n", result.output, result.errors);
    const bool fails = !output.empty() && output.back().find("FAILED") != std::string::npos;
    CHECK(result.exit_code == (fails ? 1 : 0));
    for (const std::string& line : output)
      CHECK_MESSAGE(without_numbers(result.output).find(without_numbers(line)) != std::string::npos, line);
  }
  CHECK_HAS(folder.read("fp_mul-findings/1.vcd"), "product_q");
}

TEST_CASE("each finding's replay command fails again, and JSON and JUnit tell of it") {
  const Workshop folder;
  const ProcessResult result = folder.fpusim(
      {"verify", "examples/verify/faulty_mul.toml", "--count", "3000", "--json", "out.json", "--junit", "out.xml"});
  CHECK(result.exit_code == 1);
  CHECK_HAS(folder.read("out.json"), "\"checked\": 3000,");
  CHECK_HAS(folder.read("out.xml"), "<failure message=\"wrong only when the next operation has another rounding mode");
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

#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

using Json = nlohmann::json;

constexpr std::string_view chain = "fmadd.d f1, f1, f2, f3\n";

Json result_of(const Scratch& scratch, std::vector<std::string> arguments, int status = 0) {
  arguments.insert(arguments.begin() + 1, {"--json", "result.json"});
  const ProcessResult result = scratch.fpusim(arguments);
  REQUIRE_MESSAGE(result.exit_code == status, result.errors);
  return Json::parse(scratch.read("result.json"));
}

TEST_CASE("every engine writes the same counts as JSON, and its stalls add up to its cycles") {
  const Scratch scratch;
  scratch.write("chain.s", chain);
  for (std::vector<std::string> command :
       {std::vector<std::string>{"run"}, {"run", "--engine", "systemc"}, {"cosim"}}) {
    command.insert(command.end(), {"chain.s", "--iterations", "1e3"});
    const Json json = result_of(scratch, command);
    CHECK(json.at("schema") == 1);
    CHECK(json.at("cycles") == 6001);
    CHECK(json.at("instructions") == 1000);
    CHECK(json.at("fp_instructions") == 1000);
    CHECK(json.at("exit_code") == 0);
    CHECK(json.at("mismatches") == 0);
    CHECK(json.at("stalls").at("fp_dependency") == 4995);
    int cycles = json.at("issue_cycles");
    for (const int stalled : json.at("stalls")) cycles += stalled;
    CHECK(cycles == 6001);
  }
}

TEST_CASE("--config and --set choose the design that is timed") {
  const Scratch scratch;
  scratch.write("chain.s", chain);
  scratch.write("my design.toml", "[fma]\nlatency = 3\n");
  const Json json = result_of(
      scratch, {"run", "--set", "fpu.bypass=off", "chain.s", "--config", "my design.toml", "--iterations=100"});
  CHECK(json.at("stalls").at("fp_dependency") == 99 * 3);
  CHECK(json.at("design").at("fma.latency").at("f64") == 3);
}

TEST_CASE("a program owns standard output, gets its arguments untouched, and its failure is status 1") {
  const Scratch scratch;
  scratch.write("echo.c", R"(#include <stdio.h>
    int main(int argc, char** argv) {
      for (int i = 1; i < argc; ++i) printf("<%s>", argv[i]);
      return argc == 1 ? 0 : STATUS;
    })");
  const ProcessResult result = scratch.fpusim(
      {"run", "echo.c", "--cflags", "-O1 -DSTATUS=7", "--json", "a.json", "--", "--help", "", "[a,b]", "-x", "--"});
  CHECK(result.output == "<--help><><[a,b]><-x><-->");
  CHECK(result.exit_code == 1);
  CHECK_HAS(result.errors, "exited with status 7");
  CHECK(Json::parse(scratch.read("a.json")).at("exit_code") == 7);

  const ProcessResult piped = scratch.fpusim({"run", "echo.c", "--cflags", "-DSTATUS=0", "--json", "-", "--", "moved"});
  CHECK(Json::parse(piped.output).at("exit_code") == 0);
  CHECK_HAS(piped.errors, "<moved>");
}

TEST_CASE("a trap is status 1, and its message has the place") {
  const Scratch scratch;
  scratch.write("wild.c", "int main(void) { return *(volatile int*)8; }\n");
  const Json json = result_of(scratch, {"run", "wild.c"}, 1);
  CHECK(json.at("exit_code").is_null());
  CHECK_HAS(json.at("trap").get<std::string>(), "main");
}

TEST_CASE("--trap stops at the first chosen exception, and shows the instruction, its function and its operands") {
  const Scratch scratch;
  scratch.write("blow.c", R"(#include <unistd.h>
    __attribute__((noipa)) double square(double x) { return x * x; }
    int main(void) {
      write(1, "before", 6);
      square(square(1e100));
      return write(1, "after", 5) != 5;
    })");
  const ProcessResult result = scratch.fpusim({"run", "blow.c", "--trap", "invalid,overflow", "--json", "a.json"});
  CHECK(result.exit_code == 1);
  CHECK(result.output == "before");
  CHECK_HAS(result.errors, "fpusim: overflow in fmul.d fa0, fa0, fa0");
  CHECK_HAS(result.errors, "(square)");
  const Json fast = Json::parse(scratch.read("a.json"));
  CHECK(fast.at("exception").at("values").at("rs1").at("value") == "1e+200");
  CHECK(result_of(scratch, {"run", "blow.c", "--trap", "overflow", "--engine", "systemc"}, 1).at("cycles") ==
        fast.at("cycles"));
  CHECK(scratch.fpusim({"run", "blow.c", "--trap", "underflow"}).exit_code == 0);
  CHECK(scratch.fpusim({"run", "blow.c", "--trap", "overflow,"}).exit_code == 2);
}

TEST_CASE("--max-instructions and Ctrl-C stop a run and still report") {
  const Scratch scratch;
  scratch.write("chain.s", chain);
  CHECK(result_of(scratch, {"run", "chain.s", "--iterations", "1e15", "--max-instructions", "12,345"})
            .at("instructions") == 12345);

  // The signal is sent once the program has shown that it is running.
  scratch.write("forever.c", "#include <unistd.h>\nint main(void) { write(1, \"go\\n\", 3); for (;;) {} }\n");
  const ProcessResult result = scratch.run(
      {"bash", "-c", R"(mkfifo go; (read -r < go; kill -INT $$) & exec "$0" run forever.c --json a.json > go)",
       FPUSIM_PROGRAM});
  CHECK(result.exit_code == 130);
  CHECK(result.signal == 0);
  CHECK_HAS(result.errors, "forever.c: interrupted");
  CHECK(Json::parse(scratch.read("a.json")).at("instructions") > 0);
}

TEST_CASE("a region's commit log replays from standard input, and a changed bit in it is status 1") {
  const Scratch scratch;
  scratch.write("third.s", "li a0, 1; li a1, 3; fcvt.d.w f1, a0; fcvt.d.w f2, a1; fdiv.d f3, f1, f2\n");
  const Json executed = result_of(scratch, {"run", "third.s", "--commit-log", "third.log"});
  const ProcessResult replayed = scratch.fpusim({"run", "-", "--json", "-"}, scratch.path() / "third.log");
  CHECK(replayed.exit_code == 0);
  CHECK(Json::parse(replayed.output).at("stalls") == executed.at("stalls"));
  CHECK(result_of(scratch, {"run", "third.s", "--skip", "2"}).at("instructions") == 3);

  std::string log = scratch.read("third.log");
  scratch.write("wrong.log", log.replace(log.find("3fd5555555555555"), 16, "3fd5555555555554"));
  CHECK(result_of(scratch, {"run", "wrong.log"}, 1).at("mismatches") == 1);
}

TEST_CASE("random co-simulation meets back-pressure, and repeats with its seed") {
  const Scratch scratch;
  const Json json = result_of(scratch, {"cosim", "--random", "2000", "--seed", "5"});
  CHECK(json.at("instructions") == 2000);
  CHECK(json.at("stalls").at("back_pressure") > 0);
  CHECK(json.at("compared").at("results") > 0);
  CHECK(result_of(scratch, {"cosim", "--random", "2000", "--seed", "5"}) == json);
  CHECK(result_of(scratch, {"cosim", "--random", "2000", "--seed", "6"}).at("cycles") != json.at("cycles"));
}

TEST_CASE("a refused access to the cycle count waits for nothing, on either engine") {
  const Scratch scratch;
  for (const std::string access : {"csrrs a5, cycle, ra", "csrr a5, mcycle", "csrr a5, 0xc80"}) {
    scratch.write("refused.s", "addi a0, a0, 1\n" + access + "\n");
    for (const std::string engine : {"fast", "systemc"}) {
      CHECK_HAS(scratch.fpusim({"run", "refused.s", "--config", "wide", "--engine", engine}).errors,
                "1 cycle, 2 instructions");
    }
  }
}

TEST_CASE("a bare list that ends in ret is asked about it") {
  const Scratch scratch;
  scratch.write("function.s", "fadd.d f0, f1, f2\nret\n");
  CHECK_HAS(scratch.fpusim({"run", "function.s"}).errors, "is there a ret with no caller?");
}

TEST_CASE("bad usage and input are status 2, with the cause") {
  const Scratch scratch;
  scratch.write("chain.s", chain);
  scratch.write("integer.s", "addi a0, a0, 1\n");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{}, "Usage"},
      {{"rnu"}, "unknown command 'rnu'; did you mean 'run'?"},
      {{"run"}, "PROGRAM is required"},
      {{"run", "absent.c"}, "absent.c"},
      {{"run", "chain.s", "--timelin"}, "did you mean '--timeline'?"},
      {{"run", "chain.s", "--engine", "system"}, "did you mean 'systemc'?"},
      {{"run", "chain.s", "--html", "--hot-spots"}, "--html needs a value: --html FILE"},
      {{"run", "chain.s", "--skip"}, "--skip needs a value: --skip N"},
      {{"run", "chain.s", "5"}, "go after --"},
      {{"run", "chain.s", "--skip", "-1"}, "--skip needs a whole number"},
      {{"run", "chain.s", "--skip", "1e20"}, "--skip needs a whole number"},
      {{"run", "chain.s", "--iterations", "1,5"}, "--iterations needs a whole number"},
      {{"run", "chain.s", "--skip", "1"}, "--skip"},
      {{"run", "chain.s", "--iterations", "0"}, "--iterations must be at least 1"},
      {{"run", "chain.s", "--set", "fma.latency=0"}, "fma.latency must be from 1 to 16"},
      {{"run", "chain.s", "--window-start", "1"}, "need --timeline"},
      {{"run", "chain.s", "--json", "./chain.s"}, "named twice"},
      {{"run", "chain.s", "--iterations", "1e15", "--html", "absent/a.html"}, "absent/a.html"},
      {{"run", "chain.s", "--iterations", "1e15", "--json", "absent/a.json"}, "absent/a.json"},
      {{"cosim", "chain.s", "--iterations", "1e15", "--vcd", "absent/a.vcd"}, "absent/a.vcd"},
      {{"cosim"}, "either PROGRAM or --random N"},
      {{"cosim", "chain.s", "--random", "5"}, "either PROGRAM or --random N"},
      {{"cosim", "--random", "0"}, "--random must be at least 1"},
      {{"cosim", "integer.s"}, "nothing was compared"},
      {{"config", "defualt"}, "did you mean 'default'?"}};
  for (const auto& row : cases) {
    const std::vector<std::string>& arguments = row.first;
    const std::string& cause = row.second;
    const ProcessResult result = scratch.fpusim(arguments);
    CHECK_MESSAGE(result.exit_code == 2, shell_command(arguments));
    CHECK_HAS(result.errors, cause);
  }
  CHECK(scratch.read("chain.s") == chain);
}

TEST_CASE("in every command, an output with no room or in an input's place is refused before the work") {
  const Scratch scratch;
  scratch.write("chain.s", chain);
  scratch.write("in.toml", "extends = 'quad'\n");
  scratch.write("in.v", "");
  scratch.write("dut.toml",
                "top = 'a'\nsources = 'in.v'\nports = { operands = 'a', result = 'z' }\n"
                "operation.op = 'f32_sqrt'\n");
  // Each ends with an input, to be named as the output too.
  for (std::vector<std::string> command : {std::vector<std::string>{"run", "--iterations", "1e15", "chain.s"},
                                           {"cosim", "--iterations", "1e15", "chain.s"},
                                           {"sweep", "--iterations", "1e15", "chain.s"},
                                           {"calc", "f32", "--config", "in.toml"},
                                           {"vectors", "check", "chain.s"},
                                           {"vectors", "gen", "--op", "f32_add", "--count", "1e15", "--out", "chain.s"},
                                           {"verify", "dut.toml"},
                                           {"synth", "--config", "in.toml"},
                                           {"config", "in.toml"}}) {
    const std::string input = command.back();
    command.insert(command.end(), {"--json", input});
    CHECK_HAS(scratch.fpusim(command).errors, input + " is named twice");
    command.back() = "/dev/full";
    const ProcessResult result = scratch.fpusim(command);
    CHECK(result.exit_code == 2);
    CHECK(result.errors == "fpusim: /dev/full: cannot write: No space left on device\n");
  }
  CHECK_HAS(scratch.fpusim({"verify", "dut.toml", "--findings", "chain.s/a"}).errors, "chain.s/a: cannot write");
}

TEST_CASE("an output that outgrows the room for it is status 2, and leaves the earlier one whole") {
  const Scratch scratch;
  scratch.write("a.log", "core   0: 3 0x0000000080000000 (0x00000013)\n");
  scratch.write("a.html", "earlier\n");
  const ProcessResult result =
      scratch.run({"sh", "-c", R"(ulimit -f 8; exec "$0" run a.log --html a.html)", FPUSIM_PROGRAM});
  CHECK(result.exit_code == 2);
  CHECK_HAS(result.errors, "a.html: cannot write: File too large");
  CHECK(scratch.read("a.html") == "earlier\n");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 2);
}

TEST_CASE("a log with values fails unless an FP result in it was checked, and one with none is just timed") {
  const Scratch scratch;
  const auto replay = [&](const std::string& log) { return scratch.fpusim({"run", scratch.write("a.log", log)}); };
  const std::string divide = "3 0x80000004 (0x182081d3) f 3 0x40155556\n";
  const std::string sets_fcsr = "3 0x80000000 (0x00305073) c3_fcsr 0x00000000\n";
  for (const std::string& log :
       {divide, sets_fcsr + divide, std::string("3 0x80000000 (0x00100293) x 5 0x00000001\n")}) {
    const ProcessResult result = replay(log);
    CHECK(result.exit_code == 2);
    CHECK_HAS(result.errors, "nothing was checked");
  }
  CHECK(replay(divide + "3 0x80000008 (0x20318253) f 4 0x40155556\n").succeeded());
  CHECK(replay("core   0: 0x80000004 (0x182081d3) fdiv.s  ft3, ft1, ft2\n").succeeded());
}

TEST_CASE("host.xlen settles a log's doubt, in a run and in a sweep") {
  const Scratch scratch;
  scratch.write("a.log", "core   0: 0xffffffff80000000 (0x0000e00e) DASM(0000e00e)\n");  // c.fswsp or c.sdsp
  CHECK(result_of(scratch, {"run", "a.log"}).at("fp_instructions") == 1);
  CHECK(result_of(scratch, {"run", "a.log", "--set", "host.xlen=64"}).at("fp_instructions") == 0);
  const std::string points = scratch.fpusim({"sweep", "a.log", "--vary", "host.xlen=32,64", "--json", "-"}).output;
  CHECK_HAS(points, R"("fp_instructions": 1)");
  CHECK_HAS(points, R"("fp_instructions": 0)");
}

TEST_CASE("config lists the presets, and prints a design as a file that it reads back") {
  const Scratch scratch;
  CHECK_HAS(scratch.fpusim({"config"}).output, "quad");
  const std::string printed = scratch.fpusim({"config", "quad", "--set", "fma.latency.f32=2"}).output;
  CHECK_HAS(printed, "f32 = 2");
  scratch.write("printed.toml", printed);
  CHECK(scratch.fpusim({"config", "printed.toml"}).output == printed);
  CHECK(result_of(scratch, {"config", "quad"}).at("design").at("fpu.extensions").at(2) == "q");
}

TEST_CASE("the manual describes every option of run and cosim") {
  const std::string manual = read_text(FPUSIM_SOURCE_DIR "/docs/commands.md");
  const std::string help = Scratch().fpusim({"run", "--help"}).output + Scratch().fpusim({"cosim", "--help"}).output;
  int options = 0;
  for (std::size_t at = 0; (at = help.find("\n  --", at)) != std::string::npos; ++options) {
    at += 3;
    const std::string name = help.substr(at, help.find_first_of(" \n", at) - at);
    CHECK_MESSAGE(manual.find('`' + name) != std::string::npos, name);
  }
  CHECK(options > 40);
}

}  // namespace
}  // namespace fpusim::cli

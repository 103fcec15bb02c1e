// Programs for microcontrollers: semihosting, newlib's and fesvr's calls, their RAM, and how they end.
#include <fmt/format.h>

#include "cmake/test_needs.hpp"
#include "isa/system/embedded/layout.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test {
namespace {

// A folder that a program may use, beside a file that it may not.
struct Fence {
  TemporaryFolder root;
  fs::path inside = root.path() / "inside";
  fs::path outside = root.write("outside", "kept");

  Fence() { fs::create_directory(inside); }

  Run run(const std::string& program, int xlen, const fs::path& usable) const {
    Run result = run_file(test_program(program),
                          {{.xlen = xlen, .d = false}, {.arguments = {usable, outside}, .allowed_folders = {inside}}});
    CHECK(contents(outside) == "kept");
    REQUIRE_FALSE(result.warnings.empty());
    CHECK_HAS(result.warnings.front(), "outside the folders given with --allow-dir");
    return result;
  }
};

constexpr std::string_view semihosting_macro = R"(
    .macro semihost operation
      li a0, \operation
      .option push
      .option norvc
      slli zero, zero, 31; ebreak; srai zero, zero, 7
      .option pop
    .endm
    .globl _start
    _start:
)";

Run run_semihosted(const std::string& code, int xlen) {
  return run_text("calls.s", std::string(semihosting_macro) + code + '\n', {{.xlen = xlen}});
}

Run run_with_tohost(const std::string& code, const Setup& setup = {}) {
  return run_text("metal.s", ".globl _start\n_start: " + code + "\n.data\n.balign 8\ntohost: .8byte 0\n", setup);
}

// As a user builds it, with picolibc's own layout, streams and start-up code.
fs::path build_with_picolibc(const TemporaryFolder& folder, std::string_view source) {
  fs::path elf = folder.path() / "program";
  run_tool({"riscv64-unknown-elf-gcc", "--specs=picolibc.specs", "--oslib=semihost", "--crt0=semihost", "-O2",
            "-march=rv32imafdc", "-mabi=ilp32d", folder.write("program.c", source), "-o", elf});
  return elf;
}

}  // namespace

TEST_CASE("every semihosting operation works, and stays in the allowed folders") {
  for (const int xlen : {32, 64}) {
    const Fence fence;
    const Run run = fence.run("semihosted.c", xlen, fence.inside);
    CHECK(run.exit_code() == 0);
    CHECK(run.output == "zero tt ");
    const std::string warnings = fmt::format("{}", fmt::join(run.warnings, "\n"));
    CHECK_HAS(warnings, "operation 0x99 is not supported");
    CHECK_HAS(warnings, "run a command on the host");
    CHECK_HAS(warnings, "read the clock");
  }
}

TEST_CASE("a stock picolibc program finds its heap, its stack and its arguments") {
  const TemporaryFolder folder;
  const fs::path elf = build_with_picolibc(folder, R"(
      #include <stdio.h>
      #include <stdlib.h>
      int main(int count, char** words) {
        if (count == 1) while (getchar() != EOF) {}
        printf("%g %c\n", atof(words[1]) / 4, getchar());
        return malloc(20000) != NULL ? count : 0;
      })");
  const Run run = run_file(elf, {.options = {.arguments = {"10", "b"}}, .input = "x"});
  CHECK(run.output == "2.5 x\n");
  CHECK(run.exit_code() == 3);
  CHECK(run.warnings.empty());

  CHECK_HAS(run_file(elf).outcome.message, "the input has ended");
  CHECK_HAS(run_file(elf, {.options = {.arguments = {"1 2"}}}).warnings.at(0), "splits at every space");
  const Run without_d = run_file(elf, {{.d = false}, {.arguments = {"1"}}});
  CHECK(without_d.exit_code() == 1);
  CHECK_HAS(without_d.warnings.at(0), "needs D, which this design lacks");
}

TEST_CASE("a semihosted exit gives its status, and a reason other than a normal exit fails") {
  CHECK(run_semihosted("li a1, 0x20026\nsemihost 0x18", 32).exit_code() == 0);
  CHECK(run_semihosted("li a1, 0x20023\nsemihost 0x18", 32).exit_code() == 1);
  CHECK(run_semihosted("la a1, 1f\nsemihost 0x18\n.balign 8\n1: .8byte 0x20026, 5", 64).exit_code() == 5);
}

TEST_CASE("semihosting is served in user mode too, and any other ebreak still traps") {
  const Run run = run_semihosted("la a1, 1f\nsemihost 4\n.4byte 0x00100073\n1: .string \"hi\"", 64);
  CHECK(run.output == "hi");
  CHECK(run.records.front().privilege == Privilege::user);
  CHECK_HAS(run.outcome.message, "ebreak at pc");
  CHECK(run_semihosted("csrw mtvec, zero\nli a1, 0x20026\nsemihost 0x18", 32).exit_code() == 0);
}

TEST_CASE("the semihosted command line starts with the program's name") {
  const std::string code =
      "la a1, 1f\nsemihost 0x15\nla a1, 2f\nsemihost 4\nli a1, 0x20026\nsemihost 0x18\n"
      ".data\n1: .word 2f, 80\n2: .zero 80\n";
  CHECK(run_text("calls.s", std::string(semihosting_macro) + code, {{.xlen = 32}, {.arguments = {"a", "b"}}}).output ==
        "calls a b");
}

TEST_CASE("newlib's calls work, and stay in the allowed folders") {
  for (const int xlen : {32, 64}) {
    const Fence fence;
    CHECK(fence.run("newlib_calls.c", xlen, fence.inside / "name").exit_code() == 0);
    CHECK(fs::is_directory(fence.inside / "name"));
  }
}

TEST_CASE("calls through tohost take fesvr's arguments or Linux's, and stay in the allowed folders") {
  for (const int xlen : {32, 64}) {
    const Fence fence;
    CHECK(fence.run("fesvr_calls.c", xlen, fence.inside).exit_code() == 0);
  }
}

TEST_CASE("Spike answers those calls in the same way" * needs_variable("FPUSIM_SPIKE")) {
  const TemporaryFolder folder;
  const fs::path elf = build_elf(folder, test_program("fesvr_calls.c"),
                                 {"-O2", "-nostdlib", "-mno-relax", "-Wl,-N,--build-id=none,-Ttext=0x80000000"});
  run_tool({std::getenv("FPUSIM_SPIKE"), elf, folder.path()});
}

TEST_CASE("an exit call through tohost with the code 256 is no success") {
  CHECK(run_with_tohost("la t0, 2f\nsd t0, tohost, t1\n1: j 1b\n.balign 8\n2: .8byte 93, 256").exit_code() == 256);
}

TEST_CASE("RAM that no segment covers is there once it is asked for") {
  const std::string code = "li sp, 0x20040000\nsw sp, -4(sp)\nli t0, 1\nsd t0, tohost, t1\n1: j 1b";
  CHECK_HAS(run_with_tohost(code).outcome.message, "--memory BASE:SIZE");
  CHECK(run_with_tohost(code, {.options = {.memory = {{0x2000'0000, 0x40000}}}}).exit_code() == 0);
  CHECK(run_with_tohost(code, {.options = {.memory = {{0x2000'0000, 0x3f000}}}}).exit_code() == -1);
  CHECK_THROWS_WITH(run_with_tohost("nop", {{.xlen = 32}, {.memory = {{0xffff'f000, 0x2000}}}}),
                    doctest::Contains("beyond the addresses of RV32"));
}

TEST_CASE("a trap handler whose own stack is unmapped ends the run") {
  const Run run = run_with_tohost("la t0, 1f\ncsrw mtvec, t0\n.balign 4\n1: li sp, 0x20008000\nsw ra, -4(sp)");
  CHECK_HAS(run.outcome.message, "store to unmapped address 0x20007ffc");
  CHECK_HAS(run.outcome.message, "would for ever");
}

TEST_CASE("ranges of RAM are read as people write them, within limits") {
  std::vector<Ram> ranges;
  for (const char* text : {"0x2000_0000:0x40000", "0X20000000:256K", "512M:262144, 536870912 : 256 KiB"}) {
    add_ram(text, ranges);
  }
  REQUIRE(ranges.size() == 4);
  for (const Ram& ram : ranges) CHECK((ram.base == 0x2000'0000 && ram.size == 0x40000));
  for (const char* text : {"", "2048", "0:", ":1", "0:0", "0:-1", "0:1T", "0:1.5M", "0:65G", "0:1:2", "0x:1",
                           "0:99999999999999G", "0xffffffffffffffff:1"}) {
    CHECK_THROWS_AS(add_ram(text, ranges), InputError);
  }
  ranges.resize(64);
  CHECK_THROWS_WITH(add_ram("0:1", ranges), doctest::Contains("at most 64"));
}

TEST_CASE("the spin after a store to half of tohost is not timed") {
  const Setup absolute{.options = {.compiler_flags = {"-Wl,--defsym=tohost=0x40000000"}}};
  for (const char* spin : {"2: j 2b", "2: wfi\nj 2b", "2: bnez t0, 2b", "j 1b"}) {
    const Run run = run_text(
        "absolute.s", fmt::format(".globl _start\n_start: li t0, 7\nlui t1, %hi(tohost)\n1: sw t0, (t1)\n{}\n", spin),
        absolute);
    CHECK(run.exit_code() == 3);
    CHECK(run.records.size() == 3);
  }
}

TEST_CASE("a bare-metal program that spins without exiting fails there, but one that computes goes on") {
  const Run run = run_with_tohost("li t0, 1\nstuck: nop\nj stuck");
  CHECK_HAS(run.outcome.message, "spins for ever at pc 0x80000002 (stuck)");
  CHECK(run.records.size() == 1);

  const TemporaryFolder folder;
  const auto busy =
      open_program(folder.write("busy.s", "_start: addi a0, a0, 1\nj _start\n.data\ntohost: .8byte 0\n"), {});
  for (int batch = 0; batch < 3; ++batch) CHECK_FALSE(busy->next(0).records.empty());
}

}  // namespace fpusim::isa::test

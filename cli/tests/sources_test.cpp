// Programs built from source: the languages, several files, other compilers, and tools that are missing.
#include "cli/tests/program.hpp"
#include "cmake/test_needs.hpp"

namespace fpusim::cli {
namespace {

constexpr std::string_view hello =
    "#include <stdio.h>\nint main(void) { volatile float x = 2; printf(\"%f\\n\", x * x); }";

std::string output_of(const ProcessResult& result) {
  CHECK_MESSAGE(result.succeeded(), result.errors);
  CHECK_MESSAGE(result.errors.find("warning") == std::string::npos, result.errors);
  return result.output;
}

void check_clang(const std::string& clang) {
  const Scratch scratch;
  scratch.write("hello.c", hello);
  scratch.write("list.s", "fli.s f0, 2.5\nfadd.s f0, f0, f0\n");
  CHECK(output_of(scratch.fpusim({"run", "hello.c", "--compiler", clang})) == "4.000000\n");
  CHECK(output_of(scratch.fpusim({"run", "hello.c", "--compiler", clang, "--config", "micro"})) == "4.000000\n");
  CHECK_HAS(scratch.fpusim({"run", "list.s", "--compiler", clang, "--set", "host.xlen=32"}).errors, " 2 instructions");
}

}  // namespace

TEST_CASE("C++, C and assembly make one program, and a .C file that is only C is taken as C") {
  const Scratch scratch;
  scratch.write("MAIN.CPP", R"(
      #include <cstdio>
      extern "C" int twice(int), three();
      int main() try { throw twice(three()); } catch (int number) { std::printf("%d\n", number); })");
  scratch.write("TWICE.C", "int twice(int class) { return 2 * class; }");
  scratch.write("three.S", "#define N 3\n.globl three\nthree: li a0, N\nret\n");
  const ProcessResult result = scratch.fpusim({"run", "MAIN.CPP", "TWICE.C", "three.S", "./MAIN.CPP"});
  CHECK(result.output == "6\n");
  CHECK_HAS(result.errors, "TWICE.C is not valid C++, so it was compiled as C");
  CHECK_HAS(scratch.fpusim({"run", "three.S", "absent.c"}).errors, "absent.c: No such file");
  CHECK_HAS(scratch.fpusim({"run", "three.S", "100"}).errors, "arguments go after --");
}

TEST_CASE("Fortran of both forms builds in any order, and leaves no module behind") {
  const Scratch scratch;
  scratch.write("MAIN.FOR",
                "C     FIXED FORM\r\n      USE ROOTS\r\n      PRINT '(F4.1)',\r\n     &  F(4D0)\r\n      END\r\n");
  scratch.write("roots.F90",
                "#define K 3\nmodule roots\ncontains\nreal(8) function f(x)\nreal(8) x\nf = K * sqrt(x)\n"
                "end function\nend module\n");
  CHECK(output_of(scratch.fpusim({"run", "MAIN.FOR", "roots.F90"})) == " 6.0\n");
  CHECK(scratch.shell("ls").output == "MAIN.FOR\nroots.F90\n");
  CHECK_HAS(scratch.fpusim({"run", "MAIN.FOR"}).errors, "roots.mod");
  CHECK_HAS(scratch.fpusim({"run", "MAIN.FOR", "--config", "micro"}).errors, "Fortran library only for RV64 with D");
}

TEST_CASE("C for a microcontroller gets picolibc, with three streams and room for large data") {
  const Scratch scratch;
  scratch.write("copy.c", R"(
      #include <stdio.h>
      char line[1 << 20];
      int main(void) {
        while (fgets(line, sizeof line, stdin)) fputs(line, stdout);
        fputs("apart\n", stderr);
      })");
  const ProcessResult result = scratch.fpusim({"run", "copy.c", "--config", "micro"}, scratch.write("input", "a\nb\n"));
  CHECK(output_of(result) == "a\nb\n");
  CHECK(result.errors.starts_with("apart\n"));
  scratch.write("stream.cpp", "#include <iostream>\nint main() {}\n");
  CHECK_HAS(scratch.fpusim({"run", "stream.cpp", "--config", "micro"}).errors, "but no C++ library");
}

TEST_CASE("--cflags takes a value that starts with dashes, but not another option") {
  const Scratch scratch;
  scratch.write("hello.c", hello);
  CHECK(output_of(scratch.fpusim({"run", "hello.c", "--cflags", "--specs=picolibc.specs -march=rv32imac_zicsr"})) ==
        "4.000000\n");
  CHECK_HAS(scratch.fpusim({"run", "hello.c", "--cflags", "--hot-spots"}).errors, "--cflags needs a value");
}

TEST_CASE("clang needs no more flags") {
  check_clang("clang");
}

TEST_CASE("clang 19 needs no more flags" * needs("clang-19", !find_program("clang-19").empty())) {
  check_clang("clang-19");
}

TEST_CASE("a missing tool is named with its package, which an installer is first asked for") {
  const Scratch scratch;
  for (const char* name : {"a.c", "a.cpp"}) scratch.write(name, "int main(void) { return 0; }\n");
  scratch.write("a.f90", "end\n");
  scratch.write("installer", "#!/bin/sh\necho \"asked for $1\" >&2\n");
  scratch.shell("chmod +x installer; mkdir bin; ln -s \"$(command -v riscv64-linux-gnu-gcc)\" bin");
  for (const auto& [words, package] : {std::pair{"a.cpp", "g++-riscv64-linux-gnu"},
                                       {"a.f90", "gfortran-riscv64-linux-gnu"},
                                       {"a.c --config micro", "picolibc-riscv64-unknown-elf"},
                                       {"a.c --compiler clang++-19", "clang-19"}}) {
    const ProcessResult result =
        scratch.shell(std::string("export PATH=$PWD/bin FPUSIM_INSTALLER=./installer; fpusim run ") + words);
    CHECK(result.exit_code == 2);
    CHECK_HAS(result.errors, std::string("asked for ") + package);
    CHECK_HAS(result.errors, std::string("Debian package ") + package);
  }
}

TEST_CASE("a sweep takes a program's other sources and its RAM, and times it again when either changes") {
  const Scratch scratch;
  scratch.write("start.s", ".globl _start\n_start: call work\nli t0, 1\nsd t0, tohost, t1\n.data\ntohost: .8byte 0\n");
  scratch.write("work.s", ".globl work\nwork: lui t0, 0x20000\nsw t0, (t0)\nret\n");
  scratch.write("PLAN.TOML", "programs = 'start.s'\nsources = ['work.s']\nmemory = '0x20000000:4K'\n");
  const auto is_timed = [&](const std::string& command) {
    const ProcessResult result = scratch.shell("fpusim sweep " + command);
    CHECK_MESSAGE(result.succeeded(), result.errors);
    return result.errors.find("Nothing was left to time") == std::string::npos;
  };
  CHECK(is_timed("PLAN.TOML"));
  CHECK_FALSE(is_timed("start.s --source work.s --memory 0x20000000:4096"));
  CHECK(is_timed("start.s --source work.s --memory 0x20000000:8K"));
  scratch.write("work.s", ".globl work\nwork: ret\n");
  CHECK(is_timed("PLAN.TOML"));
}

}  // namespace fpusim::cli

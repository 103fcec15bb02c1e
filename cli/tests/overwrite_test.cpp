#include <map>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

const std::map<std::string, std::string> precious_files{
    {"list.s", "fadd.d f0, f1, f2\n"},
    {"base.toml", "extends = 'quad'\n"},
    {"child.toml", "extends = 'base.toml'\n"},
    {"plan.toml", "programs = ['list.s']\nconfig = 'child.toml'\n"},
    {"core.log", "core   0: 0x80000000 (0x00000013) nop\n"},
    {"vectors.txt", "3F800000 3F800000 00\n"},
    {"a header.h", "#define STEP 1\n"},
    {"macros.inc", "nop\n"},
    {"includes.S", "#include \"a header.h\"\n.include \"macros.inc\"\naddi a0, a0, STEP\n"},
    {"layout.ld", "SECTIONS { .text 0x10000 : { *(.text) } }\n"},
    {"dut.toml",
     "top = 'unit'\nfile_lists = 'outer.f'\nports = { operands = 'a', result = 'z' }\noperation.op = 'f32_sqrt'\n"},
    {"outer.f", "+incdir+.\n-F inner.f\n"},
    {"inner.f", "a.v\n"},
    {"a.v", "module unit(input [31:0] a, output [31:0] z);\n`include \"body.vh\"\nendmodule\n"},
    {"body.vh", "assign z = a;\n"},
    {"data.txt", "7\n"},
    {"opens.s", "li a0, -100\nla a1, name\nli a2, 0\nli a7, 56\necall\n.data\nname: .asciz \"data.txt\"\n"},
};

struct Precious : Scratch {
  Precious() {
    for (const auto& [name, text] : precious_files) write(name, text);
  }

  void check_refused(const std::string& command, const std::string& clash) const {
    INFO(command);
    const ProcessResult result = shell(command);
    CHECK(result.exit_code == 2);
    CHECK_HAS(result.errors, "an output would overwrite " + clash);
    for (const auto& [name, text] : precious_files) CHECK(read(name) == text);
  }
};

TEST_CASE_FIXTURE(Precious, "no output replaces an input, however the input is reached") {
  for (const char* command : {
           "fpusim run list.s --config child.toml --html base.toml",
           "fpusim config child.toml --json base.toml",
           "fpusim calc f32_add 1 1 --engine stages --config child.toml --json base.toml",
           "fpusim sweep list.s --vary config=default,child.toml --csv base.toml",
           "fpusim sweep plan.toml --html base.toml",
           "fpusim sweep plan.toml --json list.s",
           "fpusim sweep includes.S --csv macros.inc",
           "fpusim run - --json core.log < core.log",
           "fpusim run /dev/stdin --kanata core.log < core.log",
           "fpusim run core.log --json - >> core.log",
           "fpusim run list.s --commit-log data.txt < data.txt",
           "fpusim vectors check --op f32_sqrt --json vectors.txt < vectors.txt",
           "ln -s core.log soft && fpusim run core.log --json soft",
           "ln core.log hard && fpusim run hard --json core.log",
           "mkdir linked && ln -s ../core.log linked/sweep.csv && fpusim sweep core.log --out linked",
           "fpusim run includes.S --json 'a header.h'",
           "fpusim run includes.S --json macros.inc",
           "fpusim run list.s --cflags -Wl,-T,layout.ld --json layout.ld",
           "fpusim verify dut.toml --json inner.f",
           "fpusim verify dut.toml --junit body.vh",
           "fpusim run opens.s --allow-dir . --json data.txt",
       }) {
    check_refused(command, "an input");
  }
}

TEST_CASE_FIXTURE(Precious, "no two outputs share a place, by any name") {
  for (const char* command : {
           "fpusim run core.log --json out --html ./out",
           "ln -s out dangling && fpusim run core.log --json out --html dangling",
           "ln -s . here && fpusim run core.log --json out --html here/out",
           "fpusim run core.log --json - --html -",
           "fpusim run core.log --json - --html /dev/stdout",
           "fpusim run core.log --json - --html shown > shown",
           "fpusim sweep core.log --csv out --html out",
           "fpusim sweep core.log --csv sweep/sweep.html",
           "fpusim config quad --emit-rtl . --json fpu.sv",
       }) {
    check_refused(command, "another output");
    CHECK(!exists(path() / "out"));
  }
}

TEST_CASE_FIXTURE(Precious, "outputs that harm nothing are written") {
  for (const char* command : {
           "fpusim run core.log --json /dev/null --html /dev/null",
           "fpusim run core.log --json out && fpusim run core.log --json out",
           "fpusim sweep core.log core.log --csv sweep/sweep.csv --json sweep/sweep.json",
           "fpusim config quad --emit-rtl rtl && fpusim config rtl/design.toml --emit-rtl rtl",
       }) {
    const ProcessResult result = shell(command);
    CHECK_MESSAGE(result.succeeded(), std::string(command), result.errors);
  }
}

}  // namespace
}  // namespace fpusim::cli

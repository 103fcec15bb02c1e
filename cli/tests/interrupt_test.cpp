#include <fmt/core.h>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

// 7/3 in binary32, one unit too large.
constexpr std::string_view wrong_quotient =
    "3 0x0000000080000000 (0x00052087) f 1 0xffffffff40e00000\n"
    "3 0x0000000080000004 (0x00452107) f 2 0xffffffff40400000\n"
    "3 0x0000000080000008 (0x182081d3) f 3 0xffffffff40155556\n";

// A tool that ignores both signals, as does its own child, and never ends.
constexpr std::string_view stubborn_tool = R"(#!/bin/sh
trap '' INT TERM
sleep 600 &
echo $$ $! > "$SCRATCH/started.new"
mv "$SCRATCH/started.new" "$SCRATCH/started"
wait
)";

struct Waiting : Scratch {
  // Starts fpusim, signals it alone once `ready` holds, and gives its status. The named pipe `silent` stays open,
  // and nothing but `before` writes to it or reads it. A hang shows as status 137.
  int signalled(const std::string& signal, const std::string& arguments, const std::string& ready,
                const std::string& before = "") const {
    const std::string script = fmt::format(
        R"(rm -f silent started; : > errors; mkfifo silent; mkdir -p tmp; exec 3<> silent
export SCRATCH="$PWD" TMPDIR="$PWD/tmp" PATH="$PWD:$PATH"
{}
"$0" {} 2> errors &
id=$!
within_a_minute() {{ for try in $(seq 3000); do eval "$1" && return; sleep 0.02; done; kill -KILL $id; }}
within_a_minute {}
kill -{} $id
within_a_minute '! grep -qs "^State:.[^Z]" /proc/$id/status'
wait $id)",
        before, arguments, shell_quote(ready), signal);
    return run({"sh", "-c", script, FPUSIM_PROGRAM}).exit_code;
  }

  static constexpr const char* is_asleep = "grep -q '(fpusim) S' /proc/$id/stat";
};

TEST_CASE_FIXTURE(Waiting, "a mismatch in a pipe is shown while the pipe is still open, and only once") {
  write("wrong.log", wrong_quotient);
  CHECK(signalled("TERM", "run - < silent", "grep -q golden errors", "cat wrong.log >&3") == 1);
  const std::string errors = read("errors");
  CHECK(errors.starts_with("standard input:3: fdiv.s"));
  CHECK(errors.find("has the wrong result") == errors.rfind("has the wrong result"));
  CHECK_HAS(errors, "1 mismatch in 1 FP instruction checked");
}

TEST_CASE_FIXTURE(Waiting, "a signal ends a wait for input, and an output is left as it was") {
  write("out", "earlier\n");
  CHECK(signalled("TERM", "run - --json out < silent", is_asleep) == 143);
  CHECK(signalled("INT", "run unopened --json out", is_asleep, "mkfifo unopened") == 130);
  CHECK(signalled("TERM", "vectors check --op f32_sqrt --json out < silent", is_asleep) == 143);
  CHECK(read("out") == "earlier\n");
}

TEST_CASE_FIXTURE(Waiting, "input that is closed is not waited for, and a named pipe is read whenever it is written") {
  CHECK_HAS(shell("fpusim run - <&-").errors, "standard input: cannot open");
  write("wrong.log", wrong_quotient);
  CHECK(shell("mkfifo late; { sleep 0.1; cat wrong.log > late; } & fpusim run late").exit_code == 1);
  CHECK(shell("cat wrong.log | { sleep 0.1; fpusim run /dev/stdin; }").exit_code == 1);
}

TEST_CASE_FIXTURE(Waiting, "a signal ends a program that waits to read or to write, with a report of what ran") {
  write("reads.s", "li a0, 2\nli a2, 1\nli a7, 64\necall\nli a0, 0\nli a7, 63\necall\n");
  CHECK(signalled("INT", "run reads.s --json out < silent", "test -s errors") == 130);
  CHECK_HAS(read("out"), R"("ending": "interrupted")");

  write("writes.s", "li a0, 2\nli a2, 1\nli a7, 64\necall\nli a0, 1\nli a2, 200000\necall\n");
  CHECK(signalled("TERM", "run writes.s > silent", std::string("test -s errors && ") + is_asleep) == 143);
  CHECK_HAS(read("errors"), "writes.s: interrupted");
}

TEST_CASE_FIXTURE(Waiting, "a signal ends the skipping of lines, and a wait to open an output") {
  write("start.log", "core   0: 0x80000000 (0x00000013) nop\n");
  const std::string endless = "mkfifo lines; { cat start.log; yes | head -n 100000; touch started; yes; } > lines &";
  CHECK(signalled("TERM", "run - < lines", "test -e started", endless) == 143);
  CHECK_HAS(read("errors"), "standard input: interrupted");
  CHECK(signalled("TERM", "run start.log --html unread", is_asleep, "mkfifo unread") == 143);
}

TEST_CASE_FIXTURE(Waiting, "a signal ends a tool with all that it started, and leaves no temporary file") {
  write("a.s", "nop\n");
  write("a.v", "module a; endmodule\n");
  for (const char* tool : {"stubborn", "verilator"})
    permissions(write(tool, stubborn_tool), std::filesystem::perms::owner_all);
  for (const char* arguments : {"run a.s --compiler stubborn", "verify --init a.v",
                                "sweep a.s --compiler stubborn --vary fma.latency=3,4 --jobs 1"}) {
    INFO(std::string(arguments));
    CHECK(signalled("TERM", arguments, "test -e started") == 143);
    CHECK(shell("for id in $(cat started); do grep -s '^State:.[^Z]' /proc/$id/status; done").output.empty());
    CHECK(is_empty(path() / "tmp"));
  }
  CHECK_HAS(read("errors"), "The same command goes on from here");
  CHECK(is_empty(path() / "sweep/points"));
}

TEST_CASE_FIXTURE(Waiting, "a signal while verify builds a model for waveforms does not lose the findings") {
  copy_in("examples/verify");
  const std::string late_to_answer = R"(#!/bin/sh
test -d "$SCRATCH/fp_mul-findings" && touch "$SCRATCH/started" && exec sleep 600
PATH=${PATH#*:} exec verilator "$@"
)";
  permissions(write("verilator", late_to_answer), std::filesystem::perms::owner_all);
  CHECK(signalled("INT", "verify examples/verify/faulty_mul.toml --count 3000 > report", "test -e started") == 1);
  CHECK_HAS(read("report"), "--replay");
  CHECK(is_empty(path() / "fp_mul-findings"));
}

}  // namespace
}  // namespace fpusim::cli

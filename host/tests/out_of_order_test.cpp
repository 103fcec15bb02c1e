// The out-of-order host's cycles, derived by hand. Its loads and stores have a file of their own.
#include "host/tests/out_of_order_harness.hpp"

namespace fpusim::host::test {
namespace {

std::string independent(int count) {
  return fmt::format("\n.rept {}\naddi t0, t1, 1\n.endr\n", count);
}

}  // namespace

TEST_CASE("what is ready passes what waits, and all commit in order") {
  const OutOfOrderRun run{"fdiv.d f0, f1, f2; fadd.d f3, f0, f0; fadd.d f4, f1, f2; addi t0, t1, 1"};
  CHECK(run.issued() == "0 32 0 0");
  CHECK(run.times[0] == StageTimes{.fetch = 0, .dispatch = 1, .commit = 35});
  CHECK(run.times[3].commit == 41);
  CHECK(run.issues[3].slot == 2);
  CHECK(run.cycles == 42);
}

TEST_CASE("a cycle with no commit counts as what the oldest instruction waits for") {
  const OutOfOrderRun chain{"fdiv.d f0, f1, f2; fadd.d f3, f0, f0"};
  CHECK(chain.stalls == decltype(chain.stalls){{"fetch", 4}, {"fp_dependency", 31 + 5}});
  // After an early commit the oldest instruction may wait for an operand or a unit, whose holder is then named.
  CHECK(OutOfOrderRun{"fdiv.d f0, f1, f2; fadd.d f3, f0, f0", {"early_commit=true"}}.waits ==
        std::vector<std::string>{"#0 fetch", "#1 fp_dependency #0", "#2 drain #1"});
  CHECK(OutOfOrderRun{"fdiv.d f0, f1, f2; fdiv.d f3, f1, f2", {"early_commit=true"}}.waits.at(1) ==
        "#1 divider_busy #0");
}

TEST_CASE("the issue width alone gives a machine that sustains it") {
  for (int width = 1; width <= pipeline::max_host_width; ++width) {
    CAPTURE(width);
    const OutOfOrderRun run{independent(860), {fmt::format("host.issue_width={}", width)}};
    CHECK(run.times[850].commit - run.times[10].commit == 840 / width);
  }
}

TEST_CASE("dispatch, issue and commit each have a width") {
  CHECK(issued(independent(4), {"dispatch_width=2"}) == "0 0 1 1");
  CHECK(issued(independent(4), {"host.issue_width=2", "dispatch_width=4", "fetch.bytes=32",
                                queues_with("8:alu/alu/alu")}) == "0 0 1 1");
  CHECK(OutOfOrderRun{independent(4), {"commit_width=1"}}.cycles == 4 + 4);
}

TEST_CASE("renaming removes the wait for an older write, while physical registers last") {
  CHECK(issued("fdiv.d f0, f1, f2; fadd.d f0, f1, f2; fadd.d f3, f0, f0") == "0 0 6");
  const std::string list = "fdiv.d f0, f1, f2; fadd.d f3, f1, f2; fadd.d f4, f1, f2";
  CHECK(issued(list) == "0 0 1");
  CHECK(issued(list, {"fp_registers=34"}) == "0 0 35");
  CHECK(issued(list, {"fp_registers=34", "release_delay=3"}) == "0 0 37");
  CHECK(issued(independent(2), {"integer_registers=33"}) == "0 4");
  CHECK(OutOfOrderRun{independent(2), {"integer_registers=33"}}.waits.at(1) == "#1 window_full");
}

TEST_CASE("the reorder buffer fills behind a divide, and arithmetic may share its entries") {
  const std::string list = "fdiv.d f0, f1, f2" + independent(3);
  CHECK(issued(list, {"reorder_buffer=2", "integer_registers=64"}) == "0 0 35 35");
  CHECK(issued(list, {"reorder_buffer=2", "integer_registers=64", "instructions_per_entry=2"}) == "0 0 0 0");
  CHECK(issued("ld t0, 0(a0); ld t1, 8(a0)", {"reorder_buffer=1", "instructions_per_entry=2"}) == "0 5");
  // An entry commits when its last instruction can.
  CHECK(OutOfOrderRun{"addi t0, t1, 1; mul t2, t1, t1", {"instructions_per_entry=2"}}.times[0].commit == 6);
}

TEST_CASE("an early commit frees the entry before the result comes, and the run still waits for that") {
  const OutOfOrderRun run{"fdiv.d f0, f1, f2; addi t0, t1, 1", {"reorder_buffer=1", "early_commit=true"}};
  CHECK(run.issued() == "0 4");
  CHECK(run.cycles == 2 + 32 + 1);
}

TEST_CASE("a short FP result is forwarded at once, though it is written at the end of a longer pipeline") {
  const std::string list = "fneg.d f0, f1; fneg.d f2, f0";
  CHECK(OutOfOrderRun{list}.cycles == 6);
  const OutOfOrderRun run{list, {"fp_write_latency=5"}};
  CHECK(run.issued() == "0 1");
  CHECK(run.cycles == 10);
}

TEST_CASE("a pipe takes the oldest ready micro-op of its queue, whose entry is free a cycle later") {
  CHECK(issued(independent(3), {queues_with("8:alu/alu")}) == "0 0 1");
  CHECK(issued(independent(3), {queues_with("8:alu")}) == "0 1 2");
  CHECK(issued(independent(3), {queues_with("1:alu")}) == "0 2 4");
  CHECK(issued(independent(3), {"queue_ports=1"}) == "0 1 2");
  CHECK(issued("mul t2, t1, t1; addi t3, t2, 1" + independent(4), {queues_with("8:alu")}) == "0 3 0 1 2 4");
}

TEST_CASE("only a micro-op that finds its queue empty is spared the queue's delay") {
  CHECK(issued("addi t0, t1, 1; addi t2, t1, 1; fneg.d f0, f1", {"queue_delay=2"}) == "0 2 0");
}

TEST_CASE("steering in turn waits for a full queue, where the emptiest has room") {
  const std::string list = "mul t2, t1, t1\n.rept 4\naddi t0, t2, 1\n.endr";
  CHECK(issued(list, {queues_with("2:alu,8:alu")}) == "0 3 3 4 4");
  CHECK(issued(list, {queues_with("2:alu,8:alu"), "steering=in_turn"}) == "0 3 3 4 5");
}

TEST_CASE("a whole group waits for the register that one of its instructions lacks") {
  const std::string list = "fdiv.d f0, f1, f2" + independent(4) + "fadd.d f3, f1, f2";
  CHECK(issued(list, {"fp_registers=33"}) == "0 0 0 0 1 35");
  CHECK(issued(list, {"fp_registers=33", "whole_groups=true"}) == "0 0 0 0 34 35");
  CHECK(issued(independent(2), {"integer_registers=33", "whole_groups=true"}) == "0 4");
}

TEST_CASE("multiplies are pipelined, and divides are not") {
  CHECK(issued("mul t0, a1, a2; mul t1, a1, a2; add t2, t0, t1") == "0 1 4");
  CHECK(issued("div t0, a1, a2; div t1, a1, a3; mul t2, a1, a2") == "0 20 1");
  CHECK(issued("fdiv.d f0, f1, f2; fdiv.d f3, f1, f2") == "0 29");
  CHECK(issued("fdiv.d f0, f1, f2; fdiv.d f3, f1, f2", {"div.count=2"}) == "0 0");
}

TEST_CASE("a slow auipc holds its pipe") {
  const std::string list = "auipc t0, 0; addi t1, t2, 1";
  CHECK(issued(list, {queues_with("8:alu")}) == "0 1");
  CHECK(issued(list, {queues_with("8:alu"), "auipc_latency=2"}) == "0 2");
  CHECK(issued(list, {queues_with("8:auipc/alu"), "auipc_latency=2"}) == "0 0");
}

TEST_CASE("dispatch resumes after a mispredicted branch has executed, or after it has committed") {
  const std::string list = "fdiv.d f0, f1, f2; beq a0, a0, 1f; nop; 1: addi t0, t1, 1";
  const auto with = [](std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"branch.predictor=none", "host.branch_penalty=5"});
    return settings;
  };
  CHECK(issued(list, with({"branch.predictor=perfect"})) == "0 0 1");
  CHECK(issued(list, with({})) == "0 0 6");
  CHECK(issued(list, with({"recovery=at_commit"})) == "0 0 34");
  CHECK(issued(list, with({"recovery=at_commit", "restart_delay=4"})) == "0 0 38");
  CHECK(issued(list, with({"recovery=at_commit", "early_commit=true"})) == "0 0 34");

  const OutOfOrderRun alone{"beq a0, a0, 1f; nop; 1: addi t0, t1, 1", with({})};
  CHECK(alone.waits == std::vector<std::string>{"#0 fetch", "#1 branch #0"});
  CHECK(alone.issues[0].marks == marks::mispredicted);
}

TEST_CASE("an access to fcsr waits for an empty pipeline, and fetch starts again behind it") {
  for (const char* access : {"frflags t0", "fsrmi 1"}) {
    const std::string list = fmt::format("fadd.d f0, f1, f2; {}; addi t1, t2, 1", access);
    const OutOfOrderRun run{list};
    CHECK(run.issued() == "0 9 13");
    CHECK(run.stalls.at("fcsr") == 3 + 3);
    CHECK(issued(list, {"csr_latency=3", "restart_delay=2"}) == "0 11 17");
    CHECK(issued(list, {"early_commit=true"}) == "0 8 12");
  }
}

TEST_CASE("a multiply-add issues before its addend has come, if a unit forwards that") {
  const auto after = [](const std::string& producer, const std::vector<std::string>& settings) {
    return issued(producer + "; fmadd.d f4, f1, f2, f0", settings);
  };
  CHECK(after("fmadd.d f0, f1, f2, f3", {}) == "0 6");
  CHECK(after("fmadd.d f0, f1, f2, f3", {"fma.addend_delay=2"}) == "0 4");
  CHECK(after("fadd.d f0, f1, f2", {"fma.addend_delay=2"}) == "0 4");
  CHECK(after("fadd.d f0, f1, f2", {"fma.addend_delay=2", "fma.addend_chain_only=true"}) == "0 6");
  CHECK(after("fld f0, 0(a0)", {"fma.addend_delay=2"}) == "0 2");
  CHECK(after("fadd.d f0, f1, f2", {"fpu.bypass=false"}) == "0 7");
  CHECK(issued("fmadd.d f0, f1, f2, f3; fmadd.d f4, f0, f2, f3", {"fma.addend_delay=2"}) == "0 6");
}

TEST_CASE("a split conversion takes a move's time as well, on the integer side of it") {
  const std::string inward = "addi t0, t1, 1; fcvt.d.l f0, t0; fadd.d f1, f0, f0";
  CHECK(issued(inward) == "0 1 4");
  CHECK(issued(inward, {"split_conversions=true"}) == "0 2 5");
  CHECK(issued(inward, {"split_conversions=true", "host.from_integer_delay=2"}) == "0 4 7");
  const std::string outward = "fcvt.l.d t0, f1; addi t1, t0, 1";
  CHECK(issued(outward) == "0 3");
  CHECK(issued(outward, {"split_conversions=true"}) == "0 4");
  CHECK(issued(outward, {"split_conversions=true", "host.to_integer_delay=2"}) == "0 6");
}

TEST_CASE("a reader that is dispatched with a move need not wait for it") {
  const std::string integer = "mv t0, t1; addi t2, t0, 1";
  CHECK(issued(integer) == "0 1");
  CHECK(issued(integer, {"move_bypass=true"}) == "0 0");
  CHECK(issued(integer, {"move_bypass=true", "dispatch_width=1"}) == "0 1");
  CHECK(issued("addi t0, t1, 1; addi t2, t0, 1", {"move_bypass=true"}) == "0 1");
  CHECK(issued("mv t0, t1; li t1, 5; addi t2, t0, 1", {"move_bypass=true"}) == "0 0 1");

  const std::string fp = "fdiv.d f0, f1, f2; fmv.d f3, f0; fadd.d f4, f3, f3";
  CHECK(issued(fp, {"move_bypass=true"}) == "0 32 32");
  CHECK(issued(fp) != "0 32 32");
  for (const char* other :
       {"fmv.d f3, f0; fadd.d f4, f3, f3", "fneg.d f3, f0; fadd.d f4, f3, f3", "fmv.s f3, f0; fadd.s f4, f3, f3"}) {
    CHECK((issued(other, {"move_bypass=true"}) == "0 0") == std::string_view{other}.starts_with("fmv.d"));
  }
}

TEST_CASE("a move between the register files borrows the other side's pipe in the next cycle") {
  const std::string queues =
      "queues=8:alu+fp_move+branch+multiply+divide+load+store,8:fp_add+fp_multiply+fp_divide+fp_convert+fp_misc";
  const std::string outward = "fmv.x.d t2, f1" + independent(2);
  CHECK(issued(outward, {queues}) == "0 0 1");
  CHECK(issued(outward, {queues, "moves_borrow_pipes=true"}) == "0 0 2");
  const std::string inward = "fmv.d.x f0, t2; fadd.d f3, f1, f2; fadd.d f4, f1, f2";
  CHECK(issued(inward, {queues}) == "0 0 1");
  CHECK(issued(inward, {queues, "moves_borrow_pipes=true"}) == "0 0 2");
}

}  // namespace fpusim::host::test

// Pasted assembly. The counts of instructions are those of llvm-mca 19.
#include "isa/system/lists/listing.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test {
namespace {

Run run_pasted(std::string_view text, ProgramOptions options = {}) {
  const TemporaryFolder folder;
  return run_file(folder.write("list.s", text), {.options = std::move(options)});
}

// The instructions of a run that ended well.
std::size_t count_of(std::string_view text, ProgramOptions options = {}) {
  const Run run = run_pasted(text, std::move(options));
  CHECK_MESSAGE(run.exit_code() == 0, run.outcome.message);
  return run.records.size();
}

const ProgramOptions in_written_order{.as_written = true};

constexpr std::string_view pasted_loop = "loop:\nfld f1,0(a0)\nfmadd.d f0, f1, f2, f0\naddi a0,a0,8\nbne a0,a1,loop\n";

constexpr std::string_view clang_output = R"(	.text
	.attribute	4, 16
	.attribute	5, "rv64i2p1_m2p0_a2p1_f2p2_d2p2_c2p0_zicsr2p0_zmmul1p0_zaamo1p0_zalrsc1p0"
	.globl	scale                           # -- Begin function scale
	.p2align	4
scale:                                  # @scale
	blez	a2, .LBB0_4
.Lpcrel_hi0:
	auipc	a3, %pcrel_hi(factor)
	fld	fa5, %pcrel_lo(.Lpcrel_hi0)(a3)
	.p2align	4
.LBB0_2:                                # =>This Inner Loop Header: Depth=1
	call	exp@plt
	li	a5, -1
	fsd	fa0, 0(a5)
	bnez	a2, .LBB0_2
	unimp
.LBB0_4:
	tail	finish
	.section	".note.GNU-stack","",@progbits
	.addrsig
	.addrsig_sym factor
)";

}  // namespace

TEST_CASE("a loop whose last instruction branches to its first is the repetition") {
  const Run run = run_pasted(pasted_loop, {.iterations = 2});
  REQUIRE(run.records.size() == 8);
  CHECK(run.records[3].redirects);
  CHECK_FALSE(run.records[7].redirects);
  CHECK(count_of("top: fadd.d f0, f0, f1\nj top\n", {.iterations = 5}) == 10);
  CHECK(count_of("li t0, 3\n1: addi t0, t0, -1\nbnez t0, 1b\n", {.iterations = 2}) == 14);
}

TEST_CASE("a pasted loop goes on for a caller who will stop it") {
  const TemporaryFolder folder;
  const auto program = open_program(folder.write("loop.s", pasted_loop), {}, {.is_stopped_by_caller = true});
  for (int batch = 0; batch < 200; ++batch) REQUIRE_FALSE(program->next(0).records.empty());
}

TEST_CASE("as written, a list follows no branch and needs no symbol") {
  const Run run = run_pasted(clang_output, {.iterations = 3, .as_written = true});
  CHECK_MESSAGE(run.exit_code() == 0, run.outcome.message);
  CHECK(run.records.size() == 27);
  CHECK(std::ranges::none_of(run.records, &Record::redirects));
  CHECK(count_of("main: ecall; csrr a0, mstatus; amoadd.d a1, a2, (zero); beq a0, a1, .L9; ret", in_written_order) ==
        5);
}

TEST_CASE("a list that traps, runs away or calls what is not there is pointed to --as-written") {
  const auto suggests = [](const std::string& text) { return text.find("--as-written") != std::string::npos; };
  CHECK(suggests(run_pasted("fadd.d f0, f0, f1\nret\n").outcome.message));
  CHECK_FALSE(suggests(run_pasted("fadd.q f0, f0, f1\n").outcome.message));
  CHECK_THROWS_WITH_AS(run_pasted("call exp\n"), doctest::Contains("--as-written"), InputError);
  const TemporaryFolder folder;
  const Setup quiet{.keeps_records = false};
  CHECK(suggests(
      run_file(folder.write("a.s", "nop\n1: addi a0, a0, 16\nbne a0, a0, 2f; j 1b; 2: nop"), quiet).outcome.message));
  CHECK(run_file(folder.write("b.s", "li t0, 11000000\n1: addi t0, t0, -1\nbnez t0, 1b\n"), quiet).exit_code() == 0);
}

TEST_CASE("only the regions that are marked for llvm-mca run, each in turn") {
  CHECK(count_of("call f\n# LLVM-MCA-BEGIN x\nfmadd.d f0,f1,f2,f0\n# LLVM-MCA-END\nret\n", {.iterations = 7}) == 7);
  CHECK(count_of("nop\n# LLVM-MCA-BEGIN\nnop\nnop\n") == 2);
  const Run nested = run_pasted("#LLVM-MCA-BEGIN a\nnop\n#LLVM-MCA-BEGIN b\nnop\n#LLVM-MCA-END b\n#LLVM-MCA-END a\n");
  CHECK(nested.records.size() == 3);
  CHECK(nested.warnings.size() == 1);
  CHECK_THROWS_WITH_AS(run_pasted("nop\n# LLVM-MCA-END\n"), doctest::Contains("list.s:2: "), InputError);
  CHECK_THROWS_WITH_AS(run_pasted("# LLVM-MCA-BEGIN\n# LLVM-MCA-END\nnop\n"), doctest::Contains("no instructions"),
                       InputError);
}

TEST_CASE("comments with two slashes, decimal constants for fli and a main that is not global are taken") {
  const Run run =
      run_pasted("fli.d fa0, 2.500000e-01 // a quarter\nfli.s fa1, 1.52587890625e-05\n.data\n.ascii \"//\"\n");
  REQUIRE(run.records.size() == 2);
  CHECK(run.records[0].result == 0x3fd0'0000'0000'0000);
  CHECK(run.records[1].result == 0xffff'ffff'3780'0000);
  CHECK(run_pasted("main:\nli a0, 3\nret\n").exit_code() == 3);
  CHECK_THROWS_WITH_AS(run_pasted("// one\nfli.d fa0, 0.3\n"), doctest::Contains("list.s:2:"), InputError);
}

TEST_CASE("objdump's listing gives the instructions that were listed") {
  const TemporaryFolder folder;
  const fs::path object = folder.path() / "loop.o";
  run_tool({"riscv64-linux-gnu-gcc", "-c", folder.write("loop.s", pasted_loop), "-o", object});
  const std::vector<Record> expected = run_pasted(pasted_loop, {.iterations = 2}).records;
  for (const Words& tool : {Words{"riscv64-linux-gnu-objdump", "-dr"},
                            {"riscv64-linux-gnu-objdump", "-d", "--no-show-raw-insn"},
                            {"llvm-objdump-14", "-d", "--mattr=+d,+c"},
                            {"llvm-objdump-14", "-d", "--mattr=+d,+c", "--no-show-raw-insn"}}) {
    Words command = tool;
    command.push_back(object);
    const std::string listing = run_tool(command);
    const auto word_of = [](const Record& record) { return record.instruction.word; };
    CHECK_MESSAGE(std::ranges::equal(run_pasted(listing, {.iterations = 2}).records, expected, {}, word_of, word_of),
                  listing);
  }
  CHECK(count_of("   10590:\t02b57553          \tfadd.d\tfa0,fa0,fa1\n   10594:\t8082\tret\n", in_written_order) == 2);
  CHECK_FALSE(is_listing("1:\tfadd.d f0, f0, f1\n2:\tadd a0, a0, a1\n"));
}

}  // namespace fpusim::isa::test

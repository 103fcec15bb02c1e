#include "cmake/test_needs.hpp"
#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test {
namespace {

constexpr std::uint32_t fadd_s = 0x00c5f553, fmul_d = 0x12c5f553, fmv_x_w = 0xe0058553, fsgnj_s = 0x20c58553;
constexpr std::uint32_t feq_d = 0xa2c5a553, fcvt_wu_s = 0xc0159553;
constexpr std::uint64_t boxed = 0xffffffff00000000;

FpResult execute(std::uint32_t word, Value a, Value b, const Architecture& architecture = {}, unsigned frm = 0) {
  return execute_fp(decode(word, architecture), {a, b, 0}, frm, architecture);
}

}  // namespace

TEST_CASE("an operand that is not boxed is the canonical NaN, except to a move") {
  CHECK(execute(fadd_s, boxed | 0x3f800000, boxed | 0x3f800000) == FpResult{boxed | 0x40000000});
  CHECK(execute(fadd_s, 0xfffffffe3f800000, boxed | 0x3f800000) == FpResult{boxed | 0x7fc00000});
  CHECK(execute(fsgnj_s, 0x3f800000, boxed | 0x80000000) == FpResult{boxed | 0xffc00000});
  CHECK(execute(fmv_x_w, 0x12345678bf800000, 0) == FpResult{0xffffffffbf800000});
}

TEST_CASE("a box is as wide as the registers") {
  CHECK(execute(fadd_s, 0x3f800000, 0x3f800000, {.d = false}) == FpResult{0x40000000});
  CHECK(execute(fadd_s, boxed | 0x3f800000, boxed | 0x3f800000, {.q = true}) == FpResult{~low_ones(32) | 0x7fc00000});
}

TEST_CASE("an unsigned 32-bit result is sign-extended to XLEN") {
  CHECK(execute(fcvt_wu_s, boxed | 0x4f000000, 0) == FpResult{0xffffffff80000000});
  CHECK(execute(fcvt_wu_s, boxed | 0x4f000000, 0, {.xlen = 32}) == FpResult{0x80000000});
}

TEST_CASE("a reserved frm is illegal only to an instruction that rounds by it") {
  for (const unsigned frm : {5, 6, 7}) {
    CHECK(execute(fadd_s, 0, 0, {}, frm).illegal);
    CHECK_FALSE(execute(fcvt_wu_s, 0, 0, {}, frm).illegal);
    CHECK_FALSE(execute(fsgnj_s, 0, 0, {}, frm).illegal);
  }
}

TEST_CASE("flushing changes arithmetic but not comparisons") {
  constexpr Architecture flushing{.flush_subnormals = true};
  constexpr std::uint64_t least_normal = 0x0010000000000000, half = 0x3fe0000000000000, huge = 0x7fe0000000000000;
  CHECK(execute(fmul_d, least_normal, half) == FpResult{least_normal / 2});
  CHECK(execute(fmul_d, least_normal, half, flushing) == FpResult{0, 3});
  CHECK(execute(fmul_d, 1, huge, flushing) == FpResult{0});
  CHECK(execute(feq_d, 1, 0, flushing) == FpResult{0});
}

TEST_CASE("fflags and frm are fields of fcsr") {
  const auto access = [](std::uint32_t word, std::uint64_t rs1) {
    const FcsrAccess result = access_fcsr(word, rs1, 0x45);
    return result.read << 8 | result.fcsr;
  };
  CHECK(access(0x00159573, 0xfa) == 0x055a);   // csrrw a0, fflags, a1
  CHECK(access(0x00259573, 0xf9) == 0x0225);   // csrrw a0, frm, a1
  CHECK(access(0x0035b573, 0x141) == 0x4504);  // csrrc a0, fcsr, a1
  CHECK(access(0x0020e573, 0xff) == 0x0265);   // csrrsi a0, frm, 1
}

TEST_CASE("instructions that real FPUs got wrong give the right answers" * needs_variable("FPUSIM_TEST_DATA")) {
  std::istringstream table(contents(fs::path(std::getenv("FPUSIM_TEST_DATA")) / "vectors/known-faults.tsv"));
  std::string line;
  std::getline(table, line);
  int checked = 0;
  for (; std::getline(table, line); ++checked) {
    std::uint32_t word = 0;
    std::string mnemonic, ignored;
    std::uint64_t rs1 = 0, rs2 = 0, rs3 = 0, result = 0;
    unsigned flags = 0;
    std::istringstream(line) >> std::hex >> word >> mnemonic >> ignored >> ignored >> rs1 >> rs2 >> rs3 >> ignored >>
        result >> flags;
    const Instruction instruction = decode(word, {});
    CHECK_MESSAGE(disassemble(instruction, 0).starts_with(mnemonic + " "), line);
    CHECK_MESSAGE(
        (execute_fp(instruction, {rs1, rs2, rs3}, 0, {}) == FpResult{result, static_cast<std::uint8_t>(flags)}), line);
  }
  CHECK(checked > 0);
}

}  // namespace fpusim::isa::test

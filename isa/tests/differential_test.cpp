// Seeded programs that try every computing instruction on hard operands, here and on another simulator.
#include <fmt/core.h>

#include <cstring>

#include "cmake/test_needs.hpp"
#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/row.hpp"
#include "isa/tests/hard_values.hpp"
#include "isa/tests/harness.hpp"
#include "isa/zfinx.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {
namespace {

// A case reads three operands and writes its result and its flags, 16 bytes each.
constexpr std::size_t result_size = 32;

constexpr std::string_view program_frame = R"(
    .globl _start
    _start: {start}
            la s0, operands
            la s1, results
            {code}
            {end}
    .data
    .balign 16
    operands: {data}
    results: .zero {size}
)";
constexpr std::string_view linux_ending = R"(
            li a0, 1; la a1, results; li a2, {}; li a7, 64; ecall
            li a0, 0; li a7, 93; ecall
)";
constexpr std::string_view bare_metal_ending = R"(
            la t0, call; la t1, results; sw t1, 16(t0)
            la t1, tohost; sw t0, (t1)
    1:      lw t0, fromhost; beqz t0, 1b
            li t0, 1; sw t0, (t1)
    2:      j 2b
    .data
    .balign 64
    call:   .8byte 64, 1, 0, {}, 0, 0, 0, 0
    tohost: .8byte 0
    fromhost: .8byte 0
    .size tohost, 8
    .size fromhost, 8
)";

// Steers clear of where the peers depart from the specification.
Value mend(const Row& row, Value operand) {
  // QEMU 7.2 counts on into the upper word.
  if (row.mnemonic() == "ctzw" && low_bits(operand, 32) == 0) return Value{1} << 32;
  // Spike checks the box, though the instruction only moves bits.
  return row.fp.operation == FpOperation::move_high_to_integer ? box(operand, row.format, 128) : operand;
}

enum class Peer : std::uint8_t { none, qemu, spike };

// QEMU 7.2 lacks these, or gets them wrong.
bool is_beyond_qemu(const Row& row, const Architecture& architecture) {
  const bool changes_sign = row.fp.operation == FpOperation::sign_negate || row.fp.operation == FpOperation::sign_xor;
  return (row.needs & (needs::zicond | needs::zimop)) != 0 ||
         (architecture.zfinx && changes_sign && row.format == FpFormat::f16);
}

class Cases {
 public:
  Cases(const Architecture& architecture, int for_each_row, Peer peer = Peer::none)
      : architecture_(architecture), peer_(peer) {
    Random random(architecture.xlen + architecture.flen());
    for (const Row& row : rows()) {
      if (peer == Peer::qemu && is_beyond_qemu(row, architecture)) continue;
      const bool computes = row.action == Action::compute || (row.action == Action::fp && row.bytes == 0);
      for (int i = 0; computes && row.is_in(architecture) && i < for_each_row; ++i) add(row, random);
    }
  }

  // The program ends by writing all the results to its standard output.
  fs::path build(const TemporaryFolder& folder, bool bare_metal) const {
    const std::size_t size = names_.size() * result_size;
    const std::string source = fmt::format(
        program_frame, fmt::arg("start", bare_metal ? "li t0, 0x2000; csrs mstatus, t0" : ""), fmt::arg("code", code_),
        fmt::arg("end", bare_metal ? fmt::format(bare_metal_ending, size) : fmt::format(linux_ending, size)),
        fmt::arg("data", data_), fmt::arg("size", size));
    const bool rv32 = architecture_.xlen == 32;
    Words flags{"-nostdlib", "-fno-pie", rv32 ? "-mabi=ilp32" : "-mabi=lp64",
                fmt::format("-march=rv{}{}", architecture_.xlen, architecture_.zfinx ? "i_zicsr_zfinx" : "gq"),
                "-Wl,--no-relax,--build-id=none"};
    if (bare_metal) flags.emplace_back("-Wl,-N,-Ttext=0x80000000");
    return build_elf(folder, folder.write("cases.s", source), flags);
  }

  void compare(const std::string& ours, const std::string& theirs) const {
    REQUIRE(ours.size() == names_.size() * result_size);
    REQUIRE_MESSAGE(theirs.size() == ours.size(), theirs.substr(0, 200));
    const auto describe = [](const std::string& bytes, std::size_t index) {
      std::array<Value, 2> values{};
      std::memcpy(values.data(), bytes.data() + index * result_size, result_size);
      return fmt::format("{:#x}, flags {:#x}", values[0], values[1]);
    };
    for (std::size_t i = 0; i < names_.size(); ++i) CHECK_MESSAGE(describe(ours, i) == describe(theirs, i), names_[i]);
  }

 private:
  void add(const Row& row, Random& random) {
    Instruction instruction;
    while (instruction.op == Op{}) {
      auto word = static_cast<std::uint32_t>(row.match | (random.next() & ~row.mask));
      for (const auto& [letters, number] : {std::pair{"dD", 10}, {"sS", 12}, {"tT", 14}, {"RR", 16}}) {
        if (row.has(letters[0]) || row.has(letters[1])) {
          word = (word & ~operand_bits(letters[0])) | place_operand(letters[0], number);
        }
      }
      if (row.has('m') && random.one_in(2)) word |= operand_bits('m');
      instruction = decode(word, architecture_);
    }
    const int frm = random.one_in(2) ? 0 : random.between(0, 4);
    std::string name = fmt::format("RV{} {}, frm {}:", architecture_.xlen, disassemble(instruction, 0), frm);
    int offset = 0;
    const UpperHalves halves = upper_halves_of(instruction, architecture_);
    for (const Register reg : {instruction.rs1, instruction.rs2, instruction.rs3}) {
      const Value value =
          mend(row, takes_fp(instruction) ? hard_fp_register(row.fp.source_format, 128, random) : hard_integer(random));
      if (const Register half = halves.sources[offset / 16]) code_ += fmt::format("lw x{}, {}(s0)\n", half, offset + 4);
      data_ += fmt::format(".octa {:#x}\n", value);
      if (reg != 0) code_ += fmt::format("{} {}, {}(s0)\n", access('l', reg), register_name(reg), offset);
      if (reg != 0) name += fmt::format(" {:#x}", value);
      offset += 16;
    }
    code_ += fmt::format("csrwi frm, {}; .insn {:#x}\n", frm, instruction.word);
    // Spike fails to extend the sign of a binary32 result in an RV64 register. QEMU checks that.
    const bool is_narrow = architecture_.xlen == 64 && row.has('D') && row.format == FpFormat::f32;
    if (peer_ == Peer::spike && architecture_.zfinx && is_narrow) code_ += "sext.w a0, a0\n";
    code_ += fmt::format("{} {}, (s1)\n", access('s', instruction.rd), register_name(instruction.rd));
    if (halves.rd != 0) code_ += fmt::format("sw x{}, 4(s1)\n", halves.rd);
    code_ += "csrrw t0, fflags, zero; sw t0, 16(s1); addi s0, s0, 48; addi s1, s1, 32\n";
    names_.push_back(name);
  }

  // The mnemonic that loads or stores a whole register.
  std::string access(char direction, Register reg) const {
    const int width = is_fp(reg) ? architecture_.flen() : architecture_.xlen;
    return fmt::format("{}{}{}", is_fp(reg) ? "f" : "", direction, width == 32 ? 'w' : (width == 64 ? 'd' : 'q'));
  }

  Architecture architecture_;
  Peer peer_;
  std::string code_;
  std::string data_;
  Words names_;
};

}  // namespace

TEST_CASE("every instruction that QEMU has gives QEMU's result and flags") {
  for (const int xlen : {32, 64}) {
    const Architecture architecture{.xlen = xlen, .zfa = false, .zfbfmin = false};
    const Cases cases(architecture, 60, Peer::qemu);
    const TemporaryFolder folder;
    const fs::path elf = cases.build(folder, false);
    cases.compare(run_file(elf, {architecture}).output, run_tool({fmt::format("qemu-riscv{}", xlen), "-cpu",
                                                                  fmt::format("rv{},Zfh=true", xlen), elf.string()}));
  }
}

TEST_CASE("every instruction gives Spike's result and flags, at each XLEN and FLEN" * needs_variable("FPUSIM_SPIKE")) {
  for (const int xlen : {32, 64}) {
    for (const std::string formats : {"f", "fd", "fdq"}) {
      const Architecture architecture{.xlen = xlen, .d = formats != "f", .q = formats == "fdq"};
      const Cases cases(architecture, 60);
      const TemporaryFolder folder;
      const fs::path elf = cases.build(folder, true);
      const std::string isa =
          fmt::format("--isa=rv{}ima{}c_zicond_zimop_zba_zbb_zbc_zbs_zfh_zfa_zfbfmin", xlen, formats);
      cases.compare(run_file(elf, {architecture}).output, run_tool({std::getenv("FPUSIM_SPIKE"), isa, elf.string()}));
    }
  }
}

TEST_CASE("every instruction of Zfinx, Zdinx and Zhinx gives Spike's result and flags" *
          needs_variable("FPUSIM_SPIKE")) {
  for (const int xlen : {32, 64}) {
    const Cases cases(zfinx_with(xlen), 60, Peer::spike);
    const TemporaryFolder folder;
    const fs::path elf = cases.build(folder, true);
    const std::string isa = fmt::format("--isa=rv{}imac_zicond_zimop_zba_zbb_zbc_zbs_zfinx_zdinx_zhinx", xlen);
    cases.compare(run_file(elf, {zfinx_with(xlen)}).output, run_tool({std::getenv("FPUSIM_SPIKE"), isa, elf.string()}));
  }
}

TEST_CASE("every instruction of Zfinx, Zdinx and Zhinx gives QEMU's result and flags") {
  for (const int xlen : {32, 64}) {
    const Cases cases(zfinx_with(xlen), 20, Peer::qemu);
    const TemporaryFolder folder;
    const fs::path elf = cases.build(folder, false);
    const std::string cpu = fmt::format("rv{},f=false,d=false,zfinx=true,zdinx=true,zhinx=true", xlen);
    cases.compare(run_file(elf, {zfinx_with(xlen)}).output,
                  run_tool({fmt::format("qemu-riscv{}", xlen), "-cpu", cpu, elf.string()}));
  }
}

TEST_CASE("a record holds its instruction's operands, and what execute_fp makes of them") {
  for (const Architecture& architecture :
       {Architecture{}, {.flush_subnormals = true}, {.xlen = 32, .d = false}, {.q = true}}) {
    const TemporaryFolder folder;
    const Run run = run_file(Cases(architecture, 25).build(folder, false), {architecture});
    REQUIRE(run.exit_code() == 0);
    std::array<Value, register_count> registers{};
    std::uint8_t fcsr = 0;
    for (const Record& record : run.records) {
      const Instruction& instruction = record.instruction;
      std::array<Value, 3> operands{registers[instruction.rs1], registers[instruction.rs2], registers[instruction.rs3]};
      if (instruction.rd != 0) registers[instruction.rd] = record.result;
      if (!goes_to_fpu(instruction.kind)) continue;
      bool right = (instruction.rs1 == 0 || record.operands[0] == operands[0]) &&
                   (instruction.rs2 == 0 || record.operands[1] == operands[1]) &&
                   (instruction.rs3 == 0 || record.operands[2] == operands[2]);
      if (instruction.kind == Kind::fp_csr) {
        const FcsrAccess access = access_fcsr(instruction.word, static_cast<std::uint64_t>(operands[0]), fcsr);
        right &= record.result == access.read;
        fcsr = access.fcsr;
      } else {
        if (instruction.kind == Kind::fp_load) operands[1] = record.result;
        right &=
            execute_fp(instruction, operands, fcsr >> frm_shift, architecture) == FpResult{record.result, record.flags};
        fcsr |= record.flags;
      }
      REQUIRE_MESSAGE(right, disassemble(instruction, record.pc));
    }
  }
}

TEST_CASE("the riscv-tests programs pass, interpreted and translated" * needs_variable("FPUSIM_RISCV_TESTS")) {
  int count = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(std::getenv("FPUSIM_RISCV_TESTS"))) {
    if (!is_program(entry.path())) continue;
    const Run run = run_file(entry.path());
    CHECK_MESSAGE(run.exit_code() == 0, entry.path().filename().string(), " ", run.outcome.message);
    const Run translated = run_file(entry.path(), {.translation = Translation{.heat = 1}});
    CHECK_MESSAGE(translated.exit_code() == 0, entry.path().filename().string(), " ", translated.outcome.message);
    CHECK_MESSAGE(translated.path == run.path, entry.path().filename().string());
    CHECK_MESSAGE((translated.translated > 0) == cpu_translates(), entry.path().filename().string());
    ++count;
  }
  CHECK(count > 0);
}

}  // namespace fpusim::isa::test

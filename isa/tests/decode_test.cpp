#include <fmt/core.h>

#include <algorithm>

#include "isa/row.hpp"
#include "isa/tests/harness.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {
namespace {

// What binutils 2.40 knows.
Architecture known_to_binutils(int xlen) {
  return {.xlen = xlen, .q = true, .zfa = false, .zfbfmin = false};
}

// One line for each word, each at four times its index, with no spaces, symbols or comments.
Words objdump(const std::vector<std::uint32_t>& words, int xlen, const std::string& style) {
  std::string source;
  for (const std::uint32_t word : words) {
    source += fmt::format(".insn {:#x}\n{}", word, length_of(word) == 2 ? "c.nop\n" : "");
  }
  const TemporaryFolder folder;
  const std::string object = (folder.path() / "words.o").string();
  run_tool({"riscv64-linux-gnu-as", "-misa-spec=20191213",
            fmt::format("-march=rv{}gqc_zicbom_zicbop_zicboz_zihintpause_zawrs_zfh_zba_zbb_zbc_zbs", xlen), "-o",
            object, folder.write("words.s", source).string()});
  std::istringstream listing(run_tool({"riscv64-linux-gnu-objdump", "-dz", "--no-show-raw-insn", "-M", style, object}));
  Words lines;
  for (std::string line; std::getline(listing, line);) {
    const std::size_t tab = line.find(":\t");
    if (tab == std::string::npos || std::stoul(line, nullptr, 16) % 4 != 0) continue;
    line = line.substr(tab + 2, line.find_first_of("#<") - tab - 2);
    std::erase(line, ' ');
    lines.push_back(line);
  }
  REQUIRE(lines.size() == words.size());
  return lines;
}

std::string in_objdump_style(const Instruction& instruction, std::uint64_t pc, int xlen) {
  const Row& row = row_of(instruction.op);
  std::string text = disassemble(instruction, pc);
  const std::size_t last = text.rfind(' ') + 1;
  if (row.has('h') || row.has('w')) text = text.substr(0, last) + fmt::format("{:#x}", instruction.immediate);
  if (row.has('b') || row.has('j')) {
    const std::uint64_t target = std::stoull(text.substr(last), nullptr, 16);
    text = text.substr(0, last) + fmt::format("{:x}", xlen == 32 ? target & 0xffffffff : target);
  }
  if (const std::size_t space = text.find(' '); space != std::string::npos) text[space] = '\t';
  std::erase(text, ' ');
  return text;
}

bool is_always_exact(const Row& row) {
  const int precision = info(row.format).precision;
  if (row.fp.operation == FpOperation::from_float) return precision > info(row.fp.source_format).precision;
  return row.fp.operation == FpOperation::from_integer && precision > (row.fp.integer < IntegerType::i64 ? 32 : 64);
}

// Zcb and Zcmop, which extensions_test.cpp compares with LLVM.
bool is_newer_than_binutils(std::uint32_t word, const Instruction& ours) {
  return ours.op != Op{} && ((word & 0xe003) == 0x8000 || (word & 0xfc43) == 0x9c41 || row_of(ours.op).has('M'));
}

// Where binutils departs from the specification, or shows something that we do not model.
bool is_comparable(std::uint32_t word, const Instruction& ours, const std::string& theirs, int xlen) {
  const Row& row = row_of(ours.op);
  const bool they_refuse = theirs.starts_with('.');
  if ((row.needs & (needs::zicond | needs::zimop)) != 0 || disassemble(ours, 0).starts_with("ntl.")) return false;
  if (ours.op == Op{}) {
    const bool is_privileged = (word & 0x707f) == 0x73;
    const bool shifts_too_far = xlen == 32 && (word & 0x0200307f) == 0x02001013;
    return they_refuse || !(is_privileged || shifts_too_far || theirs.ends_with("unknown"));
  }
  // It wants zeros in a fence's unused fields and in the mode of an exact conversion, and names more CSRs.
  if (row.has('f')) return !they_refuse && theirs.find("unknown") == std::string::npos && theirs != "fence.tso";
  if (is_always_exact(row)) return false;
  return !row.has('c') ||
         (theirs.find(",0x") != std::string::npos) == (disassemble(ours, 0).find(" 0x") != std::string::npos);
}

}  // namespace

TEST_CASE("no word matches two rows of one architecture") {
  for (const Row& a : rows().subspan(1)) {
    CHECK((a.match & ~a.mask) == 0);
    const auto overlaps = [&](const Row& b) {
      const bool can_meet = (~(a.needs | b.needs) & (needs::rv32 | needs::rv64)) != 0;
      return can_meet && ((a.match ^ b.match) & a.mask & b.mask) == 0;
    };
    CHECK_MESSAGE(std::count_if(rows().begin() + 1, rows().end(), overlaps) == 1, std::string(a.mnemonic()));
  }
}

TEST_CASE("every row, and its neighbours one bit away, disassemble as in objdump") {
  for (const int xlen : {32, 64}) {
    Random random(xlen);
    std::vector<std::uint32_t> words;
    for (const Row& row : rows().subspan(1)) {
      for (int bit = -15; length_of(row.match) == 4 && bit < 32; ++bit) {
        const auto word =
            static_cast<std::uint32_t>((row.match | (random.next() & ~row.mask)) ^ (bit > 1 ? 1U << bit : 0));
        if ((word & 0x1f) != 0x1f) words.push_back(word);  // those are longer than 32 bits
      }
    }
    const Words theirs = objdump(words, xlen, "no-aliases");
    std::size_t compared = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const Instruction ours = decode(words[i], known_to_binutils(xlen));
      if (!is_comparable(words[i], ours, theirs[i], xlen)) continue;
      ++compared;
      const std::string text =
          ours.op == Op{} ? fmt::format(".4byte\t{:#x}", words[i]) : in_objdump_style(ours, 4 * i, xlen);
      CHECK_MESSAGE(text == theirs[i], fmt::format("RV{} {:08x}", xlen, words[i]));
    }
    CHECK(compared > words.size() * 8 / 10);
  }
}

TEST_CASE("every compressed word expands to what objdump says it is") {
  for (const int xlen : {32, 64}) {
    std::vector<std::uint32_t> short_words;
    std::vector<std::uint32_t> long_words;
    for (std::uint32_t word = 1; word < 0x10000; ++word) {
      if (length_of(word) == 4) continue;
      short_words.push_back(word);
      long_words.push_back(expand(word, xlen));
    }
    const Words as_short = objdump(short_words, xlen, "numeric");
    const Words as_long = objdump(long_words, xlen, "numeric");
    std::size_t compared = 0;
    for (std::size_t i = 0; i < short_words.size(); ++i) {
      const Instruction ours = decode(short_words[i], known_to_binutils(xlen));
      const std::string_view mnemonic = row_of(ours.op).mnemonic();
      if (is_newer_than_binutils(short_words[i], ours)) continue;
      // Hints keep their own names there. It also takes c.addi16sp of 0, and RV32's shifts by 32 or more.
      if (as_short[i].starts_with("c.") || short_words[i] == 0x6101) continue;
      if (xlen == 32 && (long_words[i] & 0x0200307f) == 0x02001013) continue;
      ++compared;
      std::string expected = as_long[i];
      if (mnemonic == "add" && ours.rs1 == 0) expected = fmt::format("mv\tx{},x{}", ours.rd, ours.rs2);
      if (mnemonic == "addi" && as_short[i].starts_with("add") && expected.starts_with("mv")) {
        expected = fmt::format("add\tx{0},x{0},0", ours.rd);
      }
      CHECK_MESSAGE(as_short[i] == expected, fmt::format("RV{} {:04x}", xlen, short_words[i]));
      CHECK((ours.op == Op{}) == as_short[i].starts_with('.'));
    }
    CHECK(compared > short_words.size() * 9 / 10);
  }
}

TEST_CASE("the FP instructions assemble from their own disassembly, Zfa and Zfbfmin among them") {
  for (const int xlen : {32, 64}) {
    const Architecture architecture{.xlen = xlen, .q = true};
    Random random(3);
    std::vector<std::uint32_t> words;
    std::string source = ".option norvc\n";
    for (const Row& row : rows()) {
      if (!row.is_in(architecture) || row.kind < Kind::fp_add || is_always_exact(row)) continue;
      for (int i = 0; i < (row.has('k') ? 100 : 8); ++i) {
        const Instruction instruction =
            decode(row.match | static_cast<std::uint32_t>(random.next() & ~row.mask), architecture);
        if (instruction.op == Op{}) continue;
        words.push_back(instruction.word);
        source += disassemble(instruction, 0) + "\n";
      }
    }
    const Run run = run_text("list.s", source, {architecture});
    REQUIRE(run.records.size() == words.size());
    for (std::size_t i = 0; i < words.size(); ++i) CHECK(run.records[i].instruction.word == words[i]);
  }
}

TEST_CASE("an operand that is placed in a word reads back") {
  Random random(1);
  for (const char letter : std::string_view("dDsSzktTwRmhicobujanNMlpxy")) {
    for (int i = 0; i < 200; ++i) {
      const auto word = static_cast<std::uint32_t>(random.next());
      CHECK(place_operand(letter, operand_value(letter, word)) == (word & operand_bits(letter)));
    }
  }
}

TEST_CASE("a word that the architecture lacks is the FPU's to refuse only if its opcode is") {
  constexpr std::uint32_t fadd_d = 0x02c5f553, fadd_s_mode_5 = 0x00c5d553, c_fld = 0x2000, ld = 0x0005b503;
  CHECK(decode(fadd_d, {}).kind == Kind::fp_add);
  CHECK(decode(fadd_d, {}).rd == first_fp_register + 10);
  CHECK(decode(fadd_d, {.d = false}).kind == Kind::fp_illegal);
  CHECK(decode(fadd_d, {.d = false}).rd == 0);
  CHECK(decode(fadd_s_mode_5, {}).kind == Kind::fp_illegal);
  CHECK(decode(c_fld, {.d = false}).kind == Kind::fp_illegal);
  CHECK(decode(ld, {.xlen = 32}).kind == Kind::system);
  CHECK(disassemble(decode(0, {}), 0) == ".insn 0x0000");
}

TEST_CASE("Zfbfmin alone brings the 16-bit moves but no binary16 conversion") {
  constexpr Architecture only_bf16{.zfh = false, .zfhmin = false};
  constexpr std::uint32_t flh = 0x00059507, fcvt_s_h = 0x40258553, fcvt_s_bf16 = 0x40658553;
  CHECK(decode(flh, only_bf16).kind == Kind::fp_load);
  CHECK(decode(fcvt_s_h, only_bf16).kind == Kind::fp_illegal);
  CHECK(fp_meaning(decode(fcvt_s_bf16, only_bf16).op).source_format == FpFormat::bf16);
}

TEST_CASE("a symbol of unknown size reaches to the next, and a label does not split a function") {
  Symbols symbols;
  symbols.add("marker", 0x100);
  symbols.add("function", 0x200, 0x40);
  symbols.add("alias", 0x200, 0x40);
  symbols.add("label", 0x210);
  CHECK(symbols.describe(0xff).empty());
  CHECK(symbols.describe(0x1fe) == "marker+0xfe");
  CHECK(symbols.describe(0x200) == "function");
  CHECK(symbols.describe(0x214) == "function+0x14");
  CHECK(symbols.describe(0x240).empty());
  CHECK(symbols.named("alias").value_or(Symbol{}).end == 0x240);
  CHECK_FALSE(symbols.named("func"));
}

}  // namespace fpusim::isa::test

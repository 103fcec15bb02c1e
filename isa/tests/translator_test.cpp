// Translated code does as the interpreter does, instruction by instruction, and keeps to its own memory.
#include <doctest/doctest.h>

#include <fstream>
#include <memory>
#include <sstream>

#include "cmake/test_needs.hpp"
#include "isa/csr.hpp"
#include "isa/tests/trial.hpp"

namespace fpusim::isa::test::translator {
namespace {

const Need translation = ::needs(translating_cpu, cpu_translates());

constexpr std::uint32_t ecall = 0x73, c_nop = 1;

void append(std::string& code, std::uint32_t word) {
  code.append(reinterpret_cast<const char*>(&word), length_of(word));
}

// In both register files, the first three live in the host's registers and the others do not.
constexpr std::array some_registers{10, 15, 2, 0, 5, 31};

// Its registers are few, so that they are often the same. A branch or a jump goes at most `reach` words.
std::uint32_t some_word(const Row& row, Random& random, int reach) {
  std::uint32_t word = row.match | (static_cast<std::uint32_t>(random.next()) & ~row.mask);
  if (length_of(word) == 2) return word & 0xffff;
  for (const char letter : row.layout) {
    int value = 0;
    if (std::string_view("dstDSTR").find(letter) != std::string_view::npos) {
      value = random.one_in(8) ? random.between(0, 31) : random.pick(some_registers);
    } else if (letter == 'b' || letter == 'j') {
      value = 4 * random.between(-reach, reach);
    } else if (letter == 'i' || letter == 'o') {
      value = random.pick({0, 0, 8, -8, 1, -1, 2047, -2048});
    } else if (letter == 'm') {
      value = random.one_in(2) ? dynamic_rounding : random.between(0, 5);
    } else if (letter == 'c') {
      value = random.pick({csr::fflags, csr::fflags, csr::frm, csr::fcsr, csr::instret, csr::mstatus});
    } else {
      continue;
    }
    word = (word & ~operand_bits(letter)) | place_operand(letter, value);
  }
  return word;
}

// Rows of every kind, but mostly those that have code of their own and do not end a walk.
std::string some_code(const Architecture& architecture, Random& random, int words) {
  std::string code;
  while (std::ssize(code) < 4 * words) {
    const Row& row = random.pick(rows());
    const bool is_seldom = row.kind == Kind::atomic || row.kind == Kind::system || row.format == FpFormat::f16;
    if (row.is_in(architecture) && (!is_seldom || random.one_in(6))) append(code, some_word(row, random, 8));
  }
  return code;
}

struct Counts {
  std::uint64_t retired = 0;
  std::uint64_t translated = 0;
};

// Adds to the counts.
std::string difference_in(const TrialPlan& plan, Counts& counts) {
  const auto interpreted = std::make_unique<Trial>(plan, false);
  const auto translated = std::make_unique<Trial>(plan, true);
  std::string difference = translated->finish().difference_from(interpreted->finish());
  counts.retired += interpreted->retired();
  counts.translated += translated->translated();
  return difference;
}

struct Mappings {
  bool has_writable_code = false;
  std::uint64_t generated_bytes = 0;  // executable, and of no file
};

Mappings mappings() {
  Mappings all;
  std::ifstream maps("/proc/self/maps");
  REQUIRE(maps.is_open());
  for (std::string line; std::getline(maps, line);) {
    std::uint64_t start = 0, end = 0;
    char dash = 0;
    std::string permissions, unused, file;
    std::istringstream(line) >> std::hex >> start >> dash >> end >> permissions >> unused >> unused >> unused >> file;
    if (permissions.at(2) != 'x') continue;
    all.has_writable_code |= permissions[1] == 'w';
    if (file.empty()) all.generated_bytes += end - start;
  }
  return all;
}

}  // namespace

TEST_CASE("each row gives the interpreter's results, flags and traps, for hard operands in every mode" * translation) {
  Random random(1);
  for (const Architecture& architecture : translated_architectures) {
    for (const Row& row : rows()) {
      if (!row.is_in(architecture) || (architecture.flush_subnormals && row.action != Action::fp)) continue;
      const bool is_native = row.action == Action::fp && row.format <= FpFormat::f64;
      TrialPlan plan{{}, architecture, random.next(), is_native ? 600U : 150U, {every_note(), 1}};
      for (int variant = 0; variant < 50; ++variant) {
        append(plan.code, some_word(row, random, 3));
        append(plan.code, ecall);
        if (plan.code.size() % 8 != 0) append(plan.code, c_nop);
      }
      Counts counts;
      CAPTURE(row.mnemonic());
      CAPTURE(architecture.xlen);
      CAPTURE(architecture.flen());
      CHECK(difference_in(plan, counts) == "");
      const bool is_the_harts = row.kind == Kind::system && row.action != Action::sequence;
      CHECK((counts.translated > 0 || is_the_harts));
    }
  }
}

TEST_CASE("an access to fcsr sees, keeps or clears the flags that translated code has just raised" * translation) {
  constexpr std::uint32_t fdiv_d = 0x1ac5f553, frflags = 0x00102673;
  Random random(5);
  for (const Row& row : rows()) {
    if (row.action != Action::csr) continue;
    TrialPlan plan{.code = {}, .rounds = 1000};
    for (int variant = 0; variant < 50; ++variant) {
      for (const std::uint32_t word : {fdiv_d, some_word(row, random, 0), frflags, ecall}) append(plan.code, word);
    }
    Counts counts;
    CAPTURE(row.mnemonic());
    CHECK(difference_in(plan, counts) == "");
    CHECK(counts.translated > 1000);
  }
}

TEST_CASE("random code with loops, faults and changes of mode runs as it does in the interpreter" * translation) {
  Random random(2);
  Counts counts;
  for (int program = 0; program < 600; ++program) {
    TrialPlan plan{{}, random.pick(translated_architectures), random.next()};
    plan.code = some_code(plan.architecture, random, random.pick({3, 10, 30, 150}));
    if (random.one_in(2)) plan.translation.notes = every_note();
    plan.translation.heat = random.pick({1, 1, 1, 5});
    CAPTURE(program);
    CHECK(difference_in(plan, counts) == "");
  }
  CHECK(counts.translated > counts.retired / 4);
}

TEST_CASE("a block of the instructions with most code and most notes fits its room" * translation) {
  // Each has operands outside the host's registers, and a static rounding mode.
  constexpr std::uint32_t fmadd_s = 0xf9df0fc3, fcvt_s_lu = 0xd03f0fd3, swap_flags = 0x001f1ff3, bne = 0x01ff1463;
  for (const std::uint32_t word : {fmadd_s, fcvt_s_lu, swap_flags, bne}) {
    TrialPlan plan{.code = {}, .translation = {every_note(), 1}};
    for (int i = 0; i < 300; ++i) append(plan.code, word);
    Counts counts;
    CHECK(difference_in(plan, counts) == "");
    CHECK(counts.translated > 1000);
  }
}

TEST_CASE("a full code cache starts again within its bound, and is never writable and executable" * translation) {
  constexpr std::size_t bound = 2 * CodeCache::room_for_block;
  Random random(3);
  TrialPlan plan{.code = {}, .rounds = 600, .translation = {.heat = 1, .cache_bytes = bound}};
  for (int block = 0; block < 300; ++block) append(plan.code += some_code({}, random, 4), ecall);

  const std::uint64_t before = mappings().generated_bytes;
  const auto translated = std::make_unique<Trial>(plan, true);
  std::uint64_t last = 0;
  int restarts = 0;
  for (int batch = 0; !translated->next(0).ends_run(); ++batch) {
    if (batch % 8 != 0) continue;
    const Mappings now = mappings();
    REQUIRE(!now.has_writable_code);
    REQUIRE(now.generated_bytes - before <= bound);
    restarts += now.generated_bytes < std::exchange(last, now.generated_bytes) ? 1 : 0;
  }
  CHECK(restarts >= 3);
  CHECK(translated->difference_from(std::make_unique<Trial>(plan, false)->finish()) == "");
}

TEST_CASE("a page of the code cache cannot run while it is written" * translation) {
  const std::uint64_t before = mappings().generated_bytes;
  CodeCache cache(2 * CodeCache::room_for_block);
  for (int piece = 0; piece < 2; ++piece) {
    cache.open().front() = 0;
    CHECK(mappings().generated_bytes == before);
    cache.close(1);
    CHECK(mappings().generated_bytes == before + page_size);
    CHECK(!mappings().has_writable_code);
  }
}

#ifdef __x86_64__
TEST_CASE("the caller's MXCSR changes nothing in translated code, and keeps its modes" * translation) {
  Random random(4);
  // Rounding down with every flag set; rounding up with FTZ and DAZ; no exception masked.
  for (const unsigned modes : {0x3fbfU, 0xdfc0U, 0U}) {
    TrialPlan plan{.code = {}, .rounds = 2000};
    for (int block = 0; block < 200; ++block) append(plan.code += some_code({}, random, 2), ecall);
    const auto translated = std::make_unique<Trial>(plan, true);
    const unsigned saved = __builtin_ia32_stmxcsr();
    // The standard library's hash tables divide, so inexact must stay masked.
    constexpr unsigned masks_inexact = 0x1000;
    __builtin_ia32_ldmxcsr(modes | masks_inexact);
    translated->finish();
    const unsigned afterwards = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(saved);
    CHECK((afterwards >> 6) == ((modes | masks_inexact) >> 6));
    CHECK(translated->translated() > 1000);
    CHECK(translated->difference_from(std::make_unique<Trial>(plan, false)->finish()) == "");
  }
}
#endif

}  // namespace fpusim::isa::test::translator

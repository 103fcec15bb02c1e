#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "isa/fp_execute.hpp"
#include "isa/row.hpp"
#include "testbench/random/random_program.hpp"
#include "traces/check/fp_state.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::testbench {
namespace {

using isa::Kind;
using isa::Record;

const isa::Architecture architectures[] = {
    {},
    {.q = true},
    {.xlen = 32},
    {.xlen = 32, .d = false, .zfh = false, .zfhmin = false, .zfa = false, .zfbfmin = false},
    {.zfh = false, .zfhmin = false, .flush_subnormals = true},
};

// Calls `visit` with each record, and the state that an FPU fed the earlier ones would hold.
template <class Visit>
void for_each_record(isa::Source& source, Visit visit) {
  isa::FpState state;
  for (isa::Batch batch = source.next(0); !batch.records.empty(); batch = source.next(0)) {
    if (batch.state != nullptr) state = *batch.state;
    for (const Record& record : batch.records) {
      visit(record, state);
      traces::apply(record, state);
    }
  }
}

std::vector<std::pair<std::uint32_t, isa::Value>> stream(std::uint64_t count, std::uint64_t seed) {
  std::vector<std::pair<std::uint32_t, isa::Value>> all;
  for_each_record(*random_program({}, count, seed),
                  [&](const Record& record, const auto&) { all.emplace_back(record.instruction.word, record.result); });
  return all;
}

TEST_CASE("a random stream has the length asked for, and a longer one from the same seed starts with it") {
  const auto longer = stream(5000, 7);
  for (const std::uint64_t count : {0, 1, 1234}) {
    CHECK(stream(count, 7) == decltype(longer)(longer.begin(), longer.begin() + count));
  }
  CHECK(longer.size() == 5000);
  CHECK(stream(5000, 8) != longer);
}

TEST_CASE("a random stream has every FP instruction and every kind, and an FPU can reproduce it") {
  for (const isa::Architecture& architecture : architectures) {
    std::set<isa::Op> ops;
    std::set<Kind> kinds;
    for (const Record& record : traces::drain(*random_program(architecture, 100'000, 1), architecture)) {
      kinds.insert(record.instruction.kind);
      if (isa::goes_to_fpu(record.instruction.kind) && !record.trapped) ops.insert(record.instruction.op);
    }
    const auto rows = isa::rows();
    CHECK(ops.size() == std::count_if(rows.begin(), rows.end(), [&](const isa::Row& row) {
            return row.is_in(architecture) && (row.action == isa::Action::fp || row.action == isa::Action::csr);
          }));
    CHECK(kinds.size() == isa::kind_count);
  }
}

TEST_CASE("random batches vary in size, sometimes bring a state, and announce each read of the cycle count") {
  const auto program = random_program({}, 100'000, 2);
  std::set<std::size_t> sizes;
  int states = 0;
  int reads = 0;
  bool announced = false;
  for (isa::Batch batch = program->next(77); !batch.records.empty(); batch = program->next(77)) {
    const auto reads_cycle = [](const Record& record) { return record.instruction.kind == Kind::read_cycle; };
    REQUIRE(std::count_if(batch.records.begin(), batch.records.end(), reads_cycle) == (announced ? 1 : 0));
    if (announced) REQUIRE((reads_cycle(batch.records[0]) && batch.records[0].result == 77));
    reads += announced ? 1 : 0;
    announced = batch.cycle_read_follows;
    sizes.insert(batch.records.size());
    states += batch.state != nullptr ? 1 : 0;
  }
  CHECK((*sizes.begin() == 1 && *sizes.rbegin() > 256));
  CHECK(states > 5);
  CHECK(reads > 20);
  CHECK(program->outcome().state == isa::Outcome::State::exited);
}

TEST_CASE("a random stream sets up the control faults that real FPUs have had, and does not decay into NaNs") {
  std::map<std::string, int> seen;
  Record last;
  int arithmetic = 0;
  int nan_results = 0;
  for_each_record(*random_program({}, 200'000, 3), [&](const Record& record, const isa::FpState& state) {
    const isa::Instruction& now = record.instruction;
    const isa::Instruction& before = last.instruction;
    const isa::Row& row = isa::row_of(now.op);
    const int mode = row.has('m') ? isa::operand_value('m', now.word) : -1;
    const int last_mode = isa::row_of(before.op).has('m') ? isa::operand_value('m', before.word) : -1;
    const bool after_divide = before.kind == Kind::fp_divide;
    const bool reads_fp = isa::is_fp(now.rs1);
    const auto count = [&](const char* name, bool happens) { seen[name] += happens ? 1 : 0; };

    count("read after write", isa::is_fp(before.rd) && now.rs3 == before.rd);
    count("write after a divide's write", after_divide && now.rd == before.rd);
    count("same number in the other file", before.rd != 0 && now.rs1 == (before.rd ^ isa::first_fp_register));
    count("result for x0", row.action == isa::Action::fp && row.has('d') && !record.trapped && now.rd == 0);
    count("integer result used at once",
          isa::goes_to_fpu(before.kind) && before.rd != 0 && !reads_fp && now.rs1 == before.rd);
    count("neighbours with different static modes",
          mode >= 0 && last_mode >= 0 && mode != last_mode && mode + last_mode < 7);
    count("frm used at once", before.kind == Kind::fp_csr && before.immediate == isa::csr::frm && mode == 7);
    count("flags read behind a divide that adds one", after_divide && now.kind == Kind::fp_csr && last.flags != 0);
    for (int reserved = 5; reserved <= 7; ++reserved) {
      count(fmt::format("frm {}", reserved).c_str(),
            record.trapped && mode == 7 && state.fcsr >> isa::frm_shift == reserved);
    }
    count("illegal encoding", now.kind == Kind::fp_illegal && now.op == isa::Op{});
    count("absent extension", record.trapped && isa::decode(now.word, {.q = true}).format == isa::FpFormat::f128);
    count("compressed load", now.kind == Kind::fp_load && isa::length_of(now.word) == 2);
    count("compressed store", now.kind == Kind::fp_store && isa::length_of(now.word) == 2);
    count("one hole in a box", reads_fp && row.fp.source_format == isa::FpFormat::f32 &&
                                   __builtin_popcountll(static_cast<std::uint64_t>(record.operands[0] >> 32)) == 31);
    count("unknown", record.unknown);
    if (now.kind >= Kind::fp_add && now.kind <= Kind::fp_square_root) {
      const auto under = [&](std::uint32_t static_mode) {
        isa::Instruction changed = now;
        changed.word = (now.word & ~isa::operand_bits('m')) | isa::place_operand('m', static_mode);
        return isa::execute_fp(changed, record.operands, 0, {}).value;
      };
      count("tie in binary64", now.format == isa::FpFormat::f64 && under(0) != under(4));
      ++arithmetic;
      nan_results += isa::unbox(record.result, now.format, 64) == isa::canonical_nan(now.format) ? 1 : 0;
    }
    last = record;
  });
  for (const auto& entry : seen) CHECK_MESSAGE(entry.second >= 30, entry.first);
  CHECK(arithmetic > 40'000);
  CHECK(nan_results < arithmetic / 4);
}

TEST_CASE("a stream for a host comes back to the same code, some of it compressed or misaligned, by true jumps") {
  for (const isa::Architecture& architecture : architectures) {
    std::map<std::uint64_t, std::uint32_t> words;
    std::map<std::string, int> seen;
    Record last;
    for (const Record& record :
         traces::drain(*random_program(architecture, 30'000, 5, Aim::fpu_and_host), architecture)) {
      const isa::Instruction& now = record.instruction;
      const bool is_repeated = std::exchange(words[record.pc], now.word) == now.word;
      const bool is_compressed = isa::length_of(now.word) == 2;
      seen["repeated"] += is_repeated;
      seen["misaligned"] += is_repeated && !is_compressed && record.pc % 4 == 2;
      seen["compressed branch"] += is_compressed && now.kind == Kind::branch;
      seen["compressed jump"] += is_compressed && now.kind == Kind::jump;
      seen["return"] += last.instruction.kind == Kind::jump && last.instruction.rs1 == 1 && last.address == record.pc;
      last = record;
    }
    CHECK(seen["repeated"] > 4'000);
    for (const auto& entry : seen) CHECK_MESSAGE(entry.second >= 30, entry.first);
  }
}

TEST_CASE("the commit log of a random stream replays without a mismatch") {
  for (const isa::Architecture& architecture : architectures) {
    const traces::Replayed replayed(traces::log_of(*random_program(architecture, 30'000, 4), architecture),
                                    architecture);
    CHECK_MESSAGE(replayed.findings.mismatches == 0, replayed.notes);
    CHECK(replayed.findings.checked > 10 * replayed.findings.unchecked);
  }
}

}  // namespace
}  // namespace fpusim::testbench

#include "host/parts/branch_unit.hpp"

#include <doctest/doctest.h>

#include "host/tests/harness.hpp"
#include "host/tests/records.hpp"
#include "support/random.hpp"

namespace fpusim::host::test {
namespace {

constexpr int ra = 1;

struct Predicting {
  explicit Predicting(const std::vector<std::string>& settings) : unit(design_with(settings).branch, counters) {}

  // Each instruction is in a block far from the last, unless `blocks_on` says otherwise.
  Steering steer(const isa::Record& record, int blocks_on = 10) {
    return unit.steer(record, block += blocks_on, cycle);
  }

  // The mispredictions in each pass over a branch's outcomes, once the predictor has learnt what it can.
  double steady_misses(std::string_view outcomes) {
    int misses = 0;
    for (int pass = 0; pass < 200; ++pass) {
      for (const char outcome : outcomes) {
        misses += steer(branch_at(0x1000, outcome == 'T')) == Steering::mispredicted && pass >= 100;
      }
    }
    return misses / 100.0;
  }

  Counters counters;
  BranchUnit unit;
  std::uint64_t block = 0;
  std::uint64_t cycle = 0;
};

isa::Record indirect_jump(std::uint64_t pc, std::uint64_t target, Fields fields) {
  isa::Record record = record_of("jalr", pc, fields);
  record.address = target;
  return record;
}

}  // namespace

TEST_CASE("each predictor misses a loop of four passes as often as its mechanism says") {
  const auto misses = [](const std::vector<std::string>& settings) {
    return Predicting{settings}.steady_misses("TTTn");
  };
  CHECK(misses({"branch.predictor=none"}) == 3);
  CHECK(misses({"branch.predictor=static"}) == 1);
  CHECK(misses({"branch.predictor=bimodal"}) == 1);
  CHECK(misses({"branch.predictor=bimodal", "branch.counter_bits=1"}) == 2);
  CHECK(misses({"branch.predictor=gshare", "branch.history_bits=2"}) == 1);
  CHECK(misses({"branch.predictor=gshare", "branch.history_bits=3"}) == 0);
  CHECK(misses({"branch.predictor=gshare", "branch.history_bits=20"}) == 0);
  CHECK(misses({"branch.predictor=gshare", "branch.history_hash_bits=1"}) >= 1);
  CHECK(misses({"branch.predictor=bi_mode"}) == 0);
  CHECK(misses({"branch.predictor=perfect"}) == 0);
}

TEST_CASE("the static predictor takes backward branches and no forward ones") {
  Predicting predicting{{"branch.predictor=static"}};
  CHECK(predicting.steer(branch_at(0x1000, true, 16)) == Steering::mispredicted);
  CHECK(predicting.steer(branch_at(0x1000, false, 16)) == Steering::sequential);
  CHECK(predicting.steer(branch_at(0x2000, false, -16)) == Steering::mispredicted);
  CHECK(predicting.counters[Counter::branches] == 3);
  CHECK(predicting.counters[Counter::branch_mispredictions] == 2);
}

TEST_CASE("no predictor but the perfect one learns random outcomes") {
  Random random{1};
  for (const char* name : {"static", "bimodal", "gshare", "bi_mode"}) {
    Predicting predicting{{std::string{"branch.predictor="} + name}};
    for (int i = 0; i < 4000; ++i) predicting.steer(branch_at(0x1000, random.one_in(2)));
    CHECK(predicting.counters[Counter::branch_mispredictions] == doctest::Approx(2000).epsilon(0.1));
  }
}

TEST_CASE("branches of opposite bias that share a counter spoil gshare but not bi-mode") {
  const auto misses = [](std::vector<std::string> settings) {
    settings.insert(settings.end(), {"branch.counters=1", "branch.counter_bits=1"});
    Predicting predicting{settings};
    for (int i = 0; i < 200; ++i) predicting.steer(branch_at(0x1000 + 2 * (i % 2), i % 2 == 0));
    return predicting.counters[Counter::branch_mispredictions];
  };
  CHECK(misses({"branch.predictor=gshare"}) == 200);
  CHECK(misses({"branch.predictor=bi_mode"}) <= 2);
}

TEST_CASE("branches share a counter if they end in one block, or if the address plays no part") {
  const auto second_is_known = [](std::vector<std::string> settings) {
    settings.insert(settings.end(), {"branch.counter_bits=1", "branch.history_bits=1"});
    Predicting predicting{settings};
    for (int i = 0; i < 3; ++i) predicting.steer(branch_at(0x1000, true));
    return predicting.steer(branch_at(0x1004, true)) != Steering::mispredicted;
  };
  CHECK_FALSE(second_is_known({}));
  CHECK(second_is_known({"branch.block_bytes=8"}));
  CHECK(second_is_known({"branch.uses_address=false"}));
}

TEST_CASE("a history that comes late cannot tell of the branch in the block before") {
  Predicting predicting{{"branch.history_bits=1", "branch.history_delay=1", "branch.counter_bits=1"}};
  Random random{2};
  const auto misses_of_copy = [&](int blocks_on) {
    int misses = 0;
    for (int i = 0; i < 1000; ++i) {
      const bool taken = random.one_in(2);
      predicting.steer(branch_at(0x1000, taken));
      misses += predicting.steer(branch_at(0x1004, taken), blocks_on) == Steering::mispredicted;
    }
    return misses;
  };
  CHECK(misses_of_copy(2) <= 2);
  CHECK(misses_of_copy(1) > 100);
}

TEST_CASE("a direct jump is found by decoding until the target buffer holds it") {
  Predicting predicting{{"branch.targets=2"}};
  const auto jump = [&](std::uint64_t pc) { return predicting.steer(record_of("jal", pc, {.offset = 64})); };
  CHECK(jump(0x100) == Steering::from_decode);
  CHECK(jump(0x200) == Steering::from_decode);
  CHECK(jump(0x100) == Steering::from_buffer);
  CHECK(jump(0x300) == Steering::from_decode);  // which evicts the least recently used
  CHECK(jump(0x100) == Steering::from_buffer);
  CHECK(jump(0x200) == Steering::from_decode);
  CHECK(predicting.counters[Counter::target_lookups] == 6);
  CHECK(predicting.counters[Counter::target_misses] == 4);
}

TEST_CASE("a late update follows its branch's issue, and branches in flight together train a counter once") {
  Predicting predicting{{"branch.predictor=bimodal", "branch.update_delay=3"}};
  const auto misses_in = [&](std::uint64_t cycle) {
    predicting.cycle = cycle;
    return predicting.steer(branch_at(0x1000, true)) == Steering::mispredicted;
  };
  // All three read 0 and write 1, where the second would have written 2.
  for (int branch = 0; branch < 3; ++branch) CHECK(misses_in(0));
  for (int branch = 0; branch < 3; ++branch) predicting.unit.resolve(branch, 5);
  CHECK(misses_in(8));
  predicting.unit.resolve(3, 10);
  CHECK(misses_in(12));
  CHECK_FALSE(misses_in(13));
}

TEST_CASE("a target buffer of short reach serves only a jump that comes soon after the last target") {
  const auto second_pass = [](std::uint64_t target, int length) {
    Predicting predicting{{"branch.block_bytes=16", "branch.target_reach=10"}};
    Steering steering{};
    for (int pass = 0; pass < 2; ++pass) {
      predicting.steer(record_of("addi", target));
      steering = predicting.steer(record_of("jal", target + length, {.offset = -length}));
    }
    return steering;
  };
  CHECK(second_pass(0x1006, 8) == Steering::from_buffer);
  CHECK(second_pass(0x1006, 10) == Steering::from_decode);
  CHECK(second_pass(0x1008, 22) == Steering::from_buffer);
  CHECK(second_pass(0x1008, 24) == Steering::from_decode);
}

TEST_CASE("an indirect jump is predicted to go where it last went") {
  Predicting predicting{{}};
  CHECK(predicting.steer(indirect_jump(0x100, 0x800, {.rs1 = 10})) == Steering::mispredicted);
  CHECK(predicting.steer(indirect_jump(0x100, 0x800, {.rs1 = 10})) == Steering::from_buffer);
  CHECK(predicting.steer(indirect_jump(0x100, 0x900, {.rs1 = 10})) == Steering::mispredicted);
  Predicting never{{"branch.indirect_targets=false"}};
  for (int i = 0; i < 3; ++i) CHECK(never.steer(indirect_jump(0x100, 0x800, {.rs1 = 10})) == Steering::mispredicted);
  CHECK(never.counters[Counter::jump_mispredictions] == 3);
}

TEST_CASE("a table of their own predicts indirect jumps by their path") {
  for (const int entries : {0, 256}) {
    Predicting predicting{{fmt::format("branch.indirect_entries={}", entries)}};
    for (int pass = 0; pass < 10; ++pass) {
      for (const std::uint64_t target : {0x800, 0x900}) predicting.steer(indirect_jump(0x100, target, {.rs1 = 10}));
    }
    // Four jumps fill the path, and the next two find their entries empty.
    CHECK(predicting.counters[Counter::jump_mispredictions] == (entries == 0 ? 20 : 6));
  }
}

TEST_CASE("that table is read without the outcome of a branch in the jump's block, and so never learns the jump") {
  for (const int blocks_on : {0, 1}) {
    Predicting predicting{{"branch.indirect_entries=256"}};
    Steering last{};
    for (int pass = 0; pass < 20; ++pass) {
      predicting.steer(branch_at(0x80, true));
      predicting.steer(branch_at(0xfc, false));
      last = predicting.steer(indirect_jump(0x100, 0x800, {.rs1 = 10}), blocks_on);
    }
    CHECK(last == (blocks_on == 0 ? Steering::mispredicted : Steering::from_table));
  }
}

TEST_CASE("in a table of rows, the oldest outcomes count only if they are folded in") {
  // The second branch goes as the first did, 20 outcomes before. The index has room for 14.
  const auto misses = [](int folded) {
    Predicting predicting{{"branch.counters=16384", "branch.history_bits=22", "branch.history_row_bits=4",
                           fmt::format("branch.history_fold_bits={}", folded)}};
    int count = 0;
    for (int pass = 0; pass < 40; ++pass) {
      predicting.steer(branch_at(0x1002, pass % 2 == 0));
      for (int i = 0; i < 19; ++i) predicting.steer(branch_at(0x1004, true));
      count += predicting.steer(branch_at(0x1008, pass % 2 == 0)) == Steering::mispredicted && pass >= 20;
    }
    return count;
  };
  CHECK(misses(6) == 0);
  CHECK(misses(0) >= 10);
}

TEST_CASE("in a table of rows, only the low bits of an address choose a counter") {
  for (const int row_bits : {2, 3}) {
    Predicting predicting{{fmt::format("branch.history_row_bits={}", row_bits)}};
    predicting.steady_misses("T");
    CHECK((predicting.steer(branch_at(0x1008, true)) == Steering::mispredicted) == (row_bits == 3));
  }
}

TEST_CASE("a branch that straddles two blocks shares the counter of the first or of the second") {
  for (const bool of_end : {false, true}) {
    Predicting predicting{
        {"branch.predictor=bimodal", "branch.block_bytes=16", fmt::format("branch.block_of_end={}", of_end)}};
    predicting.steady_misses("T");
    CHECK((predicting.steer(branch_at(0x100e, true)) == Steering::mispredicted) == of_end);
  }
}

TEST_CASE("the return stack predicts the innermost calls that it has room for") {
  Predicting predicting{{"branch.return_stack=2"}};
  for (const std::uint64_t pc : {0x100, 0x200, 0x300}) predicting.steer(record_of("jal", pc, {.rd = ra, .offset = 64}));
  CHECK(predicting.steer(indirect_jump(0x900, 0x304, {.rs1 = ra})) == Steering::from_stack);
  CHECK(predicting.steer(indirect_jump(0x900, 0x204, {.rs1 = ra})) == Steering::from_stack);
  CHECK(predicting.steer(indirect_jump(0x900, 0x104, {.rs1 = ra})) == Steering::mispredicted);
  CHECK(predicting.counters[Counter::returns] == 3);
  CHECK(predicting.counters[Counter::return_mispredictions] == 1);
}

TEST_CASE("a hit that is followed at once costs a redirect when the branch is predicted not taken") {
  for (const bool redirects : {false, true}) {
    Predicting predicting{{"branch.history_bits=1", fmt::format("branch.hits_redirect={}", redirects)}};
    predicting.steady_misses("Tn");
    CHECK(predicting.steer(branch_at(0x1000, true)) == (redirects ? Steering::from_decode : Steering::from_buffer));
    CHECK(predicting.steer(branch_at(0x1000, false)) == (redirects ? Steering::from_decode : Steering::sequential));
  }
}

}  // namespace fpusim::host::test

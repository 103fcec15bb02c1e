// Any bytes as code, translated and interpreted.
#include <array>
#include <cstring>
#include <memory>
#include <numeric>
#include <string>

#include "fuzz/fuzzers.hpp"
#include "host/engines/fast_engine.hpp"
#include "isa/tests/trial.hpp"
#include "support/error.hpp"

namespace fpusim::fuzz {
namespace {

using isa::test::Trial;
using isa::test::TrialPlan;

// Sums that are the same in whatever order the events come.
struct Sums final : host::Observer {
  void observe(const host::Events& events) override {
    for (std::size_t i = 0; i < events.issues.size(); ++i) {
      const host::Issue& issue = events.issues[i];
      issues += events.repeats * events.records[i].pc * (1 + issue.slot + 8 * issue.marks + 256 * issue.latency);
    }
    for (const host::Stall& stall : events.stalls) {
      stalls[static_cast<int>(stall.cause)] += events.repeats * stall.cycles;
    }
    if (events.counters != nullptr) counters = *events.counters;
  }
  host::Leeway leeway() const override { return host::Leeway::unlimited(); }

  std::uint64_t issues = 0;
  std::array<std::uint64_t, host::cause_count> stalls{};
  host::Counters counters{};
};

// Few random words are instructions. So a 32-bit word that is none becomes one of the row that its bits choose, and
// most branches and jumps are kept near.
std::string as_instructions(std::string_view bytes, const isa::Architecture& architecture) {
  std::string code;
  while (bytes.size() >= 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    bytes.remove_prefix(isa::length_of(word));
    if (isa::length_of(word) == 4 && isa::decode(word, architecture).op == isa::Op{}) {
      const isa::Row& row = isa::rows()[word % 65521 % isa::rows().size()];
      word = row.match | (word & ~row.mask);
      for (const char offset : {'b', 'j'}) {
        if (!row.has(offset)) continue;
        word = (word & ~isa::operand_bits(offset)) | isa::place_operand(offset, isa::operand_value(offset, word) % 32);
      }
    }
    code.append(reinterpret_cast<const char*>(&word), isa::length_of(word));
  }
  return code.append(bytes);
}

// The reference has no memory of legs: its timer sees every record.
void compare_timing(const pipeline::Design& design, Trial& interpreted, Trial& translated) {
  Sums expected;
  const std::unique_ptr<host::Timer> timer = host::make_fast_timer(design, {});
  for (bool is_over = false; !is_over;) {
    const isa::Batch batch = interpreted.next(timer->cycle_count());
    expected.observe(timer->time(batch));
    is_over = batch.ends_run();
  }

  Sums found;
  const std::array<host::Observer*, 1> observers{&found};
  host::FastEngine engine{design, observers};
  for (bool is_over = false; !is_over;) {
    const isa::Batch batch = translated.next(engine.cycle_count());
    engine.time(batch);
    is_over = batch.ends_run();
  }
  require(engine.cycles() == timer->cycles(), "translation leaves the cycles as they are");
  require(found.stalls == expected.stalls, "translation leaves the stalls as they are");
  require(found.issues == expected.issues, "translation leaves the issues as they are");
  require(found.counters.values == expected.counters.values, "translation leaves the counters as they are");
}

}  // namespace

// A byte that chooses the architecture, one that seeds the registers, then instructions. Some inputs are timed too, on
// the preset that the first byte chooses, and for long enough that the fast engine remembers legs. That is slow, so the
// sum of all the bytes decides, and the fuzzer cannot come to prefer them.
void translator(std::string_view bytes) {
  constexpr std::size_t most_bytes = 512;
  if (bytes.size() < 4) throw InputError("there is no program");
  const auto choice = static_cast<unsigned char>(bytes[0]);
  TrialPlan plan{.code = {}, .seed = static_cast<unsigned char>(bytes[1]), .rounds = 8};
  const bool is_timed = std::reduce(bytes.begin(), bytes.end(), 0) % 32 == 0 && !preset_design(choice).architecture.q;
  const pipeline::Design* design = is_timed ? &preset_design(choice) : nullptr;
  if (design != nullptr) {
    plan.architecture = design->architecture;
    plan.translation.notes = host::Lookups::notes_for(*design);
    plan.translation.heat = 1 + choice % 2 * 8;
    plan.rounds = 200;
  } else {
    const auto& architectures = isa::test::translated_architectures;
    plan.architecture = architectures[choice % std::size(architectures)];
    if (choice % 2 == 0) plan.translation.notes = isa::test::every_note();
    if (choice % 7 == 0) plan.translation.cache_bytes = isa::CodeCache::room_for_block + 5 * isa::page_size;
  }
  plan.code = as_instructions(bytes.substr(2, most_bytes), plan.architecture);

  const auto interpreted = std::make_unique<Trial>(plan, false);
  const auto translated = std::make_unique<Trial>(plan, true);
  if (design != nullptr) compare_timing(*design, *interpreted, *translated);
  const std::string difference = translated->finish().difference_from(interpreted->finish());
  require(difference.empty(), "translated code does as the interpreter does: " + difference);
  if (translated->translated() == 0 && isa::Translator::serves(plan.architecture)) {
    throw InputError("nothing was translated");
  }
}

}  // namespace fpusim::fuzz

// All that a host's timing takes from tables, addresses and operands: the caches, the predictors, the addresses of the
// stores under way, and the units whose time depends on their operands.
//
// A host asks here, and is otherwise a function of its own state and the instructions. So the fast engine can tape the
// questions of a leg, and on a later visit only ask them again: if the answers are the same, so is all the timing.
#pragma once

#include <variant>

#include "host/events/events.hpp"
#include "host/parts/branch_unit.hpp"
#include "host/parts/integer_units.hpp"
#include "host/parts/memory.hpp"
#include "host/parts/store_addresses.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {

enum class Topic : std::uint8_t {
  load,
  store,
  atomic,
  steering,
  cached_code,  // whether the instruction cache holds all of a leg, which saves the questions of its fetches
  blocking_access,
  fetch,
  resolution,
  // These read operands.
  fp_timing,
  integer_timing,
  end,  // of a list of questions
};

// It has all that is the same on every visit and often needed, so that asking it again seldom reads the instruction.
struct Question {
  Topic topic;
  std::uint8_t step = 0;    // of the leg
  bool redirects = false;   // the instruction
  std::uint8_t count = 0;   // the stores under way before a load, or the blocks fetched since the last steering
  std::uint16_t bytes = 0;  // of an access or of code
  std::uint16_t note = 0;   // where a visit has the address
  std::int32_t cycle = 0;   // from the leg's start
  std::uint32_t word = 0;   // of the instruction
  std::uint64_t pc = 0;     // or the address of a fetch
  std::uint64_t answer = 0;
  mutable std::uint64_t cached_at = 0;  // Memory::icache_version() when the code was last all there
};

struct Tape {
  // Those that it starts with have been answered already, and are not asked a second time.
  std::vector<Question> questions;
  std::span<const isa::Record> records;  // of the leg
  std::uint64_t start = 0;               // its cycle
};

// Those that the front end makes.
class FetchLookups {
 public:
  virtual ~FetchLookups() = default;

  // As Memory::fetch(), for the block at this address.
  virtual int fetch(std::uint64_t address) = 0;
  // As BranchUnit::steer().
  virtual Steering steer(const isa::Record& record, std::size_t new_blocks, std::uint64_t cycle) = 0;
};

class Lookups final : public FetchLookups {
 public:
  Lookups(const Design& design, Counters& counters);

  // What a walk must note for this design's questions.
  static isa::Notes notes_for(const Design& design);

  void start_taping(Tape& tape);
  void stop_taping() { tape_ = nullptr; }

  // The host counts the data cache's accesses. A load or an atomic heeds the youngest store that it matches among those
  // under way. Only if there is none does it go on to the cache.
  std::variant<Memory::Access, OlderStore> load(const isa::Record& record, std::uint64_t cycle, std::size_t under_way) {
    const std::uint64_t answer =
        ask(record.instruction.kind == isa::Kind::atomic ? Topic::atomic : Topic::load, record, cycle, under_way);
    if ((answer & older_store_bit) == 0) return Memory::access_from(answer, cycle);
    return OlderStore{(answer & ~older_store_bit) >> 1, (answer & 1) != 0};
  }
  Memory::Access store(const isa::Record& record, std::uint64_t cycle) {
    return Memory::access_from(ask(Topic::store, record, cycle), cycle);
  }
  // As Memory::touch(), for any instruction.
  bool misses(const isa::Record& record) { return memory_.serves(record) && ask(Topic::blocking_access, record) != 0; }

  int fetch(std::uint64_t address) override {
    return tape_ == nullptr ? memory_.fetch(address, fetch_bytes_) : tape_fetch(address);
  }
  Steering steer(const isa::Record& record, std::size_t new_blocks, std::uint64_t cycle) override {
    return static_cast<Steering>(ask(Topic::steering, record, cycle, new_blocks));
  }
  // The branch, which is the last that was steered, has executed.
  void resolve(const isa::Record& branch, std::uint64_t cycle) {
    if (delays_updates_) ask(Topic::resolution, branch, cycle);
  }

  // The timing rules work out the effect of an FP instruction's operands. A tape must have it too.
  void tape_operands(const isa::Record& record) {
    if (tape_ != nullptr && rules_[record.instruction].depends_on_operands) ask(Topic::fp_timing, record);
  }
  // As MultiplyDivide::time(), and then start().
  IntegerTiming multiply_or_divide(const isa::Record& record);

  // Whether a question is sure to have the answer that it had, and need not be asked. Only a leg's first can be.
  bool still_holds(const Question& question) const { return question.cached_at == memory_.icache_version(); }
  // Answers a question, at the cycle given. `subject` has the members instruction(), address() and record(),
  // of which as few as possible are called.
  std::uint64_t answer(const Question& question, std::uint64_t cycle, const auto& subject);

 private:
  struct WholeRecord {
    const isa::Record& whole;

    const isa::Instruction& instruction() const { return whole.instruction; }
    std::uint64_t address() const { return whole.address; }
    const isa::Record& record() const { return whole; }
  };

  // In the answer about a load, which otherwise gives its Memory::Delays.
  static constexpr std::uint64_t older_store_bit = std::uint64_t{1} << 63;

  [[gnu::always_inline]] std::uint64_t ask(Topic topic, const isa::Record& record, std::uint64_t cycle = 0,
                                           std::size_t count = 0) {
    Question question{.topic = topic,
                      .redirects = record.redirects,
                      .count = std::uint8_t(count),
                      .word = record.instruction.word,
                      .pc = record.pc};
    if (topic <= Topic::atomic) question.bytes = static_cast<std::uint16_t>(bytes_accessed(record.instruction));
    return tape_ != nullptr ? ask_on_tape(question, record, cycle) : answer(question, cycle, WholeRecord{record});
  }
  std::uint64_t ask_on_tape(Question question, const isa::Record& record, std::uint64_t cycle);
  int tape_fetch(std::uint64_t address);

  std::uint64_t load(const Question& question, Memory::Use use, Bytes bytes, std::uint64_t cycle);
  std::uint64_t answer_slowly(const Question& question, const isa::Instruction& instruction, std::uint64_t address,
                              std::uint64_t cycle);
  std::uint64_t answer_by_operands(Topic topic, const isa::Record& record);

  Memory memory_;
  BranchUnit branches_;
  MultiplyDivide multiply_divide_;
  pipeline::Rules rules_;
  int fetch_bytes_;
  std::uint64_t icache_line_bytes_;
  bool delays_updates_;
  std::uint64_t blocks_ = 0;  // fetched so far
  StoreAddresses stores_;

  Tape* tape_ = nullptr;
  std::size_t taped_ = 0;  // questions of the present leg so far
  Bytes cached_code_;      // a fetch from here hits, and changes nothing
};

// The commonest cases call nothing.
[[gnu::always_inline]] inline std::uint64_t Lookups::answer(const Question& question, std::uint64_t cycle,
                                                            const auto& subject) {
  const Topic topic = question.topic;
  if (topic == Topic::load) {
    const Bytes bytes{subject.address(), question.bytes};
    if (!stores_.is_plainly_clear(bytes, question.count)) return load(question, Memory::Use::read, bytes, cycle);
    return memory_.look_up(Memory::Use::read, question.pc, bytes.address, cycle);
  }
  if (topic == Topic::store) {
    const std::uint64_t address = subject.address();
    stores_.add({address, question.bytes});
    return memory_.look_up(Memory::Use::write, question.pc, address, cycle);
  }
  if (topic == Topic::steering) {
    blocks_ += question.count;
    const bool repeats = question.redirects && branches_.repeats_last(question.pc, question.word, blocks_);
    if (repeats) return static_cast<std::uint64_t>(Steering::from_buffer);
  }
  if (topic == Topic::blocking_access) return !memory_.touch(subject.address());
  if (topic >= Topic::fp_timing) return answer_by_operands(topic, subject.record());
  return answer_slowly(question, subject.instruction(), subject.address(), cycle);
}

}  // namespace fpusim::host

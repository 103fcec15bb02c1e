#include "traces/replay/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "isa/missing.hpp"
#include "isa/row.hpp"
#include "isa/zcmp.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "traces/check/checker.hpp"
#include "traces/formats/log_reader.hpp"
#include "traces/formats/reused_encodings.hpp"
#include "traces/replay/idle_loop.hpp"

namespace fpusim::traces {
namespace {

using isa::Kind;

constexpr std::uint64_t spike_reset_vector = 0x1000;
constexpr isa::Register sp = 2, a0 = 10;
// Of an instruction other than a jump to itself, which is timed once however often it ran.
constexpr std::uint64_t most_repeats = 1'000'000;

class LogReplay final : public Replay {
 public:
  LogReplay(LineReader lines, const isa::Architecture& architecture, bool xlen_is_chosen)
      : reader_(std::move(lines), architecture),
        xlen_is_chosen_(xlen_is_chosen || architecture.xlen == 32),
        architecture_(start(architecture)),
        checker_(architecture_, reader_.name()),
        reused_encodings_(architecture_) {
    if (step_.pc == spike_reset_vector) checker_.assume_reset();
    decoded_.fill(isa::decode(0, architecture_));
  }

  isa::Batch next(std::uint64_t /*cycle*/) override {
    if (std::exchange(step_.after_gap, false)) {
      checker_.forget_everything();
      idle_loop_ = {};
    }
    isa::Batch batch{.records = {}, .state = checker_.state_to_load()};
    std::size_t count = 0;
    while (has_step_ && count < batch_limit_ && !step_.after_gap) {
      isa::Record& record = replay_step(&records_[count]);
      if (!idle_loop_.is_idle(record)) {
        count = &record + 1 - records_.data();
      } else {
        idle_ += has_step_ && step_.pc == record.pc ? std::exchange(step_.times, 1) : 1;
      }
    }
    if (count == 0 && has_step_) return next(0);  // all was idle up to a gap
    if (count == 0) {
      throw_if_interrupted();
      outcome_.state = isa::Outcome::State::exited;
    }
    batch.records = std::span(records_).first(count);
    return batch;
  }

  const isa::Architecture& architecture() const override { return architecture_; }
  const isa::Symbols& symbols() const override { return reader_.symbols(); }
  const isa::Outcome& outcome() const override { return outcome_; }
  std::vector<std::string> warnings() const override { return reader_.warnings(); }
  const Findings& findings() const override { return checker_.findings(); }
  void on_mismatch(MismatchListener listener) override { checker_.on_mismatch(std::move(listener)); }
  bool has_values() const override { return has_values_; }
  Unknowns unknowns() const override { return unknowns_; }
  std::vector<std::string> assumptions() const override;

  // So a run that stops early checks no more than it timed.
  void limit_batches(std::uint64_t records) override {
    batch_limit_ = std::clamp<std::uint64_t>(records, 1, batch_size);
  }

 private:
  static constexpr std::size_t batch_size = 512;

  isa::Architecture start(isa::Architecture architecture) {
    has_step_ = reader_.next(step_);
    architecture.xlen = reader_.settle_xlen(xlen_is_chosen_ ? std::optional{architecture.xlen} : std::nullopt);
    return architecture;
  }

  // These give the last record that they fill.
  isa::Record& replay_step(isa::Record* first);
  isa::Record& split_into_parts(isa::Record* first);
  void adopt_zcmp();
  const isa::Instruction& decoded(std::uint32_t word);
  [[noreturn]] void refuse(std::string_view extension, std::uint32_t word, std::uint64_t line) const;
  void check_for_table_jump(std::uint32_t word, std::uint64_t line) const;
  void count_unknowns(const isa::Record& record);
  void meet_unusual(isa::Instruction& instruction);

  void check_repeats(const isa::Instruction& instruction) const;
  bool branch_is_taken(const isa::Instruction& branch) const;

  LogReader reader_;
  Step step_;  // the next to replay, which is read ahead because its pc tells whether a branch was taken
  bool has_step_ = false;
  bool xlen_is_chosen_;
  isa::Architecture architecture_;
  Checker checker_;
  IdleLoop idle_loop_;
  ReusedEncodings reused_encodings_;

  std::array<isa::Instruction, 4096> decoded_;  // by a hash of the word
  std::array<isa::Record, batch_size + isa::Parts::most> records_;
  std::size_t batch_limit_ = batch_size;

  isa::Outcome outcome_;
  bool has_values_ = false;
  Unknowns unknowns_;
  std::uint64_t idle_ = 0;
  std::uint64_t foreign_ = 0;
};

isa::Record& LogReplay::replay_step(isa::Record* first) {
  const std::uint64_t line = step_.line;
  const Effects* const effects = step_.effects;
  if (reader_.names_zcmp() && !architecture_.zcmp) adopt_zcmp();
  first->instruction = decoded(step_.word);
  if (effects != nullptr) {
    has_values_ = has_values_ || effects->rd != 0 || effects->has_address || effects->csr_width != 0;
    if (const Reuse extension = reused_encodings_.observe(first->instruction, *effects)) {
      if (extension != "Zcmp") refuse(*extension, first->instruction.word, line);
      adopt_zcmp();
      first->instruction = decoded(step_.word);
    }
  }
  first->pc = step_.pc;
  first->address = effects != nullptr ? effects->address : 0;
  first->flags = 0;
  first->trapped = first->unknown = false;

  const bool stores_nothing = effects != nullptr && effects->data_width == 0;
  const bool is_unusual = first->instruction.kind == Kind::system || first->instruction.kind == Kind::fp_illegal;
  // Without c.fsdsp, the word of a table jump is refused below before the jump is seen.
  if (is_unusual && stores_nothing) check_for_table_jump(first->instruction.word, line);
  if (is_unusual) meet_unusual(first->instruction);
  const bool has_parts =
      is_unusual && isa::row_of(first->instruction.op).action == isa::Action::sequence && !step_.trapped;
  isa::Record& record = has_parts ? split_into_parts(first) : *first;
  const isa::Instruction& instruction = record.instruction;
  // The log may show any byte of the block.
  if (instruction.kind == Kind::store && (instruction.word & 0x7f) == 0x0f)
    record.address -= record.address % isa::cache_block_bytes;
  checker_.complete(step_, record);
  if (record.unknown || step_.effects == nullptr || !step_.effects->has_address) count_unknowns(record);

  if (--step_.times == 0) {
    has_step_ = reader_.next(step_);
  } else if (step_.times >= most_repeats) {
    check_repeats(instruction);
  }
  const int length = isa::length_of(instruction.word);
  const bool shows_next = has_step_ && !step_.after_gap;
  record.redirects = record.trapped || instruction.kind == Kind::jump || (shows_next && step_.pc != record.pc + length);
  if (instruction.kind == Kind::jump && shows_next) record.address = step_.pc;
  if (instruction.kind == Kind::branch && (!shows_next || instruction.immediate == length)) {
    record.redirects = branch_is_taken(instruction);
  }
  if (instruction.kind == Kind::fp_store && record.redirects && stores_nothing)
    check_for_table_jump(instruction.word, line);
  return record;
}

[[gnu::cold, gnu::noinline]] void LogReplay::adopt_zcmp() {
  architecture_.zcmp = true;
  decoded_.fill(isa::decode(0, architecture_));
}

// Logs list the accesses in various orders, or only one of them, so the addresses are taken from sp.
[[gnu::noinline]] isa::Record& LogReplay::split_into_parts(isa::Record* first) {
  const isa::Parts parts(first->instruction);
  const bool shows_sp = step_.effects != nullptr && step_.effects->writes(sp);
  const std::uint64_t old_sp = shows_sp ? step_.effects->integer(sp) - parts.change_of_sp() : checker_.integer(sp);
  isa::Record* record = first;
  for (const isa::Instruction& part : parts) {
    const auto address = static_cast<std::uint64_t>(isa::low_bits(old_sp + part.immediate, architecture_.xlen));
    *record++ = {.instruction = part, .pc = step_.pc, .address = step_.effects != nullptr ? address : 0};
    checker_.forget(part.rd);
  }
  return record[-1];
}

void LogReplay::count_unknowns(const isa::Record& record) {
  switch (record.instruction.kind) {
    case Kind::load:
    case Kind::store:
    case Kind::fp_load:
    case Kind::fp_store: unknowns_.addresses += record.address == 0; break;
    case Kind::multiply: unknowns_.multiplies += record.unknown; break;
    case Kind::divide: unknowns_.divides += record.unknown; break;
    default: break;
  }
}

void LogReplay::check_for_table_jump(std::uint32_t word, std::uint64_t line) const {
  if (const auto extension = reused_encodings_.observe_jump(word)) refuse(*extension, word, line);
}

[[gnu::cold, gnu::noinline]] void LogReplay::refuse(std::string_view extension, std::uint32_t word,
                                                    std::uint64_t line) const {
  throw InputError(fmt::format("{}:{}: the log has {:#0{}x}: {}", reader_.name(), line, word,
                               2 + 2 * isa::length_of(word), isa::refusal_of(extension)));
}

const isa::Instruction& LogReplay::decoded(std::uint32_t word) {
  if (isa::length_of(word) == 2) word &= 0xffff;
  constexpr std::uint32_t golden_ratio = 0x9e3779b1;
  isa::Instruction& slot = decoded_[(word * golden_ratio >> 16) % decoded_.size()];
  if (slot.word != word) slot = isa::decode(word, architecture_);
  return slot;
}

void LogReplay::meet_unusual(isa::Instruction& instruction) {
  if (step_.trapped) return;
  // Only an emulated system call completes, and its result is not in the log.
  if (isa::row_of(instruction.op).action == isa::Action::call) checker_.forget(a0);
  if (instruction.op != isa::Op{}) return;

  // An FP word that no design of this XLEN has is the core's fault, and the checker's to report.
  const isa::Architecture widest{.xlen = architecture_.xlen, .q = true};
  const isa::Instruction meant = isa::decode(instruction.word, widest);
  if (meant.op != isa::Op{} && (isa::length_of(instruction.word) == 2 || !isa::row_of(meant.op).is_in(architecture_))) {
    const std::string reason = isa::why_design_lacks(instruction.word, step_.pc, architecture_);
    if (!reason.empty()) throw InputError(fmt::format("{}:{}: the log's {}", reader_.name(), step_.line, reason));
  }
  // Vector loads and stores share the opcodes of the FP ones, which alone among the FPU's have bit 6 clear.
  if ((instruction.word >> 6 & 1) == 0) instruction.kind = Kind::system;
  if (instruction.kind == Kind::system) ++foreign_;
}

[[gnu::cold, gnu::noinline]] void LogReplay::check_repeats(const isa::Instruction& instruction) const {
  const bool has_target = instruction.kind == Kind::branch || isa::row_of(instruction.op).action == isa::Action::jump;
  if (has_target && instruction.immediate == 0 && !step_.trapped) return;
  throw InputError(fmt::format("{}:{}: {} is no idle loop, yet the log has it run more than {} times in a row",
                               reader_.name(), step_.line, isa::disassemble(instruction, step_.pc),
                               with_separators(most_repeats)));
}

bool LogReplay::branch_is_taken(const isa::Instruction& branch) const {
  const isa::Function& condition = isa::row_of(branch.op).function;
  const std::uint64_t a = checker_.integer(branch.rs1);
  const std::uint64_t b = checker_.integer(branch.rs2);
  if (architecture_.xlen == 64) return condition.on_64(a, b) != 0;
  return condition.on_32(static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(b)) != 0;
}

std::vector<std::string> LogReplay::assumptions() const {
  constexpr std::string_view as_normal =
      "timed as if their operands were normal numbers: no subnormal penalty, and no early end to a divide or square "
      "root";
  std::vector<std::string> sentences;
  if (!has_values_) {
    sentences.push_back(
        fmt::format("The log has no values, so nothing is checked, and FP instructions are {}.", as_normal));
  } else if (checker_.timed_without_operands() > 0) {
    sentences.push_back(fmt::format("FP instructions that depend on values missing or wrong in the log ({}) are {}.",
                                    with_separators(checker_.timed_without_operands()), as_normal));
  }
  if (!reader_.xlen_is_proved()) {
    sentences.push_back(fmt::format("The log does not show XLEN; it was taken to be {}{}.", architecture_.xlen,
                                    xlen_is_chosen_ ? ", as host.xlen says" : ", which host.xlen can change"));
  }
  if (checker_.missed_flags()) {
    sentences.emplace_back("The log has no CSR writes, so flags are checked only where the program reads them.");
  }
  if (checker_.line_that_gave_mode() != 0) {
    sentences.push_back(
        fmt::format("The log does not show the rounding mode; it was inferred from the results up to line {}.",
                    checker_.line_that_gave_mode()));
  }
  if (foreign_ > 0) {
    sentences.push_back(fmt::format("Instructions of other extensions ({}) are timed as one cycle with no dependences.",
                                    with_separators(foreign_)));
  }
  if (idle_ > 0) {
    sentences.push_back(fmt::format("An endless idle loop is timed once; its further instructions ({}) are left out.",
                                    with_separators(idle_)));
  }
  return sentences;
}

}  // namespace

std::unique_ptr<Replay> open_log(LineReader lines, const isa::Architecture& architecture, bool xlen_is_chosen) {
  return std::make_unique<LogReplay>(std::move(lines), architecture, xlen_is_chosen);
}

}  // namespace fpusim::traces

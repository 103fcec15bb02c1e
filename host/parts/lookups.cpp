#include "host/parts/lookups.hpp"

#include "isa/row.hpp"

namespace fpusim::host {

Lookups::Lookups(const Design& design, Counters& counters)
    : memory_(design, counters),
      branches_(design.branch, counters),
      multiply_divide_(design),
      rules_(design),
      fetch_bytes_(design.fetch.bytes_for(design.host)),
      icache_line_bytes_(design.icache.line_bytes),
      delays_updates_(design.branch.update_delay != 0),
      stores_(design.store_queue) {}

isa::Notes Lookups::notes_for(const Design& design) {
  const bool is_simple = design.host.kind == pipeline::HostKind::simple;
  isa::Notes notes{.addresses = !is_simple || design.cache.size_kib != 0, .operands = {}};
  const pipeline::Rules rules{design};
  const MultiplyDivide multiply_divide{design};
  for (std::size_t op = 0; const isa::Row& row : isa::rows()) {
    const isa::Instruction instruction{.op = static_cast<isa::Op>(op++), .kind = row.kind, .format = row.format};
    if (rules[instruction].depends_on_operands || (!is_simple && multiply_divide.depends_on_operands(row.kind))) {
      notes.operands.set(static_cast<std::size_t>(row.kind));
    }
  }
  return notes;
}

void Lookups::start_taping(Tape& tape) {
  tape_ = &tape;
  taped_ = 0;
  cached_code_ = {};
  const isa::Record& last = tape.records.back();
  const std::uint64_t first = tape.records.front().pc & ~std::uint64_t(fetch_bytes_ - 1);
  const std::uint64_t bytes = ((last.pc + isa::length_of(last.instruction.word) - 1) | (fetch_bytes_ - 1)) + 1 - first;
  // A log may skip instructions.
  if (!memory_.fetch_hits_change_nothing() || bytes > 8 * isa::Leg::longest) return;
  const Question question{.topic = Topic::cached_code, .bytes = static_cast<std::uint16_t>(bytes), .pc = first};
  if (ask_on_tape(question, tape.records.front(), tape.start) != 0) cached_code_ = {first, bytes};
}

std::uint64_t Lookups::ask_on_tape(Question question, const isa::Record& record, std::uint64_t cycle) {
  if (taped_ == tape_->questions.size()) {
    question.step = static_cast<std::uint8_t>(&record - tape_->records.data());
    question.cycle = static_cast<std::int32_t>(cycle - tape_->start);
    question.answer = answer(question, cycle, WholeRecord{record});
    tape_->questions.push_back(question);
  }
  return tape_->questions[taped_++].answer;
}

int Lookups::tape_fetch(std::uint64_t address) {
  if (!memory_.has_icache() || cached_code_.has_all_of({address, std::uint64_t(fetch_bytes_)})) return 0;
  cached_code_ = {address & ~(icache_line_bytes_ - 1), icache_line_bytes_};
  return static_cast<int>(ask_on_tape({.topic = Topic::fetch, .pc = address}, tape_->records.front(), tape_->start));
}

[[gnu::noinline]] std::uint64_t Lookups::load(const Question& question, Memory::Use use, Bytes bytes,
                                              std::uint64_t cycle) {
  const std::size_t age = stores_.find(bytes, question.count);
  if (age == 0) return memory_.look_up(use, question.pc, bytes.address, cycle);
  return older_store_bit | age << 1 | std::uint64_t{stores_.has_all_of(age, bytes)};
}

[[gnu::noinline, gnu::flatten]] std::uint64_t Lookups::answer_slowly(const Question& question,
                                                                     const isa::Instruction& instruction,
                                                                     std::uint64_t address, std::uint64_t cycle) {
  switch (question.topic) {
    case Topic::steering:
      return static_cast<std::uint64_t>(
          branches_.steer({instruction, question.pc, address, question.redirects}, blocks_, cycle));
    case Topic::cached_code:
      if (!memory_.holds_code(question.pc, question.bytes)) return 0;
      if (question.answer != 0) question.cached_at = memory_.icache_version();
      return 1;
    case Topic::atomic: return load(question, Memory::Use::read_and_write, {address, question.bytes}, cycle);
    case Topic::fetch: return memory_.fetch(question.pc, fetch_bytes_);
    default: branches_.resolve(branches_.branch_count() - 1, cycle); return 0;
  }
}

IntegerTiming Lookups::multiply_or_divide(const isa::Record& record) {
  if (!multiply_divide_.depends_on_operands(record.instruction.kind)) return multiply_divide_.time(record);
  const std::uint64_t answer = ask(Topic::integer_timing, record);
  return {static_cast<int>(answer >> 32), static_cast<int>(answer >> 1 & INT32_MAX), (answer & 1) != 0};
}

std::uint64_t Lookups::answer_by_operands(Topic topic, const isa::Record& record) {
  if (topic == Topic::fp_timing) {
    if (rules_.is_plainly_usual(record)) return 2U * rules_[record.instruction].latency;
    const pipeline::Timing timing = rules_.actual(record);
    return 2U * timing.rule.latency + timing.held;
  }
  const auto [latency, interval, iterates] = multiply_divide_.time(record);
  multiply_divide_.start(record);
  return std::uint64_t(latency) << 32 | std::uint64_t(interval) << 1 | std::uint64_t{iterates};
}

}  // namespace fpusim::host

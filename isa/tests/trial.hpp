// Runs any bytes as code and writes down all that they do, so that a translated run can be compared with an interpreted
// one. The fuzzer uses it too.
//
// A run is a series of rounds, each with new hard values in the registers. After an ecall the next round goes on in
// place, as a rule. After the end of the code, a jump out of it or a long loop, it begins at the top or at a multiple
// of eight bytes. Any other trap skips its instruction.
#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "isa/hart/hart.hpp"
#include "isa/row.hpp"
#include "isa/tests/hard_values.hpp"
#include "isa/tests/walks.hpp"

namespace fpusim::isa::test {

struct TrialPlan {
  std::string code;
  Architecture architecture{};
  std::uint64_t seed = 1;
  std::uint64_t rounds = 20;
  Translation translation{.heat = 1};
};

// The addresses, and the operands of every kind whose records have them.
inline Notes every_note() {
  Notes notes{.addresses = true, .operands = {}};
  for (int kind = static_cast<int>(Kind::fp_add); kind <= static_cast<int>(Kind::fp_csr); ++kind) {
    notes.operands.set(kind);
  }
  notes.operands.set(static_cast<int>(Kind::multiply)).set(static_cast<int>(Kind::divide));
  return notes;
}

class Trial final : public Source, private Environment {
 public:
  // One thing that a run did or held.
  struct Fact {
    const char* name;
    std::uint64_t index;  // the pc, or the number of a register
    std::uint64_t value;

    bool operator==(const Fact&) const = default;
  };

  Trial(const TrialPlan& plan, bool translates) : plan_(plan), random_(plan.seed), hart_(plan.architecture, symbols_) {
    // Where a pc's bit 31 changes, a wrong extension shows.
    start_ = random_.pick<std::uint64_t>({0x1'0000, 0x7fff'fff0});
    const std::uint64_t end = page_ceiling(start_ + plan.code.size() + 2);
    core_.memory.map(page_floor(start_), end, writable);
    core_.memory.write(start_, plan.code.data(), plan.code.size());
    core_.memory.protect(page_floor(start_), end, readable | executable);

    core_.memory.map(data, data + data_bytes + page_size, readable | writable);
    for (std::uint64_t& word : memory_) word = random_.next();
    core_.memory.write(data, memory_.data(), data_bytes);
    core_.memory.protect(data + data_bytes, data + data_bytes + page_size, readable);

    if (random_.one_in(2)) hart_.enter_user_mode();
    if (translates) hart_.translate(plan.translation);
    core_.pc = start_;
    begin_round();
  }

  Batch next(std::uint64_t cycle) override {
    Batch batch = hart_.next(cycle, *this);
    // A change of context is only this class's way to end a batch, so that the next may be a walk.
    batch.state = nullptr;
    translated_ += batch.walk.instructions;
    for (const Record& record : batch.records) note(record);
    for_each_record(batch.walk, [this](const Record& record) { note(record); });
    return batch;
  }

  Trial& finish() {
    while (!next(0).ends_run()) {
    }
    return *this;
  }

  std::uint64_t translated() const { return translated_; }
  std::uint64_t retired() { return hart_.clocks().retired; }

  // Empty if the two runs did the same.
  std::string difference_from(const Trial& other) const {
    const std::string in_steps = first_difference(steps_, other.steps_);
    const std::string in_states = first_difference(states_, other.states_);
    return in_steps + in_states;
  }

 private:
  // Two pages that can be written, then one that can only be read.
  static constexpr std::uint64_t data = 0xc000'0000, data_bytes = 2 * page_size;
  static constexpr std::uint64_t longest_round = 200;

  static std::string first_difference(const std::vector<Fact>& ours, const std::vector<Fact>& theirs) {
    const auto [one, other] = std::ranges::mismatch(ours, theirs);
    if (one == ours.end() && other == theirs.end()) return {};
    if (one == ours.end() || other == theirs.end()) return "one run is longer; ";
    return fmt::format("fact {} is {} {:#x} = {:#x}, not {} {:#x} = {:#x}; ", one - ours.begin(), one->name, one->index,
                       one->value, other->name, other->index, other->value);
  }

  static bool has_address(const Instruction& instruction) {
    using enum Kind;
    const Kind kind = instruction.kind;
    return kind == load || kind == store || kind == atomic || kind == fp_load || kind == fp_store ||
           row_of(instruction.op).action == Action::jump_register;
  }

  void note(const Record& record) {
    const Instruction& instruction = record.instruction;
    steps_.push_back({"the word at", record.pc, instruction.word | std::uint64_t{record.redirects} << 32});
    if (record.trapped) return;
    const Notes& notes = plan_.translation.notes;
    if (notes.addresses && has_address(instruction)) steps_.push_back({"the address at", record.pc, record.address});
    if (!notes.operands[static_cast<int>(instruction.kind)]) return;
    for (int i = 0; const Register source : {instruction.rs1, instruction.rs2, instruction.rs3}) {
      const auto operand = static_cast<std::uint64_t>(record.operands[i++]);
      if (source != 0) steps_.push_back({"an operand at", record.pc, operand});
    }
  }

  void note_state() {
    for (Register reg = 0; reg < register_count; ++reg) {
      const std::uint64_t value = core_.registers[reg];
      if (std::exchange(noted_[reg], value) != value) states_.push_back({"a change of register", reg, value});
    }
    states_.push_back({"fcsr at", core_.pc, core_.fcsr()});
    states_.push_back({"the count at", core_.pc, retired()});
  }

  std::uint64_t some_place() { return start_ + (random_.one_in(3) ? 0 : 8 * random_.below(plan_.code.size() / 8)); }

  std::uint64_t hard_address() {
    if (random_.one_in(2)) return data + page_size + 8 * random_.between(-64, 64);
    const std::uint64_t edge = data + page_size * random_.below(4);
    return edge + random_.between(-9, 40);
  }

  // The values suit the round's first instruction. To save time, it keeps most of those that are not that one's.
  void begin_round() {
    const Instruction first = decode(fetch(core_.memory, core_.pc).value_or(0), plan_.architecture);
    const FpFormat usual =
        goes_to_fpu(first.kind) ? fp_meaning(first.op).source_format : random_.pick({FpFormat::f32, FpFormat::f64});
    const auto is_kept = [&](Register reg) {
      return rounds_ != 0 && (reg + rounds_) % 4 != 0 && reg != first.rs1 && reg != first.rs2 && reg != first.rs3 &&
             reg != abi::sp;
    };
    for (Register reg = 1; reg < first_fp_register; ++reg) {
      if (is_kept(reg)) continue;
      const bool points = reg == abi::sp || (reg == first.rs1 && has_address(first));
      const bool is_address = points ? !random_.one_in(8) : random_.one_in(4);
      core_.registers[reg] = core_.to_xlen(is_address ? hard_address() : hard_integer(random_));
    }
    if (random_.one_in(2)) core_.registers[1] = start_ + 2 * random_.below(plan_.code.size() / 2 + 1);
    for (Register reg = first_fp_register; reg < register_count; ++reg) {
      if (is_kept(reg)) continue;
      const FpFormat format = random_.one_in(16) ? random_.pick({FpFormat::f32, FpFormat::f64, FpFormat::f16}) : usual;
      core_.set_whole(reg, hard_fp_register(format, plan_.architecture.flen(), random_));
    }
    // Equal and opposite operands cancel, and tie in comparisons.
    if (first.rs2 != 0 && is_fp(first.rs1) == is_fp(first.rs2) && random_.one_in(6)) {
      const std::uint64_t sign = is_fp(first.rs2) ? random_.below(2) << (info(usual).width() - 1) : 0;
      core_.registers[first.rs2] = core_.registers[first.rs1] ^ sign;
    }
    core_.frm = static_cast<std::uint8_t>(random_.below(random_.one_in(8) ? 8 : 4));
    core_.fflags = static_cast<std::uint8_t>(random_.one_in(4) ? random_.below(32) : 0);
    core_.fp_status = random_.one_in(32) ? static_cast<FpStatus>(random_.below(3)) : FpStatus::dirty;
    noted_ = core_.registers;
    round_end_ = retired() + longest_round;
    hart_.interrupt_after(longest_round);
  }

  void note_memory() {
    core_.memory.read(data, memory_.data(), data_bytes);
    const std::string_view bytes{reinterpret_cast<const char*>(memory_.data()), data_bytes};
    states_.push_back({"the hash of memory at", core_.pc, std::hash<std::string_view>{}(bytes)});
  }

  Outcome next_round(std::uint64_t pc) {
    note_state();
    if ((plan_.rounds - ++rounds_) % 8 == 0) note_memory();
    if (rounds_ == plan_.rounds) return {Outcome::State::exited, 0, {}};
    core_.pc = pc;
    begin_round();
    hart_.change_context();
    return {};
  }

  bool is_kernel() const override { return true; }
  // It may be in a loop.
  Outcome system_call() override { return next_round(random_.one_in(16) ? some_place() : core_.pc); }

  bool catches(const Trap& trap) override {
    states_.push_back({"the value of a trap with cause", static_cast<std::uint64_t>(trap.cause), trap.value});
    note_state();
    if (trap.instruction.word == 0 || retired() >= round_end_) {
      round_end_ = 0;
      hart_.interrupt_after(0);
    } else {
      core_.pc += length_of(trap.instruction.word);
      hart_.change_context();
    }
    return true;
  }

  // The alarm may be an earlier round's.
  Outcome interrupt() override {
    if (retired() >= round_end_) return next_round(some_place());
    hart_.interrupt_after(round_end_ - retired());
    return {};
  }

  TrialPlan plan_;
  Random random_;
  Symbols symbols_;
  Hart hart_;
  Core& core_ = hart_.core();
  std::uint64_t start_ = 0;
  std::array<std::uint64_t, data_bytes / 8> memory_{};
  std::array<std::uint64_t, register_count> noted_{};  // the registers, as last written down or given
  std::uint64_t rounds_ = 0;
  std::uint64_t round_end_ = 0;  // in instructions retired
  std::uint64_t translated_ = 0;
  std::vector<Fact> steps_;
  std::vector<Fact> states_;
};

// Every XLEN and FLEN that is translated, with and without flushing and Zcmp.
inline constexpr Architecture translated_architectures[] = {
    {}, {.xlen = 32}, {.d = false, .zcmp = true}, {.xlen = 32, .d = false, .zcmp = true}, {.flush_subnormals = true}};

}  // namespace fpusim::isa::test

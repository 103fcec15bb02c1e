// A unit written in C++, with every kind of pin that a DUT file can name, and faults to order.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>

#include "testbench/vectors/names.hpp"
#include "testbench/verify/campaign.hpp"

namespace fpusim::testbench::verify {

enum class Fault : std::uint8_t {
  none,
  late_mode,
  late_opcode,
  late_operand,
  flags_accumulate,
  reads_unused_operand,
  drops_when_stalled,
  repeats_when_stalled,
  flush_leaves_a_job,
  hangs_after_zero,
  stops_on_zero,
  ignores_boxes,
  leaves_result_unboxed,
  rereads_first_operand,
  withdraws_valid,
  withdraws_valid_at_last,
  result_flickers,
  flags_flicker,
  tag_flickers,
  unread_bits_flicker,
  valid_needs_ready,
  moves_only_when_ready,
  reset_leaves_a_job,
  flags_not_reset,
  may_power_on_hung,
  stops_before_reset,
};

struct MockDesign {
  struct Pipe {
    std::string operation;
    int latency;
  };

  std::vector<Pipe> units{{"f32_mul", 3}};  // chosen by the pin `op`
  std::size_t capacity = 8;
  bool overtakes = false;
  bool youngest_first = false;
  bool operands_apart = false;  // the second has the handshake b_valid, b_ready
  bool boxes = false;
  bool keeps_valid = false;
  bool prints_exponents = false;
  ieee754::Environment environment{};
  std::function<void(const ieee754::Operands&, Rounding, ieee754::Result<AnyBits>&)> tamper{};
  Fault fault = Fault::none;
};

// Operands are 131 bits apart in `bus`, so none but the first starts at a word.
class Mock final : public Dut {
 public:
  explicit Mock(MockDesign design) : design_(std::move(design)) {
    for (const MockDesign::Pipe& unit : design_.units) operations_.push_back(operation_named(unit.operation));
  }

  const std::vector<Port>& ports() const override { return ports_; }

  void restart(std::uint32_t seed, const std::filesystem::path& /*waveform*/) override {
    pin_ = {};
    state_ = {};
    if (has(Fault::flags_not_reset)) state_.accumulated = seed % 2;
    state_.hung = has(Fault::may_power_on_hung) && seed % 16 == 1;
    state_.illegal = has(Fault::stops_before_reset) && seed != 0;
  }

  std::string take_output() override { return std::exchange(state_.printed, {}); }

  void eval() override {
    if (pin_.clk != 0 && !state_.clock_was_high && pin_.stop == 0) rise();
    state_.clock_was_high = pin_.clk != 0;
    const bool room = state_.jobs.size() < design_.capacity && !state_.hung;
    pin_.a_ready = room && !state_.first_operand;
    pin_.b_ready = room && state_.first_operand;
    pin_.busy = !room;
    if (design_.units[pin_.op].latency == 0) return show(job_on_pins());
    const auto job = finished();
    pin_.out_valid = job != state_.jobs.end() || (design_.keeps_valid && state_.jobs.empty());
    if (job != state_.jobs.end()) show(*job);
    if (pin_.out_ready == 0) misbehave_in_stall();
    if (state_.illegal) throw DutStopped("unit.v:9: not one-hot");
  }

 private:
  static constexpr int spacing = 131;

  struct Job {
    ieee754::Operands operands;
    int op;
    Rounding rounding;
    std::uint8_t tag;
    int cycles_left;
    Flags extra_flags = 0;
    bool repeats = false;
  };

  struct Pins {
    std::uint8_t clk, rst, stop, flush, a_valid, a_ready, b_valid, b_ready, busy, op, rm, tag_i;
    std::uint8_t out_valid, out_ready, tag_o, flags, reversed_flags;
    std::array<std::uint32_t, 13> bus;
    std::array<std::uint32_t, 4> z;
  };

  struct State {
    std::deque<Job> jobs;
    std::optional<AnyBits> first_operand;
    Flags accumulated = 0;
    bool clock_was_high = false;
    bool hung = false;
    bool illegal = false;
    bool odd_cycle = false;
    int cycles_refused = 0;
    std::string printed;
  };

  bool has(Fault fault) const { return design_.fault == fault; }

  AnyBits operand(int index, int width) const {
    AnyBits value;
    for (int bit = 0; bit < width; ++bit) {
      const int position = index * spacing + bit;
      if ((pin_.bus[position / 32] >> position % 32 & 1) != 0) value = value | ieee754::bit<AnyBits>(bit);
    }
    return value;
  }

  Job job_on_pins() const {
    Job job{{}, pin_.op, static_cast<Rounding>(pin_.rm), pin_.tag_i, design_.units[pin_.op].latency - 1};
    const auto types = operations_[job.op].operand_types();
    for (int i = 0; i < std::ssize(types); ++i) {
      job.operands[i] = operand(i, types[i].width);
      const bool boxed = (operand(i, spacing) | mask_of(types[i].width)) == mask_of(spacing);
      if (design_.boxes && !boxed && !has(Fault::ignores_boxes)) job.operands[i] = 0x7fc00000;
    }
    if (has(Fault::reads_unused_operand) && operand(2, 1) != AnyBits{}) job.extra_flags = ieee754::flag::inexact;
    return job;
  }

  ieee754::Result<AnyBits> result_of(const Job& job) const {
    ieee754::Environment env = design_.environment;
    env.rounding = job.rounding;
    const ieee754::Operation& operation = operations_[job.op];
    auto result = operation.evaluate(job.operands, env, operation.function() == ieee754::Function::to_integer);
    if (operation.result_type().kind == ieee754::Type::Kind::value_class) {
      result.value = 1U << static_cast<int>(result.value);
    }
    result.flags |= job.extra_flags;
    if (design_.tamper) design_.tamper(job.operands, job.rounding, result);
    if (design_.boxes && !has(Fault::leaves_result_unboxed)) result.value = result.value | ~mask_of(32);
    return result;
  }

  void show(const Job& job) {
    const auto [value, flags] = result_of(job);
    for (int word = 0; word < 4; ++word) pin_.z[word] = static_cast<std::uint32_t>(value >> 32 * word);
    pin_.flags = flags | state_.accumulated;
    pin_.reversed_flags = 0;
    for (int bit = 0; bit < flag_count; ++bit) {
      pin_.reversed_flags |= static_cast<Flags>((flags >> bit & 1) << (4 - bit));
    }
    pin_.tag_o = job.tag;
  }

  void misbehave_in_stall() {
    if (has(Fault::valid_needs_ready)) pin_.out_valid = 0;
    if (has(Fault::withdraws_valid_at_last) && state_.cycles_refused > 200) pin_.out_valid = 0;
    if (!state_.odd_cycle || pin_.out_valid == 0) return;
    if (has(Fault::withdraws_valid)) pin_.out_valid = 0;
    if (has(Fault::result_flickers)) pin_.z[0] ^= 1U << 31;
    if (has(Fault::unread_bits_flicker)) pin_.z[1] ^= 1;
    if (has(Fault::flags_flicker)) pin_.flags ^= ieee754::flag::overflow;
    if (has(Fault::tag_flickers)) pin_.tag_o ^= 1;
  }

  std::deque<Job>::iterator finished() {
    auto job = std::ranges::find(state_.jobs, 0, &Job::cycles_left);
    for (auto other = job; design_.youngest_first && other != state_.jobs.end(); ++other) {
      if (other->cycles_left == 0) job = other;
    }
    return design_.overtakes || job == state_.jobs.begin() ? job : state_.jobs.end();
  }

  void deliver() {
    const auto job = finished();
    if (job == state_.jobs.end()) return;
    if (has(Fault::repeats_when_stalled) && pin_.out_ready == 0) job->repeats = true;
    if (pin_.out_ready == 0 && !has(Fault::drops_when_stalled)) return;
    if (has(Fault::flags_accumulate)) state_.accumulated |= result_of(*job).flags;
    if (!std::exchange(job->repeats, false)) state_.jobs.erase(job);
  }

  void accept() {
    const bool first = pin_.a_valid != 0 && pin_.a_ready != 0;
    if (design_.operands_apart ? pin_.b_valid == 0 || pin_.b_ready == 0 : !first) {
      if (first) state_.first_operand = job_on_pins().operands[0];
      return;
    }
    Job job = job_on_pins();
    if (state_.first_operand && !has(Fault::rereads_first_operand)) job.operands[0] = *state_.first_operand;
    state_.first_operand.reset();
    state_.jobs.push_back(job);
    if (design_.prints_exponents) state_.printed += std::to_string(static_cast<unsigned>(job.operands[0] >> 28)) + "\n";
    state_.hung = has(Fault::hangs_after_zero) && job.operands[1] == AnyBits{};
    if (has(Fault::stops_on_zero) && job.operands[1] == AnyBits{}) throw DutStopped("unit.v:7: b is zero");
  }

  void rise() {
    state_.odd_cycle = !state_.odd_cycle;
    state_.cycles_refused = pin_.out_ready == 0 ? state_.cycles_refused + 1 : 0;
    if (pin_.rst != 0 || pin_.flush != 0) {
      const bool leaves_one = has(pin_.rst != 0 ? Fault::reset_leaves_a_job : Fault::flush_leaves_a_job);
      state_.jobs.resize(std::min<std::size_t>(state_.jobs.size(), leaves_one ? 1 : 0));
      state_.illegal = false;
      return;
    }
    if (has(Fault::moves_only_when_ready) && pin_.out_ready == 0) return accept();
    deliver();
    for (Job& job : state_.jobs) {
      if (job.cycles_left == design_.units[job.op].latency - 1) {
        if (has(Fault::late_mode)) job.rounding = static_cast<Rounding>(pin_.rm);
        if (has(Fault::late_opcode)) job.op = pin_.op;
        if (has(Fault::late_operand)) job.operands[1] = job_on_pins().operands[1];
      }
      job.cycles_left = std::max(job.cycles_left - 1, 0);
    }
    accept();
  }

  MockDesign design_;
  std::vector<ieee754::Operation> operations_;
  Pins pin_{};
  State state_;
  const std::vector<Port> ports_{{"clk", true, 1, &pin_.clk},
                                 {"rst", true, 1, &pin_.rst},
                                 {"stop", true, 1, &pin_.stop},
                                 {"flush", true, 1, &pin_.flush},
                                 {"a_valid", true, 1, &pin_.a_valid},
                                 {"a_ready", false, 1, &pin_.a_ready},
                                 {"b_valid", true, 1, &pin_.b_valid},
                                 {"b_ready", false, 1, &pin_.b_ready},
                                 {"busy", false, 1, &pin_.busy},
                                 {"op", true, 2, &pin_.op},
                                 {"rm", true, 3, &pin_.rm},
                                 {"tag_i", true, 2, &pin_.tag_i},
                                 {"bus", true, 3 * spacing, &pin_.bus},
                                 {"out_valid", false, 1, &pin_.out_valid},
                                 {"out_ready", true, 1, &pin_.out_ready},
                                 {"tag_o", false, 2, &pin_.tag_o},
                                 {"z", false, 128, &pin_.z},
                                 {"flags", false, 5, &pin_.flags},
                                 {"reversed_flags", false, 5, &pin_.reversed_flags}};
};

}  // namespace fpusim::testbench::verify

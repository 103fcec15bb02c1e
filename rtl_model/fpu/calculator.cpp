#include "rtl_model/fpu/calculator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "isa/zfinx.hpp"
#include "pipeline/timing/rules.hpp"
#include "rtl_model/fpu/rtl_fpu.hpp"

namespace fpusim::rtl {

// No hazard and no penalty lasts this long.
constexpr std::size_t longest_wait = 1000;

// Feeds one FPU its share of the questions, a cycle at a time.
class Calculator::Driver {
 public:
  Driver(const isa::Architecture& architecture, Verilated model) : architecture_(architecture), fpu_(std::move(model)) {
    fpu_.reset_n.set(1);
    fpu_.result_ready.set(1);
  }

  void start(std::span<const Question> questions, pipeline::Outcome* outcomes) {
    questions_ = questions;
    next_outcome_ = outcomes;
    begin_question();
  }

  bool is_busy() const { return !questions_.empty() || awaited_ > 0; }

  // Loads an operand that its register does not hold yet, or else offers the instruction.
  void set_inputs() {
    const pipeline::LoadData load = questions_.empty() ? pipeline::LoadData{} : next_load();
    offers_ = !questions_.empty() && !load.valid;
    fpu_.load.write(0, load);
    fpu_.issue.write(0, offers_ ? request() : pipeline::IssueRequest{});
  }

  void finish_cycle() {
    fpu_.settle();
    if (offers_) take_reply(fpu_.reply.read(0));
    auto& due = due_[cycle_++ % pipeline::horizon];
    for (int port = 0; port < static_cast<int>(due.size()); ++port) {
      const pipeline::WriteBack result = fpu_.result.read(port);
      if (!result.valid) throw RtlStopped("the RTL gives no result in the cycle for which it promised one");
      *due[port] = {result.value, result.flags};
    }
    awaited_ -= due.size();
    due.clear();
    fpu_.clock_edge();
  }

 private:
  void begin_question() {
    if (!questions_.empty()) instruction_ = isa::decode(questions_.front().word, architecture_);
    deadline_ = cycle_ + longest_wait;
  }

  pipeline::LoadData next_load() {
    const std::array sources{instruction_.rs1, instruction_.rs2, instruction_.rs3};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const auto number = static_cast<std::uint8_t>(sources[i] - isa::first_fp_register);
      const isa::Value value = questions_.front().operands[i];
      if (isa::is_fp(sources[i]) && std::exchange(registers_[number], value) != value) {
        return {true, number, static_cast<std::uint8_t>(pipeline::widest_format(architecture_)), value};
      }
    }
    return {};
  }

  pipeline::IssueRequest request() const {
    const auto& [word, operands] = questions_.front();
    const isa::Value integer = isa::low_ones(architecture_.xlen);
    return {true, false, word, static_cast<std::uint64_t>(operands[0] & integer),
            static_cast<std::uint64_t>(operands[1] & integer)};
  }

  void take_reply(const pipeline::IssueReply& reply) {
    const std::uint32_t word = questions_.front().word;
    if (cycle_ > deadline_) throw RtlStopped(fmt::format("the RTL never takes {:08x}", word));
    if (!reply.ready) return;
    if (reply.latency == 0) throw std::invalid_argument(fmt::format("the RTL computes nothing for {:08x}", word));
    if (isa::is_fp(instruction_.rd)) registers_[instruction_.rd - isa::first_fp_register].reset();
    due_[(cycle_ + reply.latency) % pipeline::horizon].push_back(next_outcome_++);
    ++awaited_;
    questions_ = questions_.subspan(1);
    begin_question();
  }

  isa::Architecture architecture_;
  RtlFpu fpu_;
  std::array<std::optional<isa::Value>, 32> registers_;  // what each is known to hold

  std::span<const Question> questions_;  // those that have not issued
  isa::Instruction instruction_;         // of the first of them
  pipeline::Outcome* next_outcome_ = nullptr;
  bool offers_ = false;
  std::size_t cycle_ = 0;
  std::size_t deadline_ = 0;
  std::array<std::vector<pipeline::Outcome*>, pipeline::horizon> due_;  // for each coming cycle, by port
  std::size_t awaited_ = 0;
};

Calculator::Calculator(const pipeline::Design& design, const RtlChoice& choice) {
  for (Verilated& model : FpuBuild{design, choice}.power_on_together(1)) {
    drivers_.push_back(std::make_unique<Driver>(isa::with_fp_registers(design.architecture), std::move(model)));
  }
}

Calculator::~Calculator() = default;

std::vector<pipeline::Outcome> Calculator::run(std::span<const Question> questions) {
  std::vector<pipeline::Outcome> outcomes(questions.size());
  for (std::size_t i = 0; i < drivers_.size(); ++i) {
    const std::size_t first = questions.size() * i / drivers_.size();
    const std::size_t last = questions.size() * (i + 1) / drivers_.size();
    drivers_[i]->start(questions.subspan(first, last - first), outcomes.data() + first);
  }
  while (std::ranges::any_of(drivers_, &Driver::is_busy)) {
    for (const auto& driver : drivers_) driver->set_inputs();
    for (const auto& driver : drivers_) driver->finish_cycle();
  }
  return outcomes;
}

}  // namespace fpusim::rtl

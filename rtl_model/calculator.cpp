#include "rtl_model/calculator.hpp"

#include <fmt/core.h>

#include <utility>

#include "pipeline/timing/rules.hpp"
#include "rtl_model/rtl_fpu.hpp"

namespace fpusim::rtl {

// No hazard and no penalty lasts this long.
constexpr std::size_t longest_wait = 1000;

// The outcomes so far, and the questions whose results are due in each coming cycle, by port.
struct Calculator::Pending {
  std::vector<pipeline::Outcome> outcomes;
  std::array<std::vector<std::size_t>, pipeline::horizon> due{};
  std::size_t cycle = 0;
  std::size_t count = 0;
};

Calculator::Calculator(const pipeline::Design& design, const std::function<void(std::string_view)>& notify,
                       const std::filesystem::path& edited)
    : design_(design), fpu_(std::make_unique<RtlFpu>(design, edited, notify)) {
  fpu_->settle();
  fpu_->clock_edge();
  fpu_->reset_n.set(1);
  fpu_->result_ready.set(1);
}

Calculator::~Calculator() = default;

void Calculator::end_cycle(Pending& pending) {
  auto& due = pending.due[pending.cycle++ % pipeline::horizon];
  for (int port = 0; port < static_cast<int>(due.size()); ++port) {
    const pipeline::WriteBack result = fpu_->result.read(port);
    pending.outcomes[due[port]] = {result.value, result.flags};
  }
  pending.count -= due.size();
  due.clear();
  fpu_->clock_edge();
  fpu_->issue.write(0, {});
  fpu_->load.write(0, {});
}

std::vector<pipeline::Outcome> Calculator::run(std::span<const Question> questions) {
  Pending pending{std::vector<pipeline::Outcome>(questions.size())};
  const auto format = static_cast<std::uint8_t>(pipeline::widest_format(design_.architecture));
  for (std::size_t index = 0; index < questions.size(); ++index) {
    const auto& [word, operands] = questions[index];
    const isa::Instruction instruction = isa::decode(word, design_.architecture);
    const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const auto number = static_cast<std::uint8_t>(sources[i] - isa::first_fp_register);
      if (!isa::is_fp(sources[i]) || std::exchange(registers_[number], operands[i]) == operands[i]) continue;
      fpu_->load.write(0, {true, number, format, operands[i]});
      fpu_->settle();
      end_cycle(pending);
    }
    if (isa::is_fp(instruction.rd)) registers_[instruction.rd - isa::first_fp_register].reset();

    const isa::Value integer = isa::low_ones(design_.architecture.xlen);
    const std::size_t deadline = pending.cycle + longest_wait;
    for (pipeline::IssueReply reply; !reply.ready; end_cycle(pending)) {
      if (pending.cycle > deadline) throw RtlStopped(fmt::format("the RTL never takes {:08x}", word));
      fpu_->issue.write(0, {true, false, word, static_cast<std::uint64_t>(operands[0] & integer),
                            static_cast<std::uint64_t>(operands[1] & integer)});
      fpu_->settle();
      reply = fpu_->reply.read(0);
      if (!reply.ready) continue;
      if (reply.latency == 0) throw std::invalid_argument(fmt::format("the RTL computes nothing for {:08x}", word));
      pending.due[(pending.cycle + reply.latency) % pipeline::horizon].push_back(index);
      ++pending.count;
    }
  }
  while (pending.count > 0) {
    fpu_->settle();
    end_cycle(pending);
  }
  return std::move(pending.outcomes);
}

}  // namespace fpusim::rtl

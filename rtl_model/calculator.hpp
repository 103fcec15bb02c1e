// Single instructions through the RTL's pins, back to back: the RTL's counterpart of pipeline::evaluate.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "pipeline/evaluate.hpp"

namespace fpusim::rtl {

class RtlFpu;

class Calculator {
 public:
  // An instruction that pipeline::evaluate would take, and the whole registers rs1, rs2 and rs3. The registers that
  // its word names must be three different ones, other than x0, and rd a fourth.
  struct Question {
    std::uint32_t word;
    std::array<isa::Value, 3> operands;
  };

  explicit Calculator(const pipeline::Design& design, const std::function<void(std::string_view)>& notify = {},
                      const std::filesystem::path& edited = {});
  ~Calculator();

  // An outcome for each, in order. Throws std::invalid_argument for an instruction that the RTL refuses.
  std::vector<pipeline::Outcome> run(std::span<const Question> questions);

 private:
  struct Pending;
  void end_cycle(Pending& pending);

  pipeline::Design design_;
  std::unique_ptr<RtlFpu> fpu_;
  std::array<std::optional<isa::Value>, 32> registers_;  // what each is known to hold
};

}  // namespace fpusim::rtl

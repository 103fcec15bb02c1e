// Single instructions through the RTL's pins, back to back: the RTL's counterpart of pipeline::evaluate.
#pragma once

#include <memory>
#include <span>

#include "pipeline/stages/evaluate.hpp"
#include "rtl_model/fpu/fpu_build.hpp"

namespace fpusim::rtl {

class Calculator {
 public:
  // An instruction that pipeline::evaluate would take, and the whole registers rs1, rs2 and rs3. The registers that
  // its word names must be three different ones, other than x0, and rd a fourth.
  struct Question {
    std::uint32_t word;
    std::array<isa::Value, 3> operands;
  };

  explicit Calculator(const pipeline::Design& design, const RtlChoice& choice = {});
  ~Calculator();

  // An outcome for each, in order. Throws std::invalid_argument for an instruction that the RTL refuses.
  std::vector<pipeline::Outcome> run(std::span<const Question> questions);

 private:
  class Driver;

  std::vector<std::unique_ptr<Driver>> drivers_;  // of FPUs that are clocked together, and share the questions
};

}  // namespace fpusim::rtl

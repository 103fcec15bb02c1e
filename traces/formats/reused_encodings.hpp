// Recognises in a log the extensions of isa/unsupported.hpp, whose words alone decode as instructions of F, D or C.
#pragma once

#include <cstdint>

#include "isa/unsupported.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {

// By a line of `spike -l`, or by a symbol with which the assembler marked the ISA.
isa::Unsupported unsupported_in_text(const LogLine& line);

// By what instructions do, where a log has values.
class ReusedEncodings {
 public:
  // For each commit line.
  isa::Unsupported observe(const isa::Instruction& instruction, const Effects& effects) {
    has_fp_registers_ |= isa::is_fp(effects.rd);
    shows_stores_ |= effects.data_width != 0;
    if (effects.rd == instruction.rd || effects.rd == 0 || !isa::goes_to_fpu(instruction.kind)) return std::nullopt;
    return by_integer_write(instruction.word, effects);
  }

  // For a commit line that stored nothing, and after which the pc jumped.
  isa::Unsupported observe_jump(std::uint32_t word) const;

 private:
  isa::Unsupported by_integer_write(std::uint32_t word, const Effects& effects) const;

  bool has_fp_registers_ = false;
  bool shows_stores_ = false;
};

}  // namespace fpusim::traces

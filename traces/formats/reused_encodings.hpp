// Recognises in a log the extensions of isa/isa_string.hpp, whose words alone decode as instructions of F, D or C.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "isa/isa_string.hpp"
#include "isa/zcmp.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {

// The name of such an extension, as the specification writes it, or "F".
using Reuse = std::optional<std::string_view>;

// What a line of `spike -l` shows, or a symbol with which the assembler marked the ISA.
struct NamedIsa {
  bool has_zcmp = false;
  std::string conflict{};  // with the architecture, if it would misread the log
};
NamedIsa isa_in_text(const LogLine& line, const isa::Architecture& architecture);

// By what instructions do, where a log has values.
class ReusedEncodings {
 public:
  explicit ReusedEncodings(const isa::Architecture& architecture) : architecture_(architecture) {}

  // For each commit line, with its word as the architecture decodes it.
  Reuse observe(const isa::Instruction& instruction, const Effects& effects) {
    has_fp_registers_ |= isa::is_fp(effects.rd);
    shows_stores_ |= effects.data_width != 0;
    if (has_fp_registers_ && architecture_.zfinx) return "F";
    if (!isa::goes_to_fpu(instruction.kind)) return std::nullopt;
    if (effects.rd != instruction.rd && effects.rd != 0) return by_integer_write(instruction.word, effects);
    has_zcd_ |= isa::is_displaced_by_zcmp(instruction.word);
    return std::nullopt;
  }

  // For a commit line that stored nothing, and after which the pc jumped.
  Reuse observe_jump(std::uint32_t word) const;

 private:
  Reuse by_integer_write(std::uint32_t word, const Effects& effects) const;

  isa::Architecture architecture_;
  bool has_fp_registers_ = false;
  bool has_zcd_ = false;  // the compressed loads and stores of D
  bool shows_stores_ = false;
};

}  // namespace fpusim::traces

// The operands and the result of an FPU instruction, as the numbers they stand for.
#pragma once

#include <string>
#include <vector>

#include "isa/record.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

// What a register holds, read in a format. A value that is not boxed is neither: it is the fault, not its echo.
bool is_nan(isa::Value value, isa::FpFormat format, int flen);
bool is_subnormal(isa::Value value, isa::FpFormat format, int flen);

// A line for each operand, the result and the flags: "rs1  0x3ff8000000000000  1.5".
std::string values_text(const isa::Record& record, const isa::Architecture& architecture);
Json values_json(const isa::Record& record, const isa::Architecture& architecture);

}  // namespace fpusim::analysis

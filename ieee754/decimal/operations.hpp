// The decimal side of the operation table.
#pragma once

#include "ieee754/decimal/number.hpp"
#include "ieee754/operation.hpp"

namespace fpusim::ieee754::decimal {

// The functions that only decimal formats have.
std::span<const FunctionInfo> functions();

// Runs any Operation that has a decimal operand or result.
Result<AnyBits> evaluate(const Operation& operation, const Operands& operands, const Environment& env, bool exact);

// Zero for an operand that is not decimal, or that the operation lacks.
std::array<Number, 3> read_numbers(const Operation& operation, const Operands& operands);

}  // namespace fpusim::ieee754::decimal

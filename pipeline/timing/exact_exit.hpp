// When a divide or a square root stops, with div.exact_exit. The stages find that out as they go; this works it out
// from the operands, for the engines that must know at issue.
//
// The recurrence's remainder is zero, or one correction away from zero, exactly when the digits so far hold the whole
// result. So only the result's length matters: its digits after the point, for a quotient in (1/4, 1) or a root in
// [1/2, 1).
#pragma once

#include <bit>
#include <optional>

#include "isa/instruction.hpp"

namespace fpusim::pipeline {

// Both give nothing if the digits never end. No significand may be zero, and none need be normalized.
std::optional<int> quotient_digits(isa::Value dividend, isa::Value divisor);
// Whether there are such digits, for significands that fit a word.
inline bool has_exact_quotient(std::uint64_t dividend, std::uint64_t divisor) {
  return dividend % (divisor >> std::countr_zero(divisor)) == 0;
}
// Of the root of significand × 2^exponent.
std::optional<int> root_digits(isa::Value significand, int exponent);
// A quick test that about 15 significands in 16 fail: their roots never end, whatever the exponent.
bool may_have_exact_root(isa::Value significand);

// The cycles of the recurrence that a result of so many digits saves.
int skipped_cycles(int digits, int precision, int bits_per_cycle);

}  // namespace fpusim::pipeline

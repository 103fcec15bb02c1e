// Intel's decimal library, in our terms.
#pragma once

#include <cstdlib>

#define DECIMAL_CALL_BY_REFERENCE 0
#define DECIMAL_GLOBAL_ROUNDING 0
#define DECIMAL_GLOBAL_EXCEPTION_FLAGS 0
#include <bid_conf.h>
#include <bid_functions.h>

#include "ieee754/environment.hpp"

namespace fpusim::ieee754::decimal::intel {

// In the order of Intel's numbers for them.
inline constexpr Rounding roundings[] = {Rounding::nearest_even, Rounding::down, Rounding::up, Rounding::toward_zero,
                                         Rounding::nearest_away};

constexpr Flags flags_of(_IDEC_flags flags) {
  const auto if_set = [&](unsigned theirs, Flags ours) { return (flags & theirs) != 0 ? ours : flag::none; };
  return if_set(BID_INEXACT_EXCEPTION, flag::inexact) | if_set(BID_UNDERFLOW_EXCEPTION, flag::underflow) |
         if_set(BID_OVERFLOW_EXCEPTION, flag::overflow) | if_set(BID_ZERO_DIVIDE_EXCEPTION, flag::divide_by_zero) |
         if_set(BID_INVALID_EXCEPTION, flag::invalid);
}

}  // namespace fpusim::ieee754::decimal::intel

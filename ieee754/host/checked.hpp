// The path of scalar.hpp for a caller whose MXCSR is unknown. Reading that is half of its time on AMD's cores.
#pragma once

#include "ieee754/host/cpu.hpp"

namespace fpusim::ieee754::host {

// Embedded rounding is quicker, and what it declines this path would too, but for a multiply-add with ties away.
inline bool prefers_checked(const Environment& env) {
  return may_use_avx2(env) && (!may_use_avx512(env) || env.rounding == Rounding::nearest_away);
}

// Hands to the integer path what it cannot do.
template <Arithmetic Op, class F>
Result<BitsOf<F>> compute_checked(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, const Environment& env);

}  // namespace fpusim::ieee754::host

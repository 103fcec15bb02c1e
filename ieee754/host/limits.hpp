// Where the host's FPU can be trusted. Everything else goes to the integer path.
#pragma once

#include "ieee754/core/round.hpp"
#include "ieee754/host/cpu.hpp"

namespace fpusim::ieee754::host {

// The error of a product, and the remainder of a quotient or a root, lie up to this far below it and must be normal.
template <class F>
inline constexpr int room_for_error = 2 * F::format.precision;

// Subnormal operands are open to DAZ. They, and tiny products and quotients, also cost a slow microcode assist.
template <Arithmetic Op, class F>
[[gnu::always_inline]] inline bool suits_host(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, int room_below_product) {
  using Word = BitsOf<F>;
  const auto field = [](Word x) { return core::exponent_field(F{}, x); };
  const auto not_subnormal = [](Word x) { return Word(2 * x - 1) >= 2 * core::power_magnitude(F{}, 1) - 1; };
  constexpr int bias = F::format.bias();
  if constexpr (Op == Arithmetic::divide) {
    return field(a) > room_for_error<F> && field(b) != 0 && field(b) - field(a) < bias - 1;
  } else if constexpr (Op == Arithmetic::square_root) {
    return field(a) > room_for_error<F>;
  } else {
    if (Op == Arithmetic::multiply_add && !not_subnormal(c)) return false;
    if (Op == Arithmetic::multiply || (Op == Arithmetic::multiply_add && room_below_product != 0)) {
      return field(a) != 0 && field(b) != 0 && field(a) + field(b) > bias + room_below_product;
    }
    return not_subnormal(a) && not_subnormal(b);
  }
}

// Away from the first and last binades there was no overflow, underflow, flush or special operand.
template <class F>
[[gnu::always_inline]] inline bool is_safe_result(BitsOf<F> result) {
  const int field = core::exponent_field(F{}, result);
  return field > 1 && field < F::format.top_exponent_field() - 1;
}

// For the modes that need to know only whether something was cut off.
template <class Word>
[[gnu::always_inline]] inline Word round_directed(Word truncated, bool inexact, Rounding rounding) {
  return truncated + core::rounds_away(rounding, top_bit(truncated), is_odd(truncated), inexact);
}

}  // namespace fpusim::ieee754::host

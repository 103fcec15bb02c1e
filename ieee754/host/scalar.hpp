// The scalar fast path for a CPU with FMA but no embedded rounding. MXCSR must have its default modes, and its flags
// may be set. Compile it as error_free.hpp says.
#pragma once
#ifdef __x86_64__

#include <cmath>

#include "ieee754/host/error_free.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host {

// Assembly, so that it inlines into code that is compiled for any x86-64. Volatile, as in embedded.hpp.
template <class F>
struct OneLane {
  using Reals = Real<F>;
  using Words = BitsOf<F>;

  [[gnu::always_inline]] static Reals fused(Reals a, Reals b, Reals c) {
    if constexpr (std::is_same_v<Reals, float>) {
      asm volatile("vfmadd231ss %2, %1, %0" : "+x"(c) : "x"(a), "x"(b));
    } else {
      asm volatile("vfmadd231sd %2, %1, %0" : "+x"(c) : "x"(a), "x"(b));
    }
    return c;
  }
  [[gnu::always_inline]] static Reals root(Reals a) { return std::sqrt(a); }
};

// Returns false if the integer path must do the work.
template <Arithmetic Op, class F, class Word = BitsOf<F>>
[[gnu::always_inline]] inline bool try_error_free(Word a, Word b, Word c, Rounding rounding, Result<Word>& result) {
  using Steps = ErrorFree<OneLane<F>>;
  if (!suits_host<Op, F>(a, b, c, room_for_error<F>)) [[unlikely]] {
    return false;
  }
  // Or the compiler could start the arithmetic before the caller has looked at MXCSR, and a trap be taken.
  auto x = std::bit_cast<Real<F>>(a);
  auto y = std::bit_cast<Real<F>>(b);
  asm volatile("" : "+x"(x), "+x"(y));
  const auto parts = Steps::template split<Op>(x, y, std::bit_cast<Real<F>>(c));
  const auto nearest = std::bit_cast<Word>(parts.nearest);
  // The product inside a multiply-add may overflow although the sum does not.
  if (!is_safe_result<F>(nearest) || (Op == Arithmetic::multiply_add && std::isnan(parts.error))) [[unlikely]] {
    return false;
  }
  const auto error = std::bit_cast<Word>(parts.error);
  const bool inexact = Word(2 * error) != 0;
  const bool overshot = inexact & top_bit<Word>(nearest ^ error);
  if (rounding == Rounding::nearest_even) [[likely]] {
    result = {nearest, inexact};
  } else if (rounding == Rounding::nearest_away) {
    result = {nearest + (inexact & !overshot & Steps::template is_tie<Op>(parts)), inexact};
  } else {
    result = {round_directed<Word>(nearest - overshot, inexact, rounding), inexact};
  }
  return true;
}

}  // namespace fpusim::ieee754::host
#endif

// The scalar fast path on AVX-512, whose instructions carry their own rounding mode and raise no exception.
// Of the caller's MXCSR only FTZ and DAZ still act, and this path declines all that they could touch.
// It is assembly so that it inlines into code that is compiled for any x86-64.
#pragma once

#include "ieee754/core/round.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host {

// Volatile, or the compiler could move an instruction ahead of the test that the CPU has it.
#define FPUSIM_EMBEDDED(mode, type)                                                            \
  if constexpr (Op == Arithmetic::add) {                                                       \
    asm volatile("vadd" type " %{" mode "-sae%}, %2, %1, %0" : "=x"(z) : "x"(x), "x"(y));      \
  } else if constexpr (Op == Arithmetic::subtract) {                                           \
    asm volatile("vsub" type " %{" mode "-sae%}, %2, %1, %0" : "=x"(z) : "x"(x), "x"(y));      \
  } else if constexpr (Op == Arithmetic::multiply) {                                           \
    asm volatile("vmul" type " %{" mode "-sae%}, %2, %1, %0" : "=x"(z) : "x"(x), "x"(y));      \
  } else if constexpr (Op == Arithmetic::divide) {                                             \
    asm volatile("vdiv" type " %{" mode "-sae%}, %2, %1, %0" : "=x"(z) : "x"(x), "x"(y));      \
  } else if constexpr (Op == Arithmetic::square_root) {                                        \
    asm volatile("vsqrt" type " %{" mode "-sae%}, %1, %1, %0" : "=x"(z) : "x"(x));             \
  } else {                                                                                     \
    asm volatile("vfmadd231" type " %{" mode "-sae%}, %2, %1, %0" : "+x"(z) : "x"(x), "x"(y)); \
  }
#define FPUSIM_EMBEDDED_MODES(type)            \
  if constexpr (Mode == Rounding::down) {      \
    FPUSIM_EMBEDDED("rd", type)                \
  } else if constexpr (Mode == Rounding::up) { \
    FPUSIM_EMBEDDED("ru", type)                \
  } else {                                     \
    FPUSIM_EMBEDDED("rn", type)                \
  }

template <Arithmetic Op, Rounding Mode, class F>
[[gnu::always_inline]] inline BitsOf<F> instruction(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c) {
  [[maybe_unused]] const auto x = std::bit_cast<Real<F>>(a);
  [[maybe_unused]] const auto y = std::bit_cast<Real<F>>(b);
  auto z = std::bit_cast<Real<F>>(c);
#ifdef __x86_64__
  if constexpr (std::is_same_v<F, Binary32>) {
    FPUSIM_EMBEDDED_MODES("ss")
  } else {
    FPUSIM_EMBEDDED_MODES("sd")
  }
#endif
  return std::bit_cast<BitsOf<F>>(z);
}

#undef FPUSIM_EMBEDDED_MODES
#undef FPUSIM_EMBEDDED

// Whether a sum or a product lies half a unit beyond `nearest`, its rounding to nearest even.
template <Arithmetic Op, class F, class Word = BitsOf<F>>
[[gnu::always_inline]] inline bool is_tie_beyond(Word a, Word b, Word nearest) {
  constexpr Word sign = bit<Word>(bits_in<Word> - 1);
  constexpr Rounding mode = Rounding::nearest_even;
  Word error = 0;
  if constexpr (Op == Arithmetic::multiply) {
    error = instruction<Arithmetic::multiply_add, mode, F>(a, b, nearest ^ sign);
  } else {
    if (Op == Arithmetic::subtract) b ^= sign;
    const Word larger = choose(Word(2 * a) > Word(2 * b), a, b);
    const Word taken = instruction<Arithmetic::subtract, mode, F>(nearest, larger, 0);
    error = instruction<Arithmetic::subtract, mode, F>(a ^ b ^ larger, taken, 0);
  }
  return error == (nearest & ~(core::power_magnitude(F{}, 1) - 1)) - core::power_magnitude(F{}, F::format.precision);
}

// Returns false if the integer path must do the work.
template <Arithmetic Op, class F>
[[gnu::always_inline]] inline bool try_embedded(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, Rounding rounding,
                                                Result<BitsOf<F>>& result) {
  using Word = BitsOf<F>;
  if (!suits_host<Op, F>(a, b, c, 0)) [[unlikely]] {
    return false;
  }
  Word value = 0;
  bool inexact = false;
  if constexpr (Op == Arithmetic::divide || Op == Arithmetic::square_root) {
    // These are slow, so one is done and multiplied back. Neither can land on a tie.
    value = instruction<Op, Rounding::nearest_even, F>(a, b, c);
    const Word excess = instruction<Arithmetic::multiply_add, Rounding::nearest_even, F>(
        value, Op == Arithmetic::divide ? b : value, a ^ bit<Word>(bits_in<Word> - 1));
    inexact = excess != 0;
    if (rounding != Rounding::nearest_even && rounding != Rounding::nearest_away) [[unlikely]] {
      if (Word(2 * value) == 0) return false;
      value = round_directed<Word>(value - (inexact & !top_bit<Word>(excess ^ a)), inexact, rounding);
    }
  } else {
    const Word down = instruction<Op, Rounding::down, F>(a, b, c);
    const Word up = instruction<Op, Rounding::up, F>(a, b, c);
    inexact = down != up;
    if (rounding == Rounding::nearest_even) [[likely]] {
      value = instruction<Op, Rounding::nearest_even, F>(a, b, c);
    } else if (rounding == Rounding::nearest_away) {
      if constexpr (Op == Arithmetic::multiply_add) {
        return false;
      } else {
        value = instruction<Op, Rounding::nearest_even, F>(a, b, c);
        if (core::exponent_field(F{}, value) <= room_for_error<F> + 2) return false;
        value += is_tie_beyond<Op, F>(a, b, value);
      }
    } else {
      value = round_directed(std::min(down, up), inexact, rounding);
    }
  }
  result = {value, inexact};
  return is_safe_result<F>(value);
}

}  // namespace fpusim::ieee754::host

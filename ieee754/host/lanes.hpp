// The fast path for whole vectors. MXCSR must have its default modes.
//
// This is compiled once for each instruction set, so it must call no inline function that other files could also emit:
// the linker might keep the wrong copy.
#pragma once

#include <cstring>

#include "ieee754/host/error_free.hpp"
#include "ieee754/host/kernels.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host {

// `Isa` has what ErrorFree needs, and the functions lanes_above and store_nonzero.
template <Arithmetic Op, class F, class Isa>
class Lanes {
  using Reals = typename Isa::Reals;
  using Words = typename Isa::Words;
  using Masks = decltype(Words{} == 0);
  using Word = BitsOf<F>;
  using Split = typename ErrorFree<Isa>::Split;

  static constexpr int count = sizeof(Reals) / sizeof(Word);
  static constexpr int operands = operand_count(Op);
  static constexpr Word bias = F::format.bias();
  static constexpr Word top = F::format.top_exponent_field();
  static constexpr Word room = room_for_error<F>;
  static constexpr Word binade = core::power_magnitude(F{}, 1);

  static Masks bits(Reals x) { return __builtin_bit_cast(Masks, x); }
  static Words words(auto x) { return __builtin_bit_cast(Words, x); }
  static Words magnitude(Words x) { return x & (~Word{0} >> 1); }

  // The limits of limits.hpp, in magnitudes. A sum or difference of two may be one binade off that of their exponents.
  static Masks suits_host(Words a, Words b, Words c) {
    const auto not_subnormal = [](Words x) { return x - 1 >= binade - 1; };
    if constexpr (Op == Arithmetic::square_root) return a >= (room + 1) * binade;
    if constexpr (Op == Arithmetic::add || Op == Arithmetic::subtract) return not_subnormal(a) & not_subnormal(b);
    if constexpr (Op == Arithmetic::divide) {
      return (a >= (room + 1) * binade) & (b >= binade) & (b < a + (bias - 2) * binade);
    }
    const Masks product =
        (a >= binade) & (b >= binade) & (a + b - (bias + room + 2) * binade < (top - room - 6) * binade);
    return Op == Arithmetic::multiply ? product : product & not_subnormal(c);
  }

  // A mask is -1, so adding one steps toward zero and subtracting one steps away. The steps are unsigned, since they
  // wrap in some of the lanes that are then redone.
  [[gnu::always_inline]] static Words redirect(const Split& x, Rounding rounding) {
    const Masks inexact = x.error != 0;
    const Masks nearest = bits(x.nearest);
    const Masks overshot = inexact & ((nearest ^ bits(x.error)) < 0);
    const Words truncated = words(nearest) + words(overshot);
    switch (rounding) {
      case Rounding::toward_zero: return truncated;
      case Rounding::down: return truncated - words(inexact & (nearest < 0));
      case Rounding::up: return truncated - words(inexact & (nearest >= 0));
      case Rounding::odd: return truncated | words(inexact & 1);
      default: return words(nearest) - words(inexact & ~overshot & ErrorFree<Isa>::template is_tie<Op>(x));
    }
  }

  static Words load(const Word* from) {
    Words x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }

  template <bool NearestEven>
  static void run_in_mode(const Arrays<Word>& arrays, std::size_t size, const Environment& env, Scalar<Word> scalar) {
    const auto [a, b, c, out, flags] = arrays;
    const Rounding rounding = env.rounding;
    for (std::size_t at = 0; at < size; at += count) {
      const Words x = load(a + at);
      const Words y = operands > 1 ? load(b + at) : x;
      const Words z = operands > 2 ? load(c + at) : x;
      // Lanes that do not suit compute with zeros: that spares a microcode assist, and their results are not safe.
      const Masks suits = suits_host(magnitude(x), magnitude(y), magnitude(z));
      const auto real = [&](Words operand) { return __builtin_bit_cast(Reals, suits ? operand : 0); };
      const Split parts = ErrorFree<Isa>::template split<Op>(real(x), real(y), real(z));
      const Words result = NearestEven ? words(parts.nearest) : redirect(parts, rounding);
      std::memcpy(out + at, &result, sizeof result);
      static_assert(flag::inexact == 1);
      if (flags != nullptr) Isa::store_nonzero(flags + at, parts.error);
      const Words past_safe = magnitude(words(parts.nearest)) - 2 * binade;
      if (const unsigned unsafe = Isa::lanes_above(past_safe, (top - 3) * binade - 1); unsafe != 0) [[unlikely]] {
        redo(unsafe, x, y, z, out + at, flags == nullptr ? nullptr : flags + at, env, scalar);
      }
    }
  }

  // The operands come as vectors, since `out` may have replaced one of their arrays.
  [[gnu::noinline]] static void redo(unsigned lanes, Words a, Words b, Words c, Word* out, Flags* flags,
                                     const Environment& env, Scalar<Word> scalar) {
    for (; lanes != 0; lanes &= lanes - 1) {
      const int lane = __builtin_ctz(lanes);
      const Result<Word> result = scalar(a[lane], b[lane], c[lane], env);
      out[lane] = result.value;
      if (flags != nullptr) flags[lane] = result.flags;
    }
  }

 public:
  // Does the whole vectors, and returns how many elements those were.
  static std::size_t run(const Arrays<Word>& arrays, std::size_t size, const Environment& env, Scalar<Word> scalar) {
    size -= size % count;
    (env.rounding == Rounding::nearest_even ? run_in_mode<true> : run_in_mode<false>)(arrays, size, env, scalar);
    return size;
  }
};

// In the order of Arithmetic.
template <class F, class Isa>
inline constexpr Kernels<BitsOf<F>> kernels_for{
    Lanes<Arithmetic::add, F, Isa>::run,         Lanes<Arithmetic::subtract, F, Isa>::run,
    Lanes<Arithmetic::multiply, F, Isa>::run,    Lanes<Arithmetic::divide, F, Isa>::run,
    Lanes<Arithmetic::square_root, F, Isa>::run, Lanes<Arithmetic::multiply_add, F, Isa>::run};

}  // namespace fpusim::ieee754::host

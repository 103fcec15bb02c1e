// The fast path for whole vectors. The host rounds to nearest; an error-free transformation then finds what was lost,
// which gives the inexact flag and the result in every other mode. MXCSR must have its default modes.
//
// This is compiled once for each instruction set, so it must call no inline function that other files could also emit:
// the linker might keep the wrong copy.
#pragma once

#include <cstring>

#include "ieee754/host/kernels.hpp"

namespace fpusim::ieee754::host {

// `Isa` has vector types Reals and Integers, and the functions fused, root and lane_bits.
template <Arithmetic Op, class F, class Isa>
class Lanes {
  using Reals = typename Isa::Reals;
  using Integers = typename Isa::Integers;
  using Word = BitsOf<F>;
  using Signed = std::make_signed_t<Word>;

  static constexpr int count = sizeof(Reals) / sizeof(Word);
  static constexpr int operands = operand_count(Op);
  static constexpr int bias = F::format.bias();
  static constexpr int top = F::format.top_exponent_field();
  static constexpr int fraction_width = F::format.fraction_width();
  static constexpr Signed one = Signed{bias} << fraction_width;
  // The error of a product lies up to twice the precision below it, and must be normal.
  static constexpr int room_for_error = 2 * F::format.precision;

  static Integers bits(Reals x) { return __builtin_bit_cast(Integers, x); }
  static Reals real(Integers x) { return __builtin_bit_cast(Reals, x); }
  static Integers field(Integers x) { return (x >> fraction_width) & top; }

  static Integers suits_host(Integers a, Integers b, Integers c) {
    const auto not_subnormal = [](Integers x) -> Integers { return (field(x) != 0) | ((x << 1) == 0); };
    const Integers product = (field(a) != 0) & (field(b) != 0) & (field(a) + field(b) > bias + room_for_error);
    if constexpr (Op == Arithmetic::multiply) return product;
    if constexpr (Op == Arithmetic::multiply_add) return product & not_subnormal(c);
    if constexpr (Op == Arithmetic::square_root) return field(a) > room_for_error;
    if constexpr (Op == Arithmetic::divide) {
      return (field(a) > room_for_error) & (field(b) != 0) & (field(b) - field(a) < bias - 1);
    }
    return not_subnormal(a) & not_subnormal(b);
  }

  // nearest + error + residue is the exact result. Of a quotient or a root, only the error's sign has meaning.
  struct Split {
    Reals nearest;
    Reals error;
    Reals residue{};
  };

  static Split two_sum(Reals a, Reals b) {
    const Reals sum = a + b;
    const Reals from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }

  static Split two_product(Reals a, Reals b) { return {a * b, Isa::fused(a, b, -(a * b))}; }

  [[gnu::always_inline]] static Split split(Reals a, Reals b, Reals c) {
    if constexpr (Op == Arithmetic::add) return two_sum(a, b);
    if constexpr (Op == Arithmetic::subtract) return two_sum(a, -b);
    if constexpr (Op == Arithmetic::multiply) return two_product(a, b);
    if constexpr (Op == Arithmetic::divide) {
      const Reals left = Isa::fused(-(a / b), b, a);
      return {a / b, b < 0 ? -left : left};
    }
    if constexpr (Op == Arithmetic::square_root) {
      const Reals root = Isa::root(a);
      return {root, Isa::fused(-root, root, a)};
    }
    // Boldo and Muller's exact error of a fused multiply-add.
    const Reals nearest = Isa::fused(a, b, c);
    const Split product = two_product(a, b);
    const Split low = two_sum(c, product.error);
    const Split high = two_sum(product.nearest, low.nearest);
    const Split error = two_sum((high.nearest - nearest) + high.error, low.error);
    return {nearest, error.nearest, error.error};
  }

  // A mask is -1, so adding one steps toward zero and subtracting one steps away.
  [[gnu::always_inline]] static Integers redirect(const Split& x, Integers inexact, Rounding rounding) {
    const Integers nearest = bits(x.nearest);
    const Integers overshot = inexact & ((nearest ^ bits(x.error)) < 0);
    const Integers truncated = nearest + overshot;
    switch (rounding) {
      case Rounding::toward_zero: return truncated;
      case Rounding::down: return truncated - (inexact & (nearest < 0));
      case Rounding::up: return truncated - (inexact & (nearest >= 0));
      case Rounding::odd: return truncated | (inexact & 1);
      default:
        if constexpr (Op == Arithmetic::divide || Op == Arithmetic::square_root) return nearest;  // never a tie
        const Reals step = x.error + x.error;
        return nearest - (inexact & ~overshot & ((x.nearest + step) - x.nearest == step) & (x.residue == 0));
    }
  }

  static Integers load(const Word* from) {
    Integers x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }

  template <bool NearestEven>
  static void run_in_mode(const Arrays<Word>& arrays, std::size_t size, const Environment& env, Scalar<Word> scalar) {
    const auto [a, b, c, out, flags] = arrays;
    const Rounding rounding = env.rounding;
    for (std::size_t at = 0; at < size; at += count) {
      const Integers x = load(a + at);
      const Integers y = operands > 1 ? load(b + at) : x;
      const Integers z = operands > 2 ? load(c + at) : x;
      // Lanes that do not suit compute with ones, to spare a microcode assist.
      const Integers suits = suits_host(x, y, z);
      const Split parts = split(real(suits ? x : one), real(suits ? y : one), real(suits ? z : one));
      const Integers inexact = parts.error != 0;
      const Integers result_field = field(bits(parts.nearest));
      Integers done = suits & (result_field > 1) & (result_field < top - 1);
      if constexpr (Op != Arithmetic::multiply && Op != Arithmetic::divide && Op != Arithmetic::square_root) {
        done &= field(bits(parts.error)) != top;  // a step on the way may overflow
      }
      const Integers result = NearestEven ? bits(parts.nearest) : redirect(parts, inexact, rounding);
      std::memcpy(out + at, &result, sizeof result);
      if (flags != nullptr) store_inexact(flags + at, Isa::lane_bits(inexact));
      for (unsigned left = Isa::lane_bits(~done); left != 0; left &= left - 1) [[unlikely]] {
          const int lane = __builtin_ctz(left);
          const Result<Word> redone = scalar(x[lane], y[lane], z[lane], env);
          out[at + lane] = redone.value;
          if (flags != nullptr) flags[at + lane] = redone.flags;
        }
    }
  }

  static void store_inexact(Flags* flags, unsigned lanes) {
    static_assert(flag::inexact == 1);
    for (int lane = 0; lane < count; lane += 4) {
      // The product copies the four bits to every seventh place, which puts one at the bottom of each byte.
      const std::uint32_t bytes = ((lanes >> lane & 15) * 0x00204081) & 0x01010101;
      std::memcpy(flags + lane, &bytes, sizeof bytes);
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

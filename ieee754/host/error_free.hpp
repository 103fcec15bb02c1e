// Error-free transformations: the host rounds to nearest, and a few more operations find exactly what was lost.
// That gives the inexact flag and the result in every other mode. No step may overflow or underflow.
// Each operation must be rounded as it is written: compile with fpusim_exact_fp's options.
#pragma once

#include "ieee754/environment.hpp"

namespace fpusim::ieee754::host {

// `Isa` has the scalar or vector types Reals and Words, and the functions fused and root.
template <class Isa>
struct ErrorFree {
  using Reals = typename Isa::Reals;

  // nearest + error + residue is the exact result. Of a quotient or a root, only the error's sign has meaning.
  struct Split {
    Reals nearest;
    Reals error;
    Reals residue{};
  };

  [[gnu::always_inline]] static Split two_sum(Reals a, Reals b) {
    const Reals sum = a + b;
    const Reals from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }

  [[gnu::always_inline]] static Split two_product(Reals a, Reals b) { return {a * b, Isa::fused(a, b, -(a * b))}; }

  [[gnu::always_inline]] static Reals times_sign(Reals x, Reals sign) {
    using Words = typename Isa::Words;
    const auto sign_bit = __builtin_bit_cast(Words, sign) & __builtin_bit_cast(Words, -Reals{});
    return __builtin_bit_cast(Reals, __builtin_bit_cast(Words, x) ^ sign_bit);
  }

  template <Arithmetic Op>
  [[gnu::always_inline]] static Split split(Reals a, Reals b, Reals c) {
    if constexpr (Op == Arithmetic::add) return two_sum(a, b);
    if constexpr (Op == Arithmetic::subtract) return two_sum(a, -b);
    if constexpr (Op == Arithmetic::multiply) return two_product(a, b);
    if constexpr (Op == Arithmetic::divide) return {a / b, times_sign(Isa::fused(-(a / b), b, a), b)};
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

  // Of an inexact result: twice the error leads exactly to a neighbour. A quotient or a root is never a tie.
  template <Arithmetic Op>
  [[gnu::always_inline]] static auto is_tie(const Split& x) {
    const Reals step = x.error + x.error;
    const auto tie = ((x.nearest + step) - x.nearest == step) & (x.residue == 0);
    return Op == Arithmetic::divide || Op == Arithmetic::square_root ? decltype(tie){} : tie;
  }
};

}  // namespace fpusim::ieee754::host

// The short way for vectors of binary32 or binary64 whose operands and results are all far from the ends of the range:
// the host's FPU works on the operands as they are.
#pragma once

#include "ieee754/host/error_free.hpp"
#include "ieee754/host/lanes/vector.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host::lanes {

template <Arithmetic Op, class Isa>
class Tame {
  using Words = typename Isa::Words;
  using Word = typename Isa::Word;
  using Split = typename ErrorFree<Isa>::Split;

  static constexpr int operands = operand_count(Op);
  static constexpr Word bias = Isa::bias;
  static constexpr Word top = Isa::top_field;
  static constexpr Word room = room_for_error<typename Isa::Native>;
  static constexpr Word binade = Isa::binade;

  static Words magnitude(auto x) { return Isa::words(x) & ~Isa::sign; }

  // The limits of limits.hpp, in magnitudes, and narrowed so that no step has a subnormal error. A sum or difference of
  // two magnitudes may be one binade off that of their exponents.
  [[gnu::always_inline]] static auto is_unsuitable(Words a, Words b, Words c) {
    const auto below = [](Words x, Word field) { return Isa::ints(x) < Isa::ints(Isa::all(field * binade)); };
    const auto nonzero_below = [](Words x, Word field) { return x - 1 < field * binade - 1; };
    if constexpr (Op == Arithmetic::square_root) {
      return below(a, room + 1);
    } else if constexpr (Op == Arithmetic::add || Op == Arithmetic::subtract) {
      return nonzero_below(a, 1) | nonzero_below(b, 1) | (below(a, room + 3) & below(b, room + 3));
    } else if constexpr (Op == Arithmetic::divide) {
      return below(a, room + 1) | below(b, 1) | ~below(b - a, bias - 2);
    } else {
      const auto product =
          below(a, 1) | below(b, 1) | (a + b - (bias + room + 2) * binade >= (top - room - 6) * binade);
      return Op == Arithmetic::multiply ? product : product | nonzero_below(c, room / 2 + 1);
    }
  }

  // A mask is -1, so adding one steps toward zero and subtracting one steps away.
  [[gnu::always_inline]] static Words redirect(const Split& x, Rounding rounding) {
    const auto inexact = x.error != 0;
    const auto nearest = Isa::ints(x.nearest);
    const auto overshot = inexact & ((nearest ^ Isa::ints(x.error)) < 0);
    const Words truncated = Isa::words(nearest) + Isa::words(overshot);
    switch (rounding) {
      case Rounding::toward_zero: return truncated;
      case Rounding::down: return truncated - Isa::words(inexact & (nearest < 0));
      case Rounding::up: return truncated - Isa::words(inexact & (nearest >= 0));
      case Rounding::odd: return truncated | Isa::words(inexact & 1);
      default: return Isa::words(nearest) - Isa::words(inexact & ~overshot & ErrorFree<Isa>::template is_tie<Op>(x));
    }
  }

 public:
  // Goes on from element `at`, and returns where it met the end of the batch or a vector that is not tame.
  [[gnu::noinline]] static std::size_t run(const Batch& arrays, std::size_t at, Rounding rounding) {
    const Batch batch = arrays;
    for (; at < batch.size; at += Isa::count) {
      const Words a = load_at<Isa, Word>(batch.operands[0], at);
      const Words b = operands > 1 ? load_at<Isa, Word>(batch.operands[1], at) : a;
      const Words c = operands > 2 ? load_at<Isa, Word>(batch.operands[2], at) : a;
      if (Isa::any(is_unsuitable(magnitude(a), magnitude(b), magnitude(c)))) break;
      const Split parts = ErrorFree<Isa>::template split<Op>(Isa::reals(a), Isa::reals(b), Isa::reals(c));
      // As is_safe_result.
      if (Isa::any(magnitude(parts.nearest) - 2 * binade >= (top - 3) * binade)) break;
      Words result = Isa::words(parts.nearest);
      if (rounding != Rounding::nearest_even) [[unlikely]] {
        result = redirect(parts, rounding);
      }
      store_at<Word, Isa>(batch, at, {result, parts.error != 0 ? Isa::all(flag::inexact) : 0});
    }
    return at;
  }
};

}  // namespace fpusim::ieee754::host::lanes

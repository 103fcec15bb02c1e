#ifdef __x86_64__
#include "ieee754/host/checked.hpp"

#include <cmath>

#include "ieee754/core/arithmetic.hpp"
#include "ieee754/host/error_free.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host {
namespace {

template <class F>
struct OneLane {
  using Reals = Real<F>;
  using Words = BitsOf<F>;
  static Reals fused(Reals a, Reals b, Reals c) { return std::fma(a, b, c); }
  static Reals root(Reals a) { return std::sqrt(a); }
};

template <Arithmetic Op, class F, class Word = BitsOf<F>>
[[gnu::target("fma"), gnu::flatten]] Result<Word> with_fma(Word a, Word b, Word c, const Environment& env) {
  using Steps = ErrorFree<OneLane<F>>;
  if (has_default_modes(__builtin_ia32_stmxcsr()) && suits_host<Op, F>(a, b, c, room_for_error<F>)) [[likely]] {
    // Or the compiler could start the arithmetic before the check, and a caller's trap be taken.
    auto x = std::bit_cast<Real<F>>(a);
    auto y = std::bit_cast<Real<F>>(b);
    asm volatile("" : "+x"(x), "+x"(y));
    const auto parts = Steps::template split<Op>(x, y, std::bit_cast<Real<F>>(c));
    const auto nearest = std::bit_cast<Word>(parts.nearest);
    // The product inside a multiply-add may overflow although the sum does not.
    if (is_safe_result<F>(nearest) && !(Op == Arithmetic::multiply_add && std::isnan(parts.error))) [[likely]] {
      const auto error = std::bit_cast<Word>(parts.error);
      const bool inexact = Word(2 * error) != 0;
      if (env.rounding == Rounding::nearest_even) return {nearest, inexact};
      const bool overshot = inexact & top_bit<Word>(nearest ^ error);
      if (env.rounding == Rounding::nearest_away) {
        return {nearest + (inexact & !overshot & Steps::template is_tie<Op>(parts)), inexact};
      }
      return {round_directed<Word>(nearest - overshot, inexact, env.rounding), inexact};
    }
  }
  return core::compute_in_integers<Op, F>(a, b, c, env);
}

}  // namespace

template <Arithmetic Op, class F>
Result<BitsOf<F>> compute_checked(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c, const Environment& env) {
  return with_fma<Op, F>(a, b, c, env);
}

#define INSTANTIATE(op)                                                                                        \
  template Result<std::uint32_t> compute_checked<Arithmetic::op, Binary32>(std::uint32_t, std::uint32_t,       \
                                                                           std::uint32_t, const Environment&); \
  template Result<std::uint64_t> compute_checked<Arithmetic::op, Binary64>(std::uint64_t, std::uint64_t,       \
                                                                           std::uint64_t, const Environment&);
INSTANTIATE(add)
INSTANTIATE(subtract)
INSTANTIATE(multiply)
INSTANTIATE(divide)
INSTANTIATE(square_root)
INSTANTIATE(multiply_add)

}  // namespace fpusim::ieee754::host
#endif

// The vector form of core/profile.hpp's rules for NaNs.
#pragma once

#include "ieee754/host/lanes/number.hpp"

namespace fpusim::ieee754::host::lanes {

template <class Isa>
class Nans {
  using Reals = typename Isa::Reals;
  using Words = typename Isa::Words;

 public:
  // Where the host's result is a NaN, these put in the profile's NaN and raise invalid if it is due.
  [[gnu::always_inline]] static void settle(Unrounded<Isa>& result, Reals a, Reals b, const Rules& rules) {
    const Words invalid = signals(a) | signals(b) | ~(is_nan(a) | is_nan(b));
    replace(result, rules.keeps_payloads ? payload(preferred(a, b, rules), rules) : default_nan(rules), invalid);
  }

  [[gnu::always_inline]] static void settle(Unrounded<Isa>& result, Reals a, const Rules& rules) {
    settle(result, a, a, rules);
  }

  // For a * b + c.
  [[gnu::always_inline]] static void settle(Unrounded<Isa>& result, Reals a, Reals b, Reals c, const Rules& rules) {
    // Zero times infinity is invalid even beside a quiet NaN, except on x86.
    const Words addend_excuses = is_nan(c) & (~is_nan(a * b) | Isa::all_ones_if(rules.profile == Profile::x86));
    const Words own_fault = ~(is_nan(a) | is_nan(b) | addend_excuses);
    Words nan = default_nan(rules);
    if (rules.keeps_payloads) {
      const Reals factor = preferred(a, b, rules);
      const Reals chosen = rules.profile == Profile::arm ? preferred(c, factor, rules) : preferred(factor, c, rules);
      nan = (own_fault & ~signals(c) & Isa::quiet) != 0 ? nan : payload(chosen, rules);
    }
    replace(result, nan, signals(a) | signals(b) | signals(c) | own_fault);
  }

 private:
  // NOLINTNEXTLINE(misc-redundant-expression)
  [[gnu::always_inline]] static Words is_nan(Reals x) { return Isa::words(x != x); }

  // The answer is in the place of the quiet bit; the other bits mean nothing.
  [[gnu::always_inline]] static Words signals(Reals x) { return is_nan(x) & ~Isa::words(x); }

  [[gnu::always_inline]] static Words default_nan(const Rules& rules) {
    return Isa::all((rules.negative_default_nan ? Isa::sign : 0) | Isa::infinity | Isa::quiet);
  }

  [[gnu::always_inline]] static Reals preferred(Reals a, Reals b, const Rules& rules) {
    const Words outranked = signals(b) & ~signals(a) & Isa::all_ones_if(rules.profile == Profile::arm);
    return (is_nan(a) & ~outranked & Isa::quiet) != 0 ? a : b;
  }

  [[gnu::always_inline]] static Words payload(Reals x, const Rules& rules) {
    return is_nan(x) != 0 ? Isa::words(x) | Isa::quiet : default_nan(rules);
  }

  // `invalid` is read as signals() is.
  [[gnu::always_inline]] static void replace(Unrounded<Isa>& result, Words nan, Words invalid) {
    const Reals value = Isa::reals(result.truncated);
    result.flags |= (is_nan(value) & invalid) / (Isa::quiet / flag::invalid) & flag::invalid;
    result.truncated = value != value ? nan : result.truncated;  // NOLINT(misc-redundant-expression)
  }
};

}  // namespace fpusim::ieee754::host::lanes

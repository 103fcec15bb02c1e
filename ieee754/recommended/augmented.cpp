#include "ieee754/recommended/accumulator.hpp"
#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754::recommended {
namespace {

// The least nudge toward zero settles a tie, and moves nothing else across one. A power of two needs none: it is a tie
// only beside zero, which is even. `env` rounds to nearest even.
Result<AnyBits> round_ties_toward_zero(const Format& format, Number x, const Environment& env) {
  if (x.is_finite() && !is_odd(x.significand) && x.significand != one.significand) x.significand = x.significand - 1;
  return pack(format, x, env);
}

Result<Augmented> augment(Arithmetic operation, const Format& format, const AnyBits& a, const AnyBits& b,
                          Environment env) {
  env.rounding = Rounding::nearest_even;
  env.flush_to_zero = false;
  const Number x = unpack(format, a, env);
  const Number y = unpack(format, b, env);
  if (x.is_nan() || x.is_infinite() || y.is_nan() || y.is_infinite()) {
    const auto [bits, flags] = compute(operation, format, {x, y}, env);
    return {{bits, bits}, flags};
  }
  Accumulator exact;
  exact.add_product(x, operation == Arithmetic::multiply ? y : one);
  if (operation != Arithmetic::multiply) exact.add(operation == Arithmetic::subtract ? negated(y) : y);
  const auto [head, head_flags] = round_ties_toward_zero(format, exact.total(env.rounding), env);
  if ((head_flags & flag::overflow) != 0) return {{head, head}, head_flags};

  const Number kept = unpack(format, head, Environment{});
  exact.add(negated(kept));
  Number rest = exact.total(env.rounding);
  if (rest.is_zero()) rest.negative = kept.negative;
  // Only a tail with bits below the smallest subnormal can be inexact.
  const bool lost = pack(format, rest, env).flags != flag::none;
  return {{head, round_ties_toward_zero(format, rest, env).value},
          static_cast<Flags>(lost ? flag::underflow | flag::inexact : flag::none)};
}

}  // namespace

Result<Augmented> augmented_add(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env) {
  return augment(Arithmetic::add, format, a, b, env);
}

Result<Augmented> augmented_subtract(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env) {
  return augment(Arithmetic::subtract, format, a, b, env);
}

Result<Augmented> augmented_multiply(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env) {
  return augment(Arithmetic::multiply, format, a, b, env);
}

}  // namespace fpusim::ieee754::recommended

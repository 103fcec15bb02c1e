// The definition of the arithmetic operations, in integers. Operands are numbers, so they may come from any format.
#pragma once

#include "ieee754/core/round.hpp"
#include "ieee754/core/unrounded.hpp"

namespace fpusim::ieee754::core {

template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> round_with_precision_control(F f, const NumberOf<F>& x,
                                                                          const Environment& env) {
  if (f.format.encoding == Encoding::x87 && env.x87_precision != X87Precision::extended) [[unlikely]] {
    if (env.x87_precision == X87Precision::binary64) {
      return round(f, x, env, f.format.precision - Binary64::format.precision);
    }
    return round(f, x, env, f.format.precision - Binary32::format.precision);
  }
  return round(f, x, env);
}

// Neither term is a NaN. They may be wider than the format's word.
template <class F, class Word>
[[gnu::always_inline]] constexpr ResultOf<F> add_terms(F f, const Number<Word>& a, const Number<Word>& b,
                                                       const Environment& env) {
  Number<Word> total;
  if (a.is_finite() && b.is_finite()) [[likely]] {
    total = sum(a, b);
  } else if (a.is_infinite() || b.is_infinite()) {
    if (a.kind == b.kind && a.negative != b.negative) return invalid_operation(f, env);
    return infinity(f, a.is_infinite() ? a.negative : b.negative);
  } else {
    total = a.is_zero() ? b : a;
  }
  if (total.is_zero()) [[unlikely]] {
    return zero(f, a.negative == b.negative ? a.negative : env.rounding == Rounding::down);
  }
  return round_with_precision_control(f, resize<WordOf<F>>(total), env);
}

template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> add(F f, const NumberOf<F>& a, NumberOf<F> b, bool subtract,
                                                 const Environment& env) {
  if (a.is_nan() || b.is_nan()) [[unlikely]] {
    return propagate_nan(f, a, b, env);
  }
  b.negative = b.negative != subtract;
  return add_terms(f, a, b, env);
}

template <class Word>
constexpr bool is_zero_times_infinity(const Number<Word>& a, const Number<Word>& b) {
  return (a.is_zero() && b.is_infinite()) || (a.is_infinite() && b.is_zero());
}

template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> multiply(F f, const NumberOf<F>& a, const NumberOf<F>& b,
                                                      const Environment& env) {
  if (a.is_finite() && b.is_finite()) [[likely]] {
    return round_with_precision_control(f, product<WordOf<F>>(a, b), env);
  }
  if (a.is_nan() || b.is_nan()) return propagate_nan(f, a, b, env);
  if (is_zero_times_infinity(a, b)) return invalid_operation(f, env);
  const bool negative = a.negative != b.negative;
  return a.is_zero() || b.is_zero() ? zero(f, negative) : infinity(f, negative);
}

template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> multiply_add(F f, const NumberOf<F>& a, const NumberOf<F>& b,
                                                          const NumberOf<F>& c, const Environment& env) {
  using Exact = Double<WordOf<F>>;
  Number<Exact> term;
  if (a.is_finite() && b.is_finite() && !c.is_nan()) [[likely]] {
    term = product<Exact>(a, b);
  } else {
    const bool invalid_product = is_zero_times_infinity(a, b);
    if (a.is_nan() || b.is_nan() || c.is_nan()) return propagate_nan(f, a, b, c, invalid_product, env);
    if (invalid_product) return invalid_operation(f, env);
    term = {0, 0, a.negative != b.negative, a.is_zero() || b.is_zero() ? Kind::zero : Kind::infinite};
  }
  return add_terms(f, term, resize<Exact>(c), env);
}

template <class F>
[[gnu::always_inline]] inline ResultOf<F> divide(F f, const NumberOf<F>& a, const NumberOf<F>& b,
                                                 const Environment& env) {
  if (a.is_finite() && b.is_finite()) [[likely]] {
    return round_with_precision_control(f, quotient(a, b, f.format.precision), env);
  }
  if (a.is_nan() || b.is_nan()) return propagate_nan(f, a, b, env);
  if (a.kind == b.kind) return invalid_operation(f, env);
  const bool negative = a.negative != b.negative;
  if (a.is_zero() || b.is_infinite()) return zero(f, negative);
  return infinity(f, negative, a.is_infinite() ? flag::none : flag::divide_by_zero);
}

template <class F>
[[gnu::always_inline]] inline ResultOf<F> square_root(F f, const NumberOf<F>& a, const Environment& env) {
  if (a.is_finite() && !a.negative) [[likely]] {
    return round_with_precision_control(f, root(a, f.format.precision), env);
  }
  if (a.is_nan()) return propagate_nan(f, a, env);
  if (a.is_zero()) return zero(f, a.negative);
  return a.negative ? invalid_operation(f, env) : infinity(f, false);
}

template <class F>
inline ResultOf<F> remainder(F f, const NumberOf<F>& a, const NumberOf<F>& b, const Environment& env) {
  if (a.is_nan() || b.is_nan()) return propagate_nan(f, a, b, env);
  if (a.is_infinite() || b.is_zero()) return invalid_operation(f, env);
  return pack(f, a.is_zero() || b.is_infinite() ? a : residue(a, b), env);
}

// `operand(i)` gives a number, and is asked only for those that the operation has.
template <Arithmetic Op, class F, class Operand>
[[gnu::always_inline]] inline ResultOf<F> compute(F f, const Operand& operand, const Environment& env) {
  if constexpr (Op == Arithmetic::multiply) {
    return multiply(f, operand(0), operand(1), env);
  } else if constexpr (Op == Arithmetic::divide) {
    return divide(f, operand(0), operand(1), env);
  } else if constexpr (Op == Arithmetic::square_root) {
    return square_root(f, operand(0), env);
  } else if constexpr (Op == Arithmetic::multiply_add) {
    return multiply_add(f, operand(0), operand(1), operand(2), env);
  } else {
    return add(f, operand(0), operand(1), Op == Arithmetic::subtract, env);
  }
}

// Each operation of each fixed format is compiled twice, with all that it uses inlined. Knowing that the operands are
// ordinary leaves the second copy short and straight.
template <Arithmetic Op, class F>
[[gnu::noinline, gnu::flatten]] ResultOf<F> compute_on_any(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                           const Environment& env) {
  return compute<Op>(
      F{}, [&](int index) { return unpack(F{}, index == 0 ? a : (index == 1 ? b : c), env); }, env);
}

template <Arithmetic Op, class F>
[[gnu::always_inline]] inline bool are_ordinary(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c) {
  return is_ordinary(F{}, a) && (operand_count(Op) < 2 || is_ordinary(F{}, b)) &&
         (operand_count(Op) < 3 || is_ordinary(F{}, c));
}

template <Arithmetic Op, class F>
[[gnu::always_inline]] inline ResultOf<F> compute_on_ordinary(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                              const Environment& env) {
  return compute<Op>(
      F{}, [&](int index) { return unpack_normal(F{}, index == 0 ? a : (index == 1 ? b : c)); }, env);
}

template <Arithmetic Op, class F>
[[gnu::noinline, gnu::flatten]] ResultOf<F> compute_in_integers(BitsOf<F> a, BitsOf<F> b, BitsOf<F> c,
                                                                const Environment& env) {
  if (!are_ordinary<Op, F>(a, b, c)) [[unlikely]] {
    return compute_on_any<Op, F>(a, b, c, env);
  }
  return compute_on_ordinary<Op, F>(a, b, c, env);
}

}  // namespace fpusim::ieee754::core

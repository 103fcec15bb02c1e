// All that the standard leaves to an instruction set.
#pragma once

#include <limits>

#include "ieee754/core/number.hpp"

namespace fpusim::ieee754::core {

constexpr bool tiny_before_rounding(const Environment& env) {
  return env.tininess == Tininess::of_profile ? env.profile == Profile::arm : env.tininess == Tininess::before_rounding;
}

constexpr Flags flush_flags(const Environment& env) {
  return env.profile == Profile::arm ? flag::underflow : flag::underflow | flag::inexact;
}

constexpr Flags invalid_if(bool condition) {
  return condition ? flag::invalid : flag::none;
}

// `fraction` is aligned as in a Number; what does not fit is dropped.
template <class F>
constexpr BitsOf<F> quiet_nan(F f, bool negative, const WordOf<F>& fraction) {
  using Word = WordOf<F>;
  const int width = f.format.fraction_width();
  const Word payload = f.format.has_infinity() ? fraction >> (bits_in<Word> - width) | bit<Word>(width - 1) : Word(0);
  return encode(f, negative, largest_magnitude(f) + 1 + payload);
}

template <class F>
constexpr BitsOf<F> default_nan(F f, const Environment& env) {
  return quiet_nan(f, env.profile == Profile::x86, 0);
}

template <class F>
constexpr ResultOf<F> invalid_operation(F f, const Environment& env) {
  return {default_nan(f, env), flag::invalid};
}

// Of two operands, the one whose payload goes on if either is a NaN.
template <class Word>
constexpr Number<Word> preferred_nan(const Format& format, const Number<Word>& a, const Number<Word>& b,
                                     const Environment& env) {
  if (!a.is_nan() || b.kind == Kind::unsupported) return b;
  if (!b.is_nan() || a.kind == Kind::unsupported) return a;
  if (env.profile == Profile::arm) return b.signals() && !a.signals() ? b : a;
  if (format.encoding != Encoding::x87) return a;
  // The x87 takes the larger significand, and of equal ones the positive.
  return b.significand > a.significand || (b.significand == a.significand && a.negative) ? b : a;
}

constexpr bool keeps_payloads(const Environment& env) {
  return env.profile != Profile::riscv && !env.default_nan;
}

template <class F>
constexpr ResultOf<F> propagate_nan(F f, const NumberOf<F>& a, const Environment& env) {
  const bool keep = keeps_payloads(env) && a.kind != Kind::unsupported;
  return {keep ? quiet_nan(f, a.negative, a.significand) : default_nan(f, env), invalid_if(a.signals())};
}

template <class F>
constexpr ResultOf<F> propagate_nan(F f, const NumberOf<F>& a, const NumberOf<F>& b, const Environment& env) {
  const Flags flags = invalid_if(a.signals() || b.signals());
  if (!keeps_payloads(env)) return {default_nan(f, env), flags};
  return {propagate_nan(f, preferred_nan(f.format, a, b, env), env).value, flags};
}

// For a * b + c. `invalid_product` is zero times infinity, which leaves c as the NaN.
template <class F>
constexpr ResultOf<F> propagate_nan(F f, const NumberOf<F>& a, const NumberOf<F>& b, const NumberOf<F>& c,
                                    bool invalid_product, const Environment& env) {
  if (invalid_product && env.profile != Profile::x86 && !c.signals()) return invalid_operation(f, env);
  const Flags flags = invalid_if(a.signals() || b.signals() || c.signals());
  if (!keeps_payloads(env)) return {default_nan(f, env), flags};
  const NumberOf<F> factor = preferred_nan(f.format, a, b, env);
  return {(env.profile == Profile::arm ? propagate_nan(f, c, factor, env) : propagate_nan(f, factor, c, env)).value,
          flags};
}

// The result of converting a NaN, an infinity or a number out of range.
template <class Integer>
constexpr Result<Integer> invalid_integer(bool nan, bool negative, const Environment& env) {
  using Limits = std::numeric_limits<Integer>;
  if (env.profile == Profile::x86) return {Limits::is_signed ? Limits::min() : Limits::max(), flag::invalid};
  if (nan) return {env.profile == Profile::arm ? Integer{0} : Limits::max(), flag::invalid};
  return {static_cast<Integer>(Limits::max() ^ mask_if<Integer>(negative)), flag::invalid};
}

}  // namespace fpusim::ieee754::core

// Comparisons, minimum and maximum, and classification.
#pragma once

#include "ieee754/core/profile.hpp"

namespace fpusim::ieee754 {

// Two values stand in exactly one relation. A predicate is the set of those that make it true.
using Relations = std::uint8_t;
namespace relation {
inline constexpr Relations less = 1;
inline constexpr Relations equal = 2;
inline constexpr Relations greater = 4;
inline constexpr Relations unordered = 8;
}  // namespace relation

struct Predicate {
  Relations true_for = 0;
  bool signaling = false;  // a quiet NaN is invalid too
};

namespace predicate {
inline constexpr Predicate equal{relation::equal, false};
inline constexpr Predicate less{relation::less, true};
inline constexpr Predicate less_equal{relation::less | relation::equal, true};
inline constexpr Predicate equal_signaling{relation::equal, true};
inline constexpr Predicate less_quiet{relation::less, false};
inline constexpr Predicate less_equal_quiet{relation::less | relation::equal, false};
}  // namespace predicate

// Which of the minimum and maximum operations.
struct Selection {
  enum class Nans : std::uint8_t {
    propagate,     // minimum, maximum
    ignore,        // minimumNumber, maximumNumber
    ignore_quiet,  // minNum and maxNum of 2008
  };
  bool greater = false;
  Nans nans = Nans::propagate;
  bool by_magnitude = false;
};

namespace selection {
inline constexpr Selection minimum{false, Selection::Nans::propagate};
inline constexpr Selection maximum{true, Selection::Nans::propagate};
inline constexpr Selection minimum_number{false, Selection::Nans::ignore};
inline constexpr Selection maximum_number{true, Selection::Nans::ignore};
}  // namespace selection

// A value is the number of the bit that RISC-V's fclass sets.
enum class Class : std::uint8_t {
  negative_infinity,
  negative_normal,
  negative_subnormal,
  negative_zero,
  positive_zero,
  positive_subnormal,
  positive_normal,
  positive_infinity,
  signaling_nan,
  quiet_nan,
};

// An x87 encoding that is not supported counts as a signalling NaN.
template <class F>
constexpr Class classify(F f, BitsOf<F> a) {
  const core::NumberOf<F> x = core::unpack(f, a, Environment{});
  if (x.is_nan()) return x.signals() ? Class::signaling_nan : Class::quiet_nan;
  int from_zero = x.is_zero() ? 0 : 3;
  if (x.is_finite()) from_zero = x.exponent < f.format.min_exponent() ? 1 : 2;
  return static_cast<Class>(x.negative ? static_cast<int>(Class::negative_zero) - from_zero
                                       : static_cast<int>(Class::positive_zero) + from_zero);
}

template <class F>
constexpr bool is_nan(F f, BitsOf<F> a) {
  return core::is_nan_magnitude(f, core::magnitude_of(f, a)) || core::is_unsupported(f, a);
}

template <class F>
constexpr bool is_signaling(F f, BitsOf<F> a) {
  return core::unpack(f, a, Environment{}).signals();
}

template <class F>
constexpr bool is_canonical(F f, BitsOf<F> a) {
  return f.format.encoding != Encoding::x87 || core::stored_leading_bit(f, a) == (core::exponent_field(f, a) != 0);
}

namespace core {

// Unsigned integers in the order of the values, with -0 below +0.
template <class Word>
constexpr Word rank(bool negative, const Word& magnitude) {
  return (magnitude ^ mask_if<Word>(negative)) ^ bit<Word>(bits_in<Word> - 1);
}

constexpr Result<bool> compare_unordered(Predicate predicate, bool signaling_operand) {
  return {(predicate.true_for & relation::unordered) != 0, invalid_if(predicate.signaling || signaling_operand)};
}

}  // namespace core

template <class F>
[[gnu::always_inline]] constexpr Result<bool> compare(F f, BitsOf<F> a, BitsOf<F> b, Predicate predicate,
                                                      const Environment& env) {
  using Word = WordOf<F>;
  const auto holds = [&](Relations relations) { return (predicate.true_for & relations) != 0; };
  const auto judge = [&](const Word& x, const Word& y) {
    const bool if_equal = holds(relation::equal);
    const bool if_less = holds(relation::less);
    const bool if_unequal = if_less == holds(relation::greater) ? if_less : (if_less ? x < y : y < x);
    const bool equal = x == y;
    return Result<bool>{static_cast<bool>((if_equal & equal) | (if_unequal & !equal))};
  };
  if (core::is_ordinary(f, a) && core::is_ordinary(f, b)) [[likely]] {
    const Word encoding = ~Word(0) >> (bits_in<Word> - f.format.width());
    const Word x = Word(a) & encoding;
    const Word y = Word(b) & encoding;
    if (holds(relation::less) == holds(relation::greater)) return judge(x, y);
    // Complementing both reverses their order, as a minus sign should.
    const Word flip = mask_if<Word>(core::sign_of(f, static_cast<BitsOf<F>>(a | b)));
    return judge(x ^ flip, y ^ flip);
  }
  if (is_nan(f, a) || is_nan(f, b)) return core::compare_unordered(predicate, is_signaling(f, a) || is_signaling(f, b));
  // Two's complement makes the zeros equal.
  const auto key = [&](const BitsOf<F>& x) -> Word {
    return negate_if(core::sign_of(f, x), core::magnitude_of(f, x, env)) ^ bit<Word>(bits_in<Word> - 1);
  };
  return judge(key(a), key(b));
}

// -0 is less than +0 in all of them.
template <class F>
constexpr Result<BitsOf<F>> select(F f, BitsOf<F> a, BitsOf<F> b, Selection selection, const Environment& env) {
  const WordOf<F> x = core::magnitude_of(f, a, env);
  const WordOf<F> y = core::magnitude_of(f, b, env);
  bool first = false;
  Flags flags = flag::none;
  if (is_nan(f, a) || is_nan(f, b)) [[unlikely]] {
    const auto nan = core::propagate_nan(f, core::unpack(f, a, env), core::unpack(f, b, env), env);
    const bool ignore = selection.nans == Selection::Nans::ignore ||
                        (selection.nans == Selection::Nans::ignore_quiet && nan.flags == flag::none);
    if (!ignore || is_nan(f, a) == is_nan(f, b)) return nan;
    first = is_nan(f, b);
    flags = nan.flags;
  } else if (selection.by_magnitude && x != y) {
    first = (x > y) == selection.greater;
  } else {
    first = (core::rank(core::sign_of(f, a), x) > core::rank(core::sign_of(f, b), y)) == selection.greater;
  }
  return {core::encode(f, core::sign_of(f, first ? a : b), first ? x : y), flags};
}

// Whether a is at or before b. For totalOrderMag, pass absolute values.
template <class F>
constexpr bool total_order(F f, BitsOf<F> a, BitsOf<F> b) {
  return core::rank(core::sign_of(f, a), core::magnitude_of(f, a)) <=
         core::rank(core::sign_of(f, b), core::magnitude_of(f, b));
}

}  // namespace fpusim::ieee754

#pragma once

#include <mpfr.h>

#include <cstdlib>
#include <stdexcept>

#include "ieee754/convert.hpp"
#include "ieee754/recommended/any_format.hpp"
#include "ieee754/recommended/elementary/elementary.hpp"
#include "ieee754/tests/random.hpp"
#include "ieee754/text.hpp"

namespace fpusim::ieee754::recommended {

using test::Random;

inline Operation named(const std::string& name) {
  const std::optional<Operation> operation = elementary::parse(name);
  if (!operation) throw std::invalid_argument(name);
  return *operation;
}

inline AnyBits read(const Format& format, std::string_view text) {
  const auto result = from_text(format, text, {});
  if (!result) throw std::invalid_argument(std::string(text));
  return result->value;
}

// The shortest text, then a letter for each flag: invalid, zero divide, overflow, underflow and x for inexact.
inline std::string with_flags(std::string text, Flags flags) {
  if (flags != flag::none) text += ' ';
  for (int position = 4; position >= 0; --position) {
    if (is_odd(flags >> position)) text += "xuozi"[position];
  }
  return text;
}

inline std::string show(const Format& format, const Result<AnyBits>& result) {
  return with_flags(to_shortest(format, result.value), result.flags);
}

// Finite, with an exponent that is near zero, near an end or anywhere, and often with few significant bits.
inline AnyBits draw(const Format& format, Random& random) {
  const int near = random.between(-4, 4);
  const int far = random.between(format.min_exponent() - format.precision, format.max_exponent());
  const int cleared = bits_in<AnyBits> - (random.one_in(3) ? random.between(1, 4) : format.precision);
  AnyBits significand = one.significand;
  for (int position = 0; position < bits_in<AnyBits>; position += 128) {
    significand = significand | AnyBits(random.bits(128)) << position;
  }
  const int exponent = random.pick({near, near, far, format.min_exponent() + near, format.max_exponent() + near});
  return pack(format, {significand >> cleared << cleared, exponent, random.one_in(2)},
              {.rounding = Rounding::toward_zero})
      .value;
}

class Mpfr {
 public:
  explicit Mpfr(int precision) { mpfr_init2(value_, precision); }
  // By way of text, which the library's own bridge to MPFR does not use.
  Mpfr(const Format& format, const AnyBits& bits) : Mpfr(format.precision) {
    mpfr_set_str(value_, to_hexadecimal(format, bits).c_str(), 0, MPFR_RNDN);
  }
  Mpfr(const Mpfr&) = delete;
  ~Mpfr() { mpfr_clear(value_); }

  mpfr_ptr get() { return value_; }

  // Not for a NaN. `ternary` is MPFR's word on how this value was rounded.
  Number number(int ternary) {
    const bool negative = mpfr_signbit(get()) != 0;
    if (ternary == 0 && mpfr_regular_p(get()) == 0) {
      return mpfr_zero_p(get()) != 0 ? zero(negative) : infinity(negative);
    }
    if (ternary != 0 && (ternary < 0) == negative) (negative ? mpfr_nextabove : mpfr_nextbelow)(value_);
    constexpr long reach = 1 << 25;
    if (mpfr_zero_p(get()) != 0) return {~AnyBits(0), -reach, negative};
    mpz_t digits;
    mpz_init(digits);
    mpfr_get_z_2exp(digits, value_);
    mpz_abs(digits, digits);
    mpz_mul_2exp(digits, digits, bits_in<AnyBits>);
    const std::size_t excess = mpz_sizeinbase(digits, 2) - bits_in<AnyBits>;
    const bool sticky = ternary != 0 || mpz_scan1(digits, 0) < excess;
    mpz_tdiv_q_2exp(digits, digits, excess);
    std::array<std::uint64_t, 8> limbs{};
    mpz_export(limbs.data(), nullptr, -1, sizeof limbs[0], 0, 0, digits);
    mpz_clear(digits);
    return {std::bit_cast<AnyBits>(limbs) | AnyBits(sticky),
            static_cast<int>(std::clamp(mpfr_get_exp(get()) - 1, -reach, reach)), negative};
  }

 private:
  mpfr_t value_;
};

}  // namespace fpusim::ieee754::recommended

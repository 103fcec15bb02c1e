// MPFR gives the leading bits of the exact result, with no limit on the exponent, and says whether any follow. The
// library's one rounder does the rest, so subnormals, tininess, overflow and round-to-odd are as in every operation.
#include "ieee754/recommended/elementary/elementary.hpp"

#define MPFR_USE_NO_MACRO
#include <mpfr.h>

#include "ieee754/recommended/any_format.hpp"

namespace fpusim::ieee754::elementary {
namespace {

using recommended::Number;

// MPFR keeps its exponent range and flags for each thread, and the caller may be using them.
class OwnMpfrState {
 public:
  OwnMpfrState() {
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
  }
  OwnMpfrState(const OwnMpfrState&) = delete;
  ~OwnMpfrState() {
    mpfr_set_emin(emin_);
    mpfr_set_emax(emax_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
  }

 private:
  mpfr_exp_t emin_ = mpfr_get_emin();
  mpfr_exp_t emax_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

// MPFR's view of a Number. Both keep the leading one at the top, so its limbs are the last of ours.
class Real {
 public:
  Real(const Number& x, int precision) : limbs_(std::bit_cast<Limbs>(x.significand)) {
    int kind = x.is_finite() ? MPFR_REGULAR_KIND : MPFR_NAN_KIND;
    if (x.is_zero() || x.is_infinite()) kind = x.is_zero() ? MPFR_ZERO_KIND : MPFR_INF_KIND;
    mp_limb_t* const used = limbs_.end() - (precision + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS;
    mpfr_custom_init_set(value_, x.negative ? -kind : kind, x.exponent + 1, precision, used);
  }
  Real(const Real&) = delete;

  operator mpfr_ptr() { return value_; }

  // `truncated` says that the true value is greater in magnitude.
  Number number(bool truncated) const {
    const bool negative = mpfr_signbit(value_) != 0;
    if (mpfr_inf_p(value_) != 0) return recommended::infinity(negative);
    if (mpfr_zero_p(value_) != 0) {
      return truncated ? Number{~AnyBits(0), -beyond_any_range, negative} : recommended::zero(negative);
    }
    const auto exponent = std::clamp<mpfr_exp_t>(mpfr_get_exp(value_) - 1, -beyond_any_range, beyond_any_range);
    return {std::bit_cast<AnyBits>(limbs_) | AnyBits(truncated), static_cast<int>(exponent), negative};
  }

 private:
  using Limbs = std::array<mp_limb_t, bits_in<AnyBits> / GMP_NUMB_BITS>;
  Limbs limbs_;
  mpfr_t value_;
};

// Truncates, and returns zero only if that was exact. A function reads y or n if it has a second operand.
using Kernel = int (*)(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, long n);

Result<AnyBits> evaluate(Kernel kernel, const Operation& operation, const Operands& operands, const Environment& env) {
  const Format& format = operation.result_type().format;
  const bool two_numbers = operation.operand_types().size() == 2 && operation.operand_types()[1].is_floating();
  const Number a = recommended::unpack(format, operands[0], env);
  const Number b = two_numbers ? recommended::unpack(format, operands[1], env) : recommended::one;
  if (a.signals() || b.signals()) return recommended::propagate_nan(format, a, b, env);

  const OwnMpfrState state;
  Real result(recommended::zero(false), format.precision + 2);
  const int truncated =
      kernel(result, Real(a, format.precision), Real(b, format.precision), static_cast<std::int32_t>(operands[1]));
  if (mpfr_nan_p(result) != 0) {
    return a.is_nan() || b.is_nan() ? recommended::propagate_nan(format, a, b, env)
                                    : recommended::invalid_operation(format, env);
  }
  const Number exact = result.number(truncated != 0);
  Result<AnyBits> rounded = recommended::pack(format, exact, env);
  // Truncation never overflows to infinity, so this is a pole.
  if (exact.is_infinite() && !a.is_infinite() && !b.is_infinite()) rounded.flags = flag::divide_by_zero;
  return rounded;
}

template <auto Mpfr>
Result<AnyBits> evaluate_row(const Operation& operation, const Operands& operands, const Environment& env, bool) {
  const Kernel kernel = [](mpfr_ptr result, mpfr_srcptr x, [[maybe_unused]] mpfr_srcptr y, [[maybe_unused]] long n) {
    if constexpr (std::is_invocable_v<decltype(Mpfr), mpfr_ptr, mpfr_srcptr, mpfr_rnd_t>) {
      return Mpfr(result, x, MPFR_RNDZ);
    } else if constexpr (std::is_invocable_v<decltype(Mpfr), mpfr_ptr, mpfr_srcptr, long, mpfr_rnd_t>) {
      return Mpfr(result, x, n, MPFR_RNDZ);
    } else {
      return Mpfr(result, x, y, MPFR_RNDZ);
    }
  };
  return evaluate(kernel, operation, operands, env);
}

// MPFR makes +inf of -0, where the standard keeps the sign.
int reciprocal_root(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
  return mpfr_zero_p(x) != 0 ? mpfr_ui_div(result, 1, x, rounding) : mpfr_rec_sqrt(result, x, rounding);
}

// (1 + x)^n, from the exact sum. Below some size, x leaves the result between 1 and its neighbour for any n of 32 bits,
// so the sum may be rounded away from 1, which spares millions of bits.
int compound(mpfr_ptr result, mpfr_srcptr x, long n, mpfr_rnd_t rounding) {
  if (mpfr_nan_p(x) == 0 && mpfr_cmp_si(x, -1) < 0) {
    mpfr_set_nan(result);
    return 0;
  }
  const mpfr_exp_t negligible = -mpfr_get_prec(result) - 40;
  const mpfr_exp_t exponent = mpfr_regular_p(x) != 0 ? std::max(mpfr_get_exp(x), negligible) : 0;
  mpfr_t base;
  mpfr_init2(base, mpfr_get_prec(x) + 2 + std::abs(exponent));
  mpfr_add_ui(base, x, 1, mpfr_signbit(x) != 0 ? MPFR_RNDZ : MPFR_RNDA);
  const int truncated = mpfr_pow_si(result, base, n, rounding);
  mpfr_clear(base);
  return truncated;
}

// MPFR makes 1 of powr(1, NaN), where the standard has a NaN.
int power_of_nonnegative(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t rounding) {
  return mpfr_nan_p(y) != 0 ? mpfr_set(result, y, rounding) : mpfr_powr(result, x, y, rounding);
}

// A negative base is invalid even beside a quiet NaN.
Result<AnyBits> evaluate_powr(const Operation& operation, const Operands& operands, const Environment& env,
                              bool exact) {
  Result<AnyBits> result = evaluate_row<power_of_nonnegative>(operation, operands, env, exact);
  const Number base = recommended::unpack(operation.result_type().format, operands[0], env);
  result.flags |= core::invalid_if(base.negative && !base.is_zero() && !base.is_nan());
  return result;
}

constexpr FunctionInfo row(std::string_view name, Evaluator evaluator, std::string_view signature = "f:f") {
  return {.name = name, .function = Function::elementary, .signature = signature, .evaluator = evaluator};
}

constexpr auto table = std::to_array<FunctionInfo>({
    row("exp", evaluate_row<mpfr_exp>),
    row("expm1", evaluate_row<mpfr_expm1>),
    row("exp2", evaluate_row<mpfr_exp2>),
    row("exp2m1", evaluate_row<mpfr_exp2m1>),
    row("exp10", evaluate_row<mpfr_exp10>),
    row("exp10m1", evaluate_row<mpfr_exp10m1>),
    row("log", evaluate_row<mpfr_log>),
    row("log2", evaluate_row<mpfr_log2>),
    row("log10", evaluate_row<mpfr_log10>),
    row("logp1", evaluate_row<mpfr_log1p>),
    row("log2p1", evaluate_row<mpfr_log2p1>),
    row("log10p1", evaluate_row<mpfr_log10p1>),
    row("hypot", evaluate_row<mpfr_hypot>, "f:ff"),
    row("rSqrt", evaluate_row<reciprocal_root>),
    row("compound", evaluate_row<compound>, "f:fi"),
    row("rootn", evaluate_row<mpfr_rootn_si>, "f:fi"),
    row("pown", evaluate_row<mpfr_pow_si>, "f:fi"),
    row("pow", evaluate_row<mpfr_pow>, "f:ff"),
    row("powr", evaluate_powr, "f:ff"),
    row("sin", evaluate_row<mpfr_sin>),
    row("cos", evaluate_row<mpfr_cos>),
    row("tan", evaluate_row<mpfr_tan>),
    row("sinPi", evaluate_row<mpfr_sinpi>),
    row("cosPi", evaluate_row<mpfr_cospi>),
    row("tanPi", evaluate_row<mpfr_tanpi>),
    row("asin", evaluate_row<mpfr_asin>),
    row("acos", evaluate_row<mpfr_acos>),
    row("atan", evaluate_row<mpfr_atan>),
    row("atan2", evaluate_row<mpfr_atan2>, "f:ff"),
    row("asinPi", evaluate_row<mpfr_asinpi>),
    row("acosPi", evaluate_row<mpfr_acospi>),
    row("atanPi", evaluate_row<mpfr_atanpi>),
    row("atan2Pi", evaluate_row<mpfr_atan2pi>, "f:ff"),
    row("sinh", evaluate_row<mpfr_sinh>),
    row("cosh", evaluate_row<mpfr_cosh>),
    row("tanh", evaluate_row<mpfr_tanh>),
    row("asinh", evaluate_row<mpfr_asinh>),
    row("acosh", evaluate_row<mpfr_acosh>),
    row("atanh", evaluate_row<mpfr_atanh>),
});

}  // namespace

std::span<const FunctionInfo> functions() {
  return table;
}

}  // namespace fpusim::ieee754::elementary

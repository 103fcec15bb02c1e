// Two other routes to each result: MPFR at a far higher precision, and the C library's long double functions, which
// share nothing with MPFR. With FPUSIM_EXHAUSTIVE set, every 16-bit input is tried in every mode.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "ieee754/recommended/tests/helpers.hpp"

namespace fpusim::ieee754::recommended {
namespace {

using Real = long double;
constexpr Real pi = std::numbers::pi_v<Real>;
constexpr Real ln2 = std::numbers::ln2_v<Real>;
constexpr Real ln10 = std::numbers::ln10_v<Real>;

Real sin_pi(Real x) {
  const Real whole = std::round(x);
  return std::sin(pi * (x - whole)) * (std::fmod(whole, 2) == 0 ? 1 : -1);
}

Real cos_pi(Real x) {
  return sin_pi(std::fmod(x, 2) + 0.5L);
}

Real root(Real x, Real n) {
  return std::copysign(std::pow(std::fabs(x), 1 / n), x);
}

struct Row {
  const char* name;
  int (*mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr);
  Real (*libm)(Real, Real);
};

// clang-format off
#define ROW(name, call, formula) \
  {name, [](mpfr_ptr r, mpfr_srcptr x, [[maybe_unused]] mpfr_srcptr y) { return call; }, \
   [](Real x, [[maybe_unused]] Real y) -> Real { return formula; }}
#define ONE(name, f, formula) ROW(name, mpfr_##f(r, x, MPFR_RNDN), formula)
#define TWO(name, f, formula) ROW(name, mpfr_##f(r, x, y, MPFR_RNDN), formula)
#define COUNTED(name, f, formula) ROW(name, mpfr_##f(r, x, mpfr_get_si(y, MPFR_RNDN), MPFR_RNDN), formula)
const Row rows[] = {
    ONE("exp", exp, expl(x)), ONE("expm1", expm1, expm1l(x)), ONE("exp2", exp2, exp2l(x)),
    ONE("exp2m1", exp2m1, expm1l(x * ln2)), ONE("exp10", exp10, exp10l(x)), ONE("exp10m1", exp10m1, expm1l(x * ln10)),
    ONE("log", log, logl(x)), ONE("log2", log2, log2l(x)), ONE("log10", log10, log10l(x)),
    ONE("logp1", log1p, log1pl(x)), ONE("log2p1", log2p1, log1pl(x) / ln2), ONE("log10p1", log10p1, log1pl(x) / ln10),
    ROW("rSqrt", mpfr_rootn_si(r, x, mpfr_zero_p(x) ? -1 : -2, MPFR_RNDN), 1 / sqrtl(x)),
    ONE("sin", sin, sinl(x)), ONE("cos", cos, cosl(x)), ONE("tan", tan, tanl(x)),
    ONE("sinPi", sinpi, sin_pi(x)), ONE("cosPi", cospi, cos_pi(x)), ONE("tanPi", tanpi, sin_pi(x) / cos_pi(x)),
    ONE("asin", asin, asinl(x)), ONE("acos", acos, acosl(x)), ONE("atan", atan, atanl(x)),
    ONE("asinPi", asinpi, asinl(x) / pi), ONE("acosPi", acospi, acosl(x) / pi), ONE("atanPi", atanpi, atanl(x) / pi),
    ONE("sinh", sinh, sinhl(x)), ONE("cosh", cosh, coshl(x)), ONE("tanh", tanh, tanhl(x)),
    ONE("asinh", asinh, asinhl(x)), ONE("acosh", acosh, acoshl(x)), ONE("atanh", atanh, atanhl(x)),
    TWO("hypot", hypot, hypotl(x, y)), TWO("pow", pow, powl(x, y)), TWO("powr", powr, powl(x, y)),
    TWO("atan2", atan2, atan2l(x, y)), TWO("atan2Pi", atan2pi, atan2l(x, y) / pi),
    COUNTED("pown", pow_si, powl(x, y)), COUNTED("rootn", rootn_si, root(x, y)),
    COUNTED("compound", compound_si, expl(y * log1pl(x))),
};
// clang-format on

struct Tally {
  long by_mpfr = 0;
  long by_libm = 0;
  long wrong = 0;
};

// Nothing unless all numbers within the C library's error of `value` round alike.
std::optional<Result<AnyBits>> round_if_clear(const Format& format, Real value, const Environment& env) {
  if (!std::isnormal(value)) return std::nullopt;
  const auto rounded = [&](Real error, const Environment& mode) {
    return pack(format, unpack(extended80, std::bit_cast<Uint128>(value * (1 + error)) & low_bits<Uint128>(80), {}),
                mode);
  };
  const auto is_clear = [&](const Environment& mode) { return rounded(-0x1p-52L, mode) == rounded(0x1p-52L, mode); };
  // Truncation shows whether the true result may be exact.
  return is_clear(env) && is_clear({Rounding::toward_zero}) ? std::optional(rounded(0, env)) : std::nullopt;
}

void judge(const Row& row, const Operation& operation, const Operands& operands, std::span<const Environment> envs,
           Tally& tally) {
  const Format& format = operation.result_type().format;
  const Number a = unpack(format, operands[0], {});
  if (a.is_nan()) {
    tally.wrong += show(format, operation.evaluate(operands, {})) != (a.signals() ? "nan i" : "nan");
    return;
  }
  Mpfr x(format, operands[0]);
  Mpfr y(format, operands[1]);
  if (operation.info().signature == "f:fi") {
    mpfr_set_prec(y.get(), 32);
    mpfr_set_si(y.get(), static_cast<std::int32_t>(operands[1]), MPFR_RNDN);
  }
  Mpfr precise(format.precision + 180);
  mpfr_clear_flags();
  const int ternary = row.mpfr(precise.get(), x.get(), y.get());
  const bool pole = mpfr_divby0_p() != 0;
  const bool invalid = mpfr_nan_p(precise.get()) != 0;
  const Number exact = invalid ? Number{} : precise.number(ternary);
  const bool use_libm = format.precision <= 24 && !invalid;
  const Real estimate = use_libm ? row.libm(mpfr_get_ld(x.get(), MPFR_RNDN), mpfr_get_ld(y.get(), MPFR_RNDN)) : 0;
  for (const Environment& env : envs) {
    Result<AnyBits> expected = invalid ? invalid_operation(format, env) : pack(format, exact, env);
    if (pole) expected.flags = flag::divide_by_zero;
    const Result<AnyBits> found = operation.evaluate(operands, env);
    const auto second = round_if_clear(format, estimate, env);
    ++tally.by_mpfr;
    tally.by_libm += second.has_value();
    if ((found == expected && found == second.value_or(found)) || ++tally.wrong > 3) continue;
    FAIL_CHECK(operation.name(), " ", hex_digits(operands[0], format.width()), " ", hex_digits(operands[1], 32),
               " mode ", static_cast<int>(env.rounding), " gives ", show(format, found), ", not ",
               show(format, found == expected ? second.value_or(found) : expected));
  }
}

constexpr Environment modes[] = {{Rounding::nearest_even},
                                 {Rounding::toward_zero},
                                 {Rounding::down},
                                 {Rounding::up},
                                 {.rounding = Rounding::nearest_away, .tininess = Tininess::before_rounding},
                                 {Rounding::odd}};

TEST_CASE("each one-operand function is right on binary16 and bfloat16 inputs") {
  const bool all = std::getenv("FPUSIM_EXHAUSTIVE") != nullptr;
  Tally total;
  for (const Row& row : rows) {
    for (const char* format : {"f16_", "bf16_"}) {
      const Operation operation = named(format + std::string(row.name));
      if (operation.operand_types().size() != 1) continue;
      Tally tally;
      for (unsigned input = 0; input < 0x10000; input += all ? 1 : 31) {
        judge(row, operation, {input}, all ? std::span(modes) : std::span(modes).subspan(input % 6, 1), tally);
      }
      CHECK_MESSAGE(tally.wrong == 0, operation.name());
      CHECK_MESSAGE(tally.by_libm > tally.by_mpfr / 20, operation.name());
      total.by_mpfr += tally.by_mpfr;
      total.by_libm += tally.by_libm;
    }
  }
  if (all) MESSAGE(total.by_mpfr, " results judged, ", total.by_libm, " of them by the C library too");
}

TEST_CASE("each function is right on samples of narrow, wide and odd formats") {
  CHECK(std::size(rows) == elementary::functions().size());
  Random random(9);
  for (const Row& row : rows) {
    for (const char* name : {"ocp_e4m3_", "e3m2_", "f16_", "f32_", "f64_", "extF80_", "f128_", "e9m400_"}) {
      const Operation operation = named(name + std::string(row.name));
      const Format& format = operation.result_type().format;
      Tally tally;
      for (int i = 0; i < (format.width() <= 32 ? 300 : 40); ++i) {
        Operands operands{draw(format, random), draw(format, random)};
        if (operation.info().signature == "f:fi") operands[1] = static_cast<std::uint32_t>(random.between(-9, 9));
        judge(row, operation, operands, std::span(modes).subspan(i % 6, 1), tally);
      }
      CHECK_MESSAGE(tally.wrong == 0, operation.name());
    }
  }
}

TEST_CASE("a caller's MPFR range and flags neither matter nor change") {
  const mpfr_exp_t emax = mpfr_get_emax();
  mpfr_set_emax(4);
  mpfr_clear_flags();
  CHECK(show(binary32, named("f32_exp").evaluate({read(binary32, "10")}, {})) == "22026.465 x");
  CHECK(mpfr_get_emax() == 4);
  CHECK(mpfr_flags_save() == 0);
  mpfr_set_emax(emax);
}

}  // namespace
}  // namespace fpusim::ieee754::recommended

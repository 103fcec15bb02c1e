#include "ieee754/tests/oracle.hpp"

#include <gmpxx.h>

#include "ieee754/tests/operands.hpp"

namespace fpusim::ieee754::test {
namespace {

AnyBits to_bits(mpfr_ptr whole) {
  static mpz_class integer;
  mpfr_get_z(integer.get_mpz_t(), whole, MPFR_RNDZ);
  AnyBits bits;
  mpz_export(&bits, nullptr, -1, 8, 0, 0, integer.get_mpz_t());
  return bits;
}

AnyBits all_ones(const Format& format) {
  return low_bits<AnyBits>(format.fraction_width());
}

AnyBits canonical_nan(const Format& format) {
  const AnyBits fraction = format.has_infinity() ? bit<AnyBits>(format.fraction_width() - 1) : all_ones(format);
  return assemble(format, false, format.top_exponent_field(), fraction);
}

AnyBits largest(const Format& format, bool negative) {
  if (format.has_infinity()) return assemble(format, negative, format.top_exponent_field() - 1, all_ones(format));
  return assemble(format, negative, format.top_exponent_field(), all_ones(format) - 1);
}

AnyBits beyond_largest(const Format& format, bool negative) {
  return assemble(format, negative, format.top_exponent_field(), format.has_infinity() ? 0 : all_ones(format));
}

// Returns whether x changed.
bool round_to_multiple(mpfr_ptr x, long unit_exponent, Rounding rounding) {
  constexpr std::array modes{MPFR_RNDN, MPFR_RNDZ, MPFR_RNDD, MPFR_RNDU, MPFR_RNDNA, MPFR_RNDZ};
  mpfr_mul_2si(x, x, -unit_exponent, MPFR_RNDN);
  const bool changed = mpfr_rint(x, x, modes[static_cast<int>(rounding)]) != 0;
  if (changed && rounding == Rounding::odd && !is_odd(to_bits(x))) {
    mpfr_add_si(x, x, mpfr_signbit(x) ? -1 : 1, MPFR_RNDN);
  }
  mpfr_mul_2si(x, x, unit_exponent, MPFR_RNDN);
  return changed;
}

long exponent(mpfr_ptr x) {
  return mpfr_get_exp(x) - 1;
}

// x is finite, and in the format.
AnyBits encode(const Format& format, mpfr_ptr x) {
  if (mpfr_zero_p(x)) return assemble(format, mpfr_signbit(x), 0, 0);
  const long field = std::max(exponent(x) + format.bias(), 0L);
  mpfr_mul_2si(x, x, format.fraction_width() - (std::max(field, 1L) - format.bias()), MPFR_RNDN);
  return assemble(format, mpfr_signbit(x), static_cast<int>(field), to_bits(x) & all_ones(format));
}

Result<AnyBits> to_integer(const Type& type, mpfr_ptr x, Rounding rounding, bool exact) {
  const bool is_signed = type.kind == Type::Kind::signed_integer;
  const int value_bits = type.width - is_signed;
  const AnyBits greatest = low_bits<AnyBits>(value_bits);
  if (mpfr_nan_p(x)) return {greatest, flag::invalid};
  const bool inexact = round_to_multiple(x, 0, rounding);
  if (mpfr_cmp_si_2exp(x, 1, value_bits) >= 0) return {greatest, flag::invalid};
  if (mpfr_cmp_si_2exp(x, is_signed ? -1 : 0, value_bits) < 0) return {is_signed ? greatest + 1 : 0, flag::invalid};
  return {(mpfr_signbit(x) ? AnyBits(0) - to_bits(x) : to_bits(x)) & low_bits<AnyBits>(type.width), inexact && exact};
}

Class class_of(const Format& format, const Real& x) {
  if (mpfr_nan_p(x)) return x.signals() ? Class::signaling_nan : Class::quiet_nan;
  const bool negative = mpfr_signbit(x);
  if (mpfr_inf_p(x)) return negative ? Class::negative_infinity : Class::positive_infinity;
  if (mpfr_zero_p(x)) return negative ? Class::negative_zero : Class::positive_zero;
  if (exponent(x) < format.min_exponent()) return negative ? Class::negative_subnormal : Class::positive_subnormal;
  return negative ? Class::negative_normal : Class::positive_normal;
}

Relations relation_of(mpfr_ptr a, mpfr_ptr b) {
  if (mpfr_unordered_p(a, b)) return relation::unordered;
  if (mpfr_equal_p(a, b)) return relation::equal;
  return mpfr_less_p(a, b) ? relation::less : relation::greater;
}

void select(mpfr_ptr z, const Real& a, const Real& b, Selection selection) {
  const bool nan = mpfr_unordered_p(a, b);
  if ((nan && selection.nans == Selection::Nans::propagate) ||
      ((a.signals() || b.signals()) && selection.nans == Selection::Nans::ignore_quiet)) {
    mpfr_set_nan(z);
  } else if (selection.by_magnitude && !nan && mpfr_cmpabs(a, b) != 0) {
    mpfr_set(z, (mpfr_cmpabs(a, b) > 0) == selection.greater ? a : b, MPFR_RNDN);
  } else {
    (selection.greater ? mpfr_max : mpfr_min)(z, a, b, MPFR_RNDN);
  }
}

Result<AnyBits> next(Format format, const Real& a, bool down) {
  if (mpfr_inf_p(a) && mpfr_signbit(a) != down) return {largest(format, !down)};
  format.saturates = false;
  Real z(ample_precision(format));
  mpfr_set(z, a, MPFR_RNDN);
  (down ? mpfr_nextbelow : mpfr_nextabove)(z);
  const AnyBits bits = round_to_format(format, z, 0, {.rounding = down ? Rounding::down : Rounding::up}).value;
  return {bits, a.signals() ? flag::invalid : flag::none};
}

}  // namespace

Real::Real(const Type& type, const AnyBits& bits) : Real(std::max(type.width, 64)) {
  static mpz_class integer;
  const bool negative = type.kind != Type::Kind::unsigned_integer && is_odd(bits >> std::max(type.width - 1, 0));
  AnyBits magnitude = negative ? (AnyBits(0) - bits) & low_bits<AnyBits>(std::min(type.width, 64)) : bits;
  int scale = 0;
  if (type.is_floating()) {
    const Format& format = type.format;
    const int field = exponent_of(format, bits) + format.bias();
    const AnyBits fraction = bits & all_ones(format);
    if (field == format.top_exponent_field() && (format.has_infinity() || fraction == all_ones(format))) {
      if (fraction == 0) mpfr_set_inf(value_, negative ? -1 : 1);
      signals_ = fraction != 0 && fraction < bit<AnyBits>(format.fraction_width() - 1);
      return;
    }
    magnitude = field == 0 ? fraction : fraction | bit<AnyBits>(format.fraction_width());
    scale = std::max(field, 1) - format.bias() - format.fraction_width();
  }
  mpz_import(integer.get_mpz_t(), sizeof magnitude / 8, -1, 8, 0, 0, &magnitude);
  mpfr_set_z_2exp(value_, integer.get_mpz_t(), scale, MPFR_RNDN);
  mpfr_setsign(value_, value_, negative, MPFR_RNDN);
}

Result<AnyBits> round_to_format(const Format& format, mpfr_ptr x, int ternary, const Environment& env) {
  if (mpfr_nan_p(x)) return {canonical_nan(format)};
  const bool negative = mpfr_signbit(x);
  if (mpfr_inf_p(x)) {
    if (format.saturates) return {largest(format, negative), flag::inexact};
    return {beyond_largest(format, negative), format.has_infinity() ? flag::none : flag::invalid};
  }
  if (mpfr_zero_p(x)) return {encode(format, x)};
  // One bit more marks a value that lies strictly between two neighbours.
  Real unbounded(static_cast<int>(mpfr_get_prec(x)) + 1);
  Real bounded(static_cast<int>(mpfr_get_prec(x)) + 1);
  mpfr_set(bounded, x, MPFR_RNDN);
  if (ternary != 0) (negative ? mpfr_nextbelow : mpfr_nextabove)(bounded);
  mpfr_set(unbounded, bounded, MPFR_RNDN);
  round_to_multiple(unbounded, exponent(x) - format.fraction_width(), env.rounding);
  if (mpfr_cmpabs(unbounded, Real(type_of(format), largest(format, false))) > 0) {
    const bool to_infinity = env.rounding == Rounding::nearest_even || env.rounding == Rounding::nearest_away ||
                             env.rounding == (negative ? Rounding::down : Rounding::up);
    return {(to_infinity && !format.saturates ? beyond_largest : largest)(format, negative),
            flag::overflow | flag::inexact};
  }
  const bool tiny = exponent(env.tininess == Tininess::before_rounding ? x : unbounded) < format.min_exponent();
  const long unit = std::max<long>(exponent(x), format.min_exponent()) - format.fraction_width();
  const bool inexact = round_to_multiple(bounded, unit, env.rounding);
  return {encode(format, bounded),
          static_cast<Flags>(inexact * (tiny ? flag::underflow | flag::inexact : flag::inexact))};
}

Result<AnyBits> expected_result(const Operation& operation, const Operands& operands, const Environment& env,
                                bool exact) {
  const std::span<const Type> types = operation.operand_types();
  const Type& type = operation.result_type();
  const auto operand = [&](std::size_t index) {
    return Real(types[index % types.size()], operands[index % types.size()]);
  };
  const Real a = operand(0);
  const Real b = operand(1);
  const Real c = operand(2);
  const bool any_nan = mpfr_nan_p(a) || mpfr_nan_p(b) || mpfr_nan_p(c);
  bool invalid = a.signals() || b.signals() || c.signals();
  const FunctionInfo& info = operation.info();
  Real z(ample_precision(type.format));
  // Both truncate, and rounding down is the one that gives an exact zero sum the other sign.
  const auto summed = [&](const auto& sum) {
    const int ternary = sum(MPFR_RNDZ);
    return mpfr_zero_p(z) && env.rounding == Rounding::down ? sum(MPFR_RNDD) : ternary;
  };
  int ternary = 0;
  mpfr_clear_flags();
  switch (info.function) {
    case Function::add: ternary = summed([&](mpfr_rnd_t mode) { return mpfr_add(z, a, b, mode); }); break;
    case Function::subtract: ternary = summed([&](mpfr_rnd_t mode) { return mpfr_sub(z, a, b, mode); }); break;
    case Function::multiply: ternary = mpfr_mul(z, a, b, MPFR_RNDZ); break;
    case Function::divide: ternary = mpfr_div(z, a, b, MPFR_RNDZ); break;
    case Function::square_root: ternary = mpfr_sqrt(z, a, MPFR_RNDZ); break;
    case Function::multiply_add:
      ternary = summed([&](mpfr_rnd_t mode) { return mpfr_fma(z, a, b, c, mode); });
      invalid |= (mpfr_zero_p(a) && mpfr_inf_p(b)) || (mpfr_inf_p(a) && mpfr_zero_p(b));
      break;
    case Function::remainder: ternary = mpfr_remainder(z, a, b, MPFR_RNDZ); break;
    case Function::convert:
    case Function::from_integer: ternary = mpfr_set(z, a, MPFR_RNDZ); break;
    case Function::scale_b:
      ternary = mpfr_mul_2si(z, a, std::clamp(mpfr_get_si(b, MPFR_RNDN), -1L << 28, 1L << 28), MPFR_RNDZ);
      break;
    case Function::round_to_integral: {
      const bool inexact = mpfr_number_p(a) && round_to_multiple(a, 0, env.rounding);
      const Result<AnyBits> result = round_to_format(type.format, a, 0, {});
      return {result.value, static_cast<Flags>(result.flags | (inexact && exact) | (invalid ? flag::invalid : 0))};
    }
    case Function::select: {
      select(z, a, b, info.selection);
      const Format unsaturated{type.format.exponent_width, type.format.precision, type.format.encoding};
      return {round_to_format(unsaturated, z, 0, env).value, invalid ? flag::invalid : flag::none};
    }
    case Function::to_integer: return to_integer(type, a, env.rounding, exact);
    case Function::to_integer_toward_zero: return to_integer(type, a, Rounding::toward_zero, exact);
    case Function::next_up:
    case Function::next_down: return next(type.format, a, info.function == Function::next_down);
    case Function::log_b:
      if (mpfr_regular_p(a)) return {static_cast<std::uint32_t>(exponent(a))};
      return {mpfr_zero_p(a) ? 0x80000000 : 0x7fffffff, flag::invalid};
    case Function::compare:
      return {(info.predicate.true_for & relation_of(a, b)) != 0,
              invalid || (any_nan && info.predicate.signaling) ? flag::invalid : flag::none};
    case Function::classify: return {static_cast<unsigned>(class_of(types[0].format, a))};
    default: throw std::invalid_argument("MPFR does not judge " + operation.name());
  }
  const bool divided_by_zero = mpfr_divby0_p();
  invalid |= mpfr_nan_p(z) && !any_nan;
  Result<AnyBits> result = round_to_format(type.format, z, ternary, env);
  if (divided_by_zero) result.flags = flag::divide_by_zero;
  if (invalid) result.flags = flag::invalid;
  return result;
}

}  // namespace fpusim::ieee754::test

#include <stdexcept>
#include <utility>

#include "ieee754/core/arithmetic.hpp"
#include "ieee754/recommended/accumulator.hpp"
#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754::recommended {
namespace {

void require_same_length(Vector p, Vector q) {
  if (p.size() != q.size()) throw std::invalid_argument("the vectors of a reduction differ in length");
}

// What makes a reduction's result a NaN: a NaN among its operands, or an invalid step.
class NanWatch {
 public:
  // Whether either is a NaN.
  bool meet(const Number& a, const Number& b) {
    if (!first_.is_nan()) first_ = a.is_nan() ? a : b;
    invalid_if(a.signals() || b.signals());
    return a.is_nan() || b.is_nan();
  }

  bool invalid_if(bool condition) {
    invalid_ |= condition;
    return condition;
  }

  bool invalid() const { return invalid_; }

  std::optional<Result<AnyBits>> result(const Format& format, const Environment& env) const {
    if (first_.is_nan()) return Result<AnyBits>{pack(format, first_, env).value, core::invalid_if(invalid_)};
    return invalid_ ? std::optional(invalid_operation(format, env)) : std::nullopt;
  }

 private:
  Number first_;
  bool invalid_ = false;
};

// `factors(i)` gives the two factors of a term. Where no term is negative, an infinity outweighs a quiet NaN.
template <class Factors>
Result<AnyBits> sum_products(const Format& format, std::size_t count, bool nonnegative, const Environment& env,
                             const Factors& factors) {
  Accumulator accumulator;
  NanWatch nans;
  Number infinite = zero(false);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [a, b] = factors(i);
    if (nans.meet(a, b) || nans.invalid_if(core::is_zero_times_infinity(a, b))) continue;
    if (a.is_infinite() || b.is_infinite()) {
      const bool negative = a.negative != b.negative;
      nans.invalid_if(infinite.is_infinite() && infinite.negative != negative);
      infinite = infinity(negative);
    } else {
      accumulator.add_product(a, b);
    }
  }
  const bool outweighed = nonnegative && infinite.is_infinite() && !nans.invalid();
  if (const auto nan = nans.result(format, env); nan && !outweighed) return *nan;
  return pack(format, infinite.is_infinite() ? infinite : accumulator.total(env.rounding), env);
}

// Neither is a NaN, and they are not opposite infinities.
Number wide_sum(const Number& a, const Number& b, Rounding rounding) {
  if (a.is_infinite() || b.is_infinite()) return a.is_infinite() ? a : b;
  Accumulator accumulator;
  accumulator.add(a);
  accumulator.add(b);
  return accumulator.total(rounding);
}

// With no q, the factors are those of p.
Result<Scaled> multiply_sums(const Format& format, Vector p, const Vector* q, bool subtract, const Environment& env) {
  if (q != nullptr) require_same_length(p, *q);
  NanWatch nans;
  Number product = one;
  std::int64_t scale = 0;
  for (std::size_t i = 0; i < p.size(); ++i) {
    const Number a = unpack(format, p[i], env);
    Number b = q != nullptr ? unpack(format, (*q)[i], env) : zero(a.negative);
    if (subtract) b = negated(b);
    if (nans.meet(a, b) || nans.invalid_if(a.is_infinite() && b.is_infinite() && a.negative != b.negative)) continue;
    const Number factor = wide_sum(a, b, env.rounding);
    nans.invalid_if(core::is_zero_times_infinity(product, factor));
    if (product.is_finite() && factor.is_finite()) {
      product = core::product<AnyBits>(product, factor);
      scale += std::exchange(product.exponent, 0);
    } else {
      product = {0, 0, product.negative != factor.negative, factor.is_finite() ? product.kind : factor.kind};
      scale = 0;
    }
  }
  if (const auto nan = nans.result(format, env)) return {{nan->value, 0}, nan->flags};
  const auto [bits, flags] = pack(format, product, env);
  return {{bits, scale}, flags};
}

}  // namespace

Result<AnyBits> sum(const Format& format, Vector p, const Environment& env) {
  return sum_products(format, p.size(), false, env,
                      [&](std::size_t i) { return std::pair(unpack(format, p[i], env), one); });
}

Result<AnyBits> sum_abs(const Format& format, Vector p, const Environment& env) {
  return sum_products(format, p.size(), true, env, [&](std::size_t i) {
    const Number x = unpack(format, p[i], env);
    return std::pair(x.negative ? negated(x) : x, one);
  });
}

Result<AnyBits> sum_square(const Format& format, Vector p, const Environment& env) {
  return sum_products(format, p.size(), true, env, [&](std::size_t i) {
    const Number x = unpack(format, p[i], env);
    return std::pair(x, x);
  });
}

Result<AnyBits> dot(const Format& format, Vector p, Vector q, const Environment& env) {
  require_same_length(p, q);
  return sum_products(format, p.size(), false, env,
                      [&](std::size_t i) { return std::pair(unpack(format, p[i], env), unpack(format, q[i], env)); });
}

Result<Scaled> scaled_product(const Format& format, Vector p, const Environment& env) {
  return multiply_sums(format, p, nullptr, false, env);
}

Result<Scaled> scaled_product_of_sums(const Format& format, Vector p, Vector q, const Environment& env) {
  return multiply_sums(format, p, &q, false, env);
}

Result<Scaled> scaled_product_of_differences(const Format& format, Vector p, Vector q, const Environment& env) {
  return multiply_sums(format, p, &q, true, env);
}

}  // namespace fpusim::ieee754::recommended

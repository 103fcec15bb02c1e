#include "ieee754/recommended/recommended.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <deque>
#include <utility>

#include "ieee754/recommended/tests/helpers.hpp"

namespace fpusim::ieee754::recommended {
namespace {

std::vector<AnyBits> vector_of(std::initializer_list<const char*> texts) {
  std::vector<AnyBits> values;
  for (const char* text : texts) values.push_back(read(binary64, text));
  return values;
}

Result<AnyBits> mpfr_dot_product(const Format& format, Vector p, Vector q, const Environment& env) {
  std::deque<Mpfr> products;
  std::vector<mpfr_ptr> terms;
  for (std::size_t i = 0; i < p.size(); ++i) {
    terms.push_back(products.emplace_back(2 * format.precision).get());
    mpfr_mul(terms.back(), Mpfr(format, p[i]).get(), Mpfr(format, q[i]).get(), MPFR_RNDN);
  }
  Mpfr total(format.precision + 2);
  const int ternary =
      mpfr_sum(total.get(), terms.data(), terms.size(), env.rounding == Rounding::down ? MPFR_RNDD : MPFR_RNDN);
  return pack(format, total.number(ternary), env);
}

TEST_CASE("sums and dot products are MPFR's exact ones, rounded once") {
  Random random(4);
  for (const Format format : {binary16.format, binary64.format, extended80.format, Format{12, 480}}) {
    const AnyBits sign = bit<AnyBits>(format.width() - 1);
    for (int i = 0; i < 1500; ++i) {
      const Environment env{static_cast<Rounding>(i % 6)};
      std::vector<AnyBits> p;
      std::vector<AnyBits> q;
      std::vector<AnyBits> magnitudes;
      for (int count = random.between(0, 7); count > 0; --count) {
        const bool cancels = !p.empty() && random.one_in(3);
        const std::size_t earlier = random.below(p.size());
        p.push_back(cancels ? p[earlier] ^ sign : draw(format, random));
        q.push_back(cancels ? AnyBits(q[earlier]) : draw(format, random));
        magnitudes.push_back(p.back() & ~sign);
      }
      const std::vector<AnyBits> ones(p.size(), read(format, "1"));
      CHECK(dot(format, p, q, env) == mpfr_dot_product(format, p, q, env));
      CHECK(sum(format, p, env) == mpfr_dot_product(format, p, ones, env));
      CHECK(sum_square(format, p, env) == mpfr_dot_product(format, p, p, env));
      CHECK(sum_abs(format, p, env) == mpfr_dot_product(format, magnitudes, ones, env));
    }
  }
}

TEST_CASE("reductions treat infinities and NaNs as the standard says") {
  CHECK(show(binary64, sum(binary64, vector_of({"inf", "1", "-inf"}), {})) == "nan i");
  CHECK(show(binary64, sum(binary64, vector_of({"-inf", "1e308", "1e308"}), {})) == "-inf");
  CHECK(show(binary64, sum(binary64, vector_of({"inf", "nan"}), {})) == "nan");
  CHECK(show(binary64, sum(binary64, vector_of({"1e308", "1e308", "-1e308"}), {})) == "1e+308");
  CHECK(show(binary64, sum_abs(binary64, vector_of({"nan", "-inf"}), {})) == "inf");
  CHECK(show(binary64, sum_square(binary64, vector_of({"snan", "-inf"}), {})) == "nan i");
  CHECK(show(binary64, dot(binary64, vector_of({"0"}), vector_of({"inf"}), {})) == "nan i");
  CHECK_THROWS_AS(dot(binary64, vector_of({"0"}), {}, {}), std::invalid_argument);
}

std::string show_scaled(const Result<Scaled>& result) {
  return with_flags(to_shortest(binary64, result.value.product) + '*' + std::to_string(result.value.scale),
                    result.flags);
}

TEST_CASE("scaled products neither overflow nor underflow") {
  const std::vector<AnyBits> large = vector_of({"0x1.8p1023", "0x1.8p1023", "-0x1p1023"});
  CHECK(show_scaled(scaled_product(binary64, large, {})) == "-1.125*3070");
  CHECK(show_scaled(scaled_product_of_sums(binary64, large, large, {})) == "-1.125*3073");
  CHECK(show_scaled(scaled_product_of_differences(binary64, large, large, {})) == "0*0");
  CHECK(show_scaled(scaled_product(binary64, vector_of({"0x1p-1074", "0x3p-1074"}), {})) == "1.5*-2147");
  CHECK(show_scaled(scaled_product(binary64, {}, {})) == "1*0");
  CHECK(show_scaled(scaled_product(binary64, vector_of({"-inf", "2"}), {})) == "-inf*0");
  CHECK(show_scaled(scaled_product(binary64, vector_of({"0", "2", "inf"}), {})) == "nan*0 i");
  CHECK(show_scaled(scaled_product_of_differences(binary64, vector_of({"inf"}), vector_of({"inf"}), {})) == "nan*0 i");

  Random random(5);
  std::vector<AnyBits> factors;
  Mpfr exact(53 * 200);
  mpfr_set_ui(exact.get(), 1, MPFR_RNDN);
  while (factors.size() < 200) {
    factors.push_back(draw(binary64, random) | 1);
    mpfr_mul(exact.get(), exact.get(), Mpfr(binary64, factors.back()).get(), MPFR_RNDN);
    Number expected = exact.number(0);
    const int scale = std::exchange(expected.exponent, 0);
    CHECK(scaled_product(binary64, factors, {}).value == Scaled{pack(binary64, expected, {}).value, scale});
  }
}

// The definition, on a format so small that doubles hold every exact result: the nearest value, the smaller of two.
double nearest_toward_zero(const std::vector<double>& magnitudes, double x) {
  const auto above = std::lower_bound(magnitudes.begin() + 1, magnitudes.end() - 1, std::fabs(x));
  const double nearest = *above - std::fabs(x) < std::fabs(x) - above[-1] ? *above : above[-1];
  return std::copysign(nearest == magnitudes.back() ? HUGE_VAL : nearest, x);
}

TEST_CASE("augmented operations meet their definition on all finite pairs of an 8-bit format") {
  const Format format{4, 4};
  const auto value = [&](const AnyBits& bits) {
    return std::bit_cast<double>(static_cast<std::uint64_t>(pack(binary64, unpack(format, bits, {}), {}).value));
  };
  const auto same = [](double a, double b) { return a == b && std::signbit(a) == std::signbit(b); };
  std::vector<double> magnitudes;
  for (unsigned bits = 0; bits < 0x78; ++bits) magnitudes.push_back(value(bits));
  magnitudes.push_back(256);
  int wrong = 0;
  const auto check = [&](const Result<Augmented>& found, double exact) {
    const double head = nearest_toward_zero(magnitudes, exact);
    double tail = exact == head ? std::copysign(0, head) : nearest_toward_zero(magnitudes, exact - head);
    Flags flags = head + tail == exact ? flag::none : flag::underflow | flag::inexact;
    if (std::isinf(head)) {
      tail = head;
      flags = flag::overflow | flag::inexact;
    }
    wrong += !same(value(found.value.head), head) || !same(value(found.value.tail), tail) || found.flags != flags;
  };
  const Environment env{Rounding::down};
  for (unsigned a = 0; a < 256; ++a) {
    for (unsigned b = 0; b < 256; ++b) {
      if (!std::isfinite(value(a)) || !std::isfinite(value(b))) continue;
      check(augmented_add(format, a, b, env), value(a) + value(b));
      check(augmented_subtract(format, a, b, env), value(a) - value(b));
      check(augmented_multiply(format, a, b, env), value(a) * value(b));
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("an augmented operation gives an infinity or a NaN twice") {
  const Operands operands{read(binary32, "inf"), read(binary32, "-inf")};
  CHECK(show(binary32, named("f32_augmentedAddition_tail").evaluate(operands, {})) == "nan i");
  CHECK(show(binary32, named("f32_augmentedSubtraction_tail").evaluate(operands, {})) == "inf");
  CHECK(show(binary32, named("f32_augmentedMultiplication").evaluate(operands, {})) == "-inf");
}

TEST_CASE("payloads are read and set as by the C library") {
  Random random(6);
  const auto bits_of = [](double x) { return AnyBits(std::bit_cast<std::uint64_t>(x)); };
  for (int i = 0; i < 5000; ++i) {
    const auto digits = static_cast<std::uint64_t>(random.bits(random.between(0, 53)));
    const double whole = static_cast<double>(digits);
    const double x = random.pick({whole, whole, -whole, whole / 4, std::bit_cast<double>(digits | 0xfff0000000000000)});
    double set = 0;
    CHECK(get_payload(binary64, bits_of(x)) == bits_of(getpayload(&x)));
    setpayload(&set, x);
    CHECK(set_payload(binary64, bits_of(x), false) == bits_of(set));
    setpayloadsig(&set, x);
    CHECK(set_payload(binary64, bits_of(x), true) == bits_of(set));
  }
  CHECK(to_shortest(extended80, named("extF80_setPayloadSignaling").evaluate({read(extended80, "42")}, {}).value) ==
        "snan(0x2a)");
}

TEST_CASE("the total order, payloads included, is the C library's") {
  Random random(7);
  const auto any = [&] {
    const auto head = random.pick<std::uint64_t>({0, 0x3ff0, 0x7ff0, 0x7ff8});
    const std::uint64_t sign = random.below(2);
    return sign << 63 | head << 48 | random.below(3);
  };
  const Operation order = named("f64_totalOrder");
  const Operation magnitude_order = named("f64_totalOrderMag");
  for (int i = 0; i < 5000; ++i) {
    const std::array bits{any(), any()};
    const auto [x, y] = std::bit_cast<std::array<double, 2>>(bits);
    CHECK(order.evaluate({bits[0], bits[1]}, {}).value == AnyBits(totalorder(&x, &y) != 0));
    CHECK(magnitude_order.evaluate({bits[0], bits[1]}, {}).value == AnyBits(totalordermag(&x, &y) != 0));
  }
}

}  // namespace
}  // namespace fpusim::ieee754::recommended

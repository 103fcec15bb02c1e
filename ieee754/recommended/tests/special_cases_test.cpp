// The special values of the standard's 9.2.1, and the exceptions of its table 9.1.
#include <doctest/doctest.h>

#include <sstream>

#include "ieee754/recommended/tests/helpers.hpp"

namespace fpusim::ieee754::recommended {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

// A rule is the functions, then cases of the form OPERAND[,OPERAND]=RESULT[ FLAGS], parted by semicolons.
void check_rule(const std::string& functions, const std::string& cases) {
  for (const std::string& function : split(functions, ' ')) {
    for (const char* prefix : {"f32_", "f128_"}) {
      const Operation operation = named(prefix + function);
      const Format& format = operation.result_type().format;
      for (const std::string& rule : split(cases, ';')) {
        const std::vector<std::string> sides = split(rule, '=');
        Operands operands;
        for (std::size_t i = 0; const std::string& text : split(sides[0], ',')) {
          operands[i] = operation.operand_types()[i].is_floating() ? read(format, text) : AnyBits(std::stoi(text));
          ++i;
        }
        const Result<AnyBits> result = operation.evaluate(operands, {});
        // Multiples of pi are given to binary32's digits.
        const AnyBits shown = convert(Dynamic<AnyBits>{binary32}, Dynamic<AnyBits>{format}, result.value, {}).value;
        CHECK_MESSAGE(show(binary32, {shown, result.flags}) == sides[1], operation.name(), " ", rule);
      }
    }
  }
}

TEST_CASE("exponentials and logarithms have the standard's special values") {
  check_rule("exp exp2 exp10", "0=1;-0=1;inf=inf;-inf=0;1e30=inf ox;-1e30=0 ux");
  check_rule("expm1 exp2m1 exp10m1", "0=0;-0=-0;inf=inf;-inf=-1;1e30=inf ox;-1e30=-1 x");
  check_rule("log log2 log10", "0=-inf z;-0=-inf z;1=0;inf=inf;-1=nan i;-inf=nan i");
  check_rule("logp1 log2p1 log10p1", "0=0;-0=-0;-1=-inf z;inf=inf;-2=nan i;-inf=nan i");
  check_rule("exp10", "3=1000");
  check_rule("log10p1", "99=2");
  check_rule("exp2m1", "-1=-0.5");
}

TEST_CASE("roots and powers have the standard's special values") {
  check_rule("hypot", "-0,-0=0;-inf,nan=inf;nan,inf=inf;inf,snan=nan i;nan,1=nan;-3,4=5");
  check_rule("rSqrt", "0=inf z;-0=-inf z;inf=0;-1=nan i;-inf=nan i;4=0.5");
  check_rule("compound",
             "5,0=1;-1,0=1;inf,0=1;nan,0=1;snan,0=nan i;-2,0=nan i;-2,2=nan i;-inf,1=nan i;-1,-1=inf z;-1,3=0;"
             "-0,5=1;inf,1=inf;inf,-1=0;nan,1=nan;0.5,2=2.25;1e30,2147483647=inf ox;1,-2147483648=0 ux");
  check_rule("pown",
             "nan,0=1;inf,0=1;-0,0=1;snan,0=nan i;-0,-3=-inf z;0,-3=inf z;-0,-2=inf z;-0,2=0;-0,3=-0;inf,2=inf;"
             "-inf,3=-inf;-inf,2=inf;inf,-1=0;-inf,-3=-0;-inf,-2=0;-1,-2147483648=1");
  check_rule("rootn",
             "-0,-3=-inf z;0,-3=inf z;-0,-2=inf z;-0,2=0;-0,3=-0;inf,2=inf;-inf,3=-inf;-inf,2=nan i;inf,-2=0;"
             "-inf,-3=-0;-inf,-2=nan i;1,0=nan i;-1,2=nan i;-8,3=-2;16,-2=0.25;1,-2147483648=1;nan,0=nan");
  check_rule(
      "pow",
      "nan,0=1;-inf,-0=1;snan,0=nan i;-0,-3=-inf z;0,-3=inf z;-0,-inf=inf;-0,inf=0;-0,-2=inf z;-0,-0.5=inf z;"
      "-0,3=-0;-0,2=0;-0,0.5=0;-1,inf=1;-1,-inf=1;1,nan=1;1,snan=nan i;-1,nan=nan;0.5,inf=0;-2,inf=inf;-0.5,-inf=inf;"
      "2,-inf=0;inf,-1=0;inf,1=inf;-inf,-3=-0;-inf,3=-inf;-inf,-2=0;-inf,0.5=inf;-2,0.5=nan i;-2,3=-8");
  check_rule("powr",
             "2,0=1;2,-0=1;-0,-3=inf z;0,-inf=inf;-0,3=0;1,5=1;-2,2=nan i;-inf,2=nan i;0,0=nan i;-0,-0=nan i;"
             "inf,0=nan i;1,inf=nan i;1,-inf=nan i;1,nan=nan;nan,0=nan;-1,nan=nan i;inf,-1=0");
}

TEST_CASE("trigonometric and hyperbolic functions have the standard's special values") {
  check_rule("sin tan sinPi tanPi asin atan asinPi atanPi sinh tanh asinh atanh", "0=0;-0=-0");
  check_rule("cos cosPi cosh", "0=1;-0=1");
  check_rule("sin cos tan sinPi cosPi tanPi", "inf=nan i;-inf=nan i");
  check_rule("asin acos asinPi acosPi atanh", "1.5=nan i;-1.5=nan i;inf=nan i");
  check_rule("acos acosPi acosh", "1=0");
  check_rule("sinPi", "1=0;2=0;-1=-0;-2=-0;0.5=1;1e30=0");
  check_rule("cosPi", "0.5=0;-0.5=0;1.5=0;1=-1");
  check_rule("tanPi", "2=0;-1=0;1=-0;-2=-0;0.5=inf z;1.5=-inf z;-0.5=-inf z;-1.5=inf z;0.25=1");
  check_rule("atan", "inf=1.5707964 x;-inf=-1.5707964 x");
  check_rule("atanPi", "inf=0.5;-inf=-0.5;1=0.25");
  check_rule("asinPi", "-1=-0.5");
  check_rule("acosPi", "-1=1;0=0.5");
  check_rule(
      "atan2",
      "0,-0=3.1415927 x;-0,-0=-3.1415927 x;0,0=0;-0,0=-0;-0,-1=-3.1415927 x;-0,1=-0;-1,0=-1.5707964 x;"
      "1,-0=1.5707964 x;1,-inf=3.1415927 x;-1,inf=-0;inf,1=1.5707964 x;inf,-inf=2.3561945 x;-inf,inf=-0.7853982 x");
  check_rule("atan2Pi",
             "0,-0=1;-0,-0=-1;0,0=0;-0,0=-0;-0,-1=-1;-0,1=-0;-1,0=-0.5;1,-0=0.5;1,-inf=1;-1,inf=-0;inf,1=0.5;"
             "inf,-inf=0.75;-inf,inf=-0.25;1,nan=nan");
  check_rule("sinh asinh", "inf=inf;-inf=-inf");
  check_rule("cosh", "inf=inf;-inf=inf;1e30=inf ox");
  check_rule("tanh", "inf=1;-inf=-1;1e30=1 x");
  check_rule("acosh", "inf=inf;0.5=nan i;-inf=nan i");
  check_rule("atanh", "1=inf z;-1=-inf z");
}

TEST_CASE("compounding a tiny rate moves the result off 1, to the side that the signs give") {
  const Operation compound = named("f512_compound");
  const Format& format = compound.result_type().format;
  const AnyBits unity = read(format, "1");
  const auto rounded = [&](const char* rate, std::int32_t n, Rounding rounding) {
    return compound.evaluate({read(format, rate), static_cast<std::uint32_t>(n)}, {rounding});
  };
  CHECK(rounded("0x1p-4000000", INT32_MAX, Rounding::up) == Result<AnyBits>{unity + 1, flag::inexact});
  CHECK(rounded("0x1p-4000000", INT32_MIN, Rounding::down) == Result<AnyBits>{unity - 1, flag::inexact});
  CHECK(rounded("-0x1p-4000000", INT32_MAX, Rounding::down) == Result<AnyBits>{unity - 1, flag::inexact});
  CHECK(rounded("-0x1p-4000000", INT32_MIN, Rounding::nearest_even) == Result<AnyBits>{unity, flag::inexact});
}

TEST_CASE("a tie goes by the mode, and a NaN by the profile") {
  const Operands tie{read(binary16, "47"), 2};  // 2209 needs twelve bits
  CHECK(show(binary16, named("f16_pown").evaluate(tie, {})) == "2208 x");
  CHECK(show(binary16, named("f16_pown").evaluate(tie, {Rounding::nearest_away})) == "2210 x");
  CHECK(show(binary32, named("f32_sin").evaluate({0x7f80002a}, {.profile = Profile::arm})) == "nan(0x2a) i");
}

}  // namespace
}  // namespace fpusim::ieee754::recommended

#include <charconv>
#include <cmath>

#include "ieee754/tests/oracle.hpp"
#include "ieee754/tests/tally.hpp"

namespace fpusim::ieee754::test {
namespace {

const auto text_formats = std::to_array(
    {"ocp_e4m3", "ocp_e5m2_sat", "e2m1", "f16", "bf16", "f32", "f64", "extF80", "f128", "e12m236", "e4m507"});

Result<AnyBits> read(const Format& format, std::string_view text, const Environment& env = {}) {
  return from_text(format, text, env).value_or(Result<AnyBits>{~AnyBits(0), 0xff});
}

Result<AnyBits> read_with_mpfr(const Format& format, const std::string& text, const Environment& env = {}) {
  Real x(ample_precision(format));
  const int ternary = mpfr_strtofr(x, text.c_str(), nullptr, 0, MPFR_RNDZ);
  return round_to_format(format, x, ternary, env);
}

std::string print_with_mpfr(const Format& format, const AnyBits& bits, int digits, mpfr_rnd_t mode) {
  std::string text(digits + 32, '\0');
  const Real x(type_of(format), bits);
  text.resize(mpfr_snprintf(text.data(), text.size(), "%.*R*e", digits - 1, mode, static_cast<mpfr_ptr>(x)));
  return text;
}

AnyBits finite_value(Random& random, const Format& format) {
  while (true) {
    const AnyBits bits = boundary_value(random, type_of(format));
    if (mpfr_regular_p(Real(type_of(format), bits))) return bits;
  }
}

int significant_digits(const std::string& text) {
  std::string digits = text.substr(0, text.find('e'));
  std::erase_if(digits, [](char c) { return c == '.' || c == '-'; });
  return static_cast<int>(digits.find_last_not_of('0') - digits.find_first_not_of('0')) + 1;
}

// On a number or a tie of the format, or as little off as a long tail makes it.
std::string hard_text(Random& random, const Format& format) {
  const Format finer{format.exponent_width + 1, std::min(format.precision + 1, max_width - 1 - format.exponent_width)};
  const AnyBits bits =
      boundary_value(random, type_of(finer), random.pick({format.min_exponent(), format.max_exponent()}));
  if (!mpfr_number_p(Real(type_of(finer), bits))) return "-0.000";
  const bool hexadecimal = random.one_in(4);
  const int digits = random.pick({1, 3, 20, 160, 1500});
  std::string text = hexadecimal ? to_hexadecimal(finer, bits, digits + 1, Rounding::up).value
                                 : print_with_mpfr(finer, bits, digits + 1, random.pick({MPFR_RNDD, MPFR_RNDU}));
  if (random.one_in(3)) text.insert(text.rfind(hexadecimal ? 'p' : 'e'), std::string(random.below(3000), '0') + '1');
  return text;
}

}  // namespace

TEST_CASE("text is read as MPFR reads it, in every mode") {
  Random random(11);
  Tally tally;
  for (const char* name : text_formats) {
    const Format format = format_named(name);
    for (int sample = 0; sample < 600 * scale(); ++sample) {
      const std::string text = hard_text(random, format);
      const Environment env{.rounding = random.pick(roundings),
                            .tininess = random.pick({Tininess::before_rounding, Tininess::after_rounding})};
      tally.expect(read(format, text, env) == read_with_mpfr(format, text, env), [&] { return name + (' ' + text); });
    }
  }
  tally.finish();
}

TEST_CASE("decimal digits are written as MPFR writes them") {
  constexpr std::array modes{MPFR_RNDN, MPFR_RNDZ, MPFR_RNDD, MPFR_RNDU};
  Random random(12);
  Tally tally;
  for (const char* name : text_formats) {
    const Format format = format_named(name);
    for (int sample = 0; sample < 400 * scale(); ++sample) {
      const AnyBits bits = finite_value(random, format);
      const int digits = random.pick({1, 2, 3, 9, 17, 40, 300});
      const std::string expected = print_with_mpfr(format, bits, digits, modes[sample % 4]);
      const bool inexact =
          print_with_mpfr(format, bits, digits, MPFR_RNDD) != print_with_mpfr(format, bits, digits, MPFR_RNDU);
      tally.expect(to_decimal(format, bits, digits, roundings[sample % 4]) == Result<std::string>{expected, inexact},
                   [&] { return name + (' ' + expected); });
    }
  }
  tally.finish();
}

TEST_CASE("the shortest text reads back, none shorter does, and exact text reads back exactly") {
  Random random(13);
  Tally tally;
  for (const char* name : text_formats) {
    const Format format = format_named(name);
    const auto reads_back = [&](const std::string& text, const AnyBits& bits) {
      const Result<AnyBits> result = read_with_mpfr(format, text);
      return result.value == bits && (result.flags & flag::overflow) == 0;
    };
    for (int sample = 0; sample < 300 * scale(); ++sample) {
      const AnyBits bits = finite_value(random, format);
      const std::string text = to_shortest(format, bits);
      const auto complaint = [&] { return name + (' ' + text); };
      tally.expect(reads_back(text, bits), complaint);
      const bool is_whole = text.find_first_of(".e") == std::string::npos;
      tally.expect(!is_whole || read_with_mpfr(format, text) == Result<AnyBits>{bits}, complaint);
      const int fewer = is_whole ? 0 : significant_digits(text) - 1;
      for (const mpfr_rnd_t mode : {MPFR_RNDD, MPFR_RNDU}) {
        tally.expect(fewer == 0 || !reads_back(print_with_mpfr(format, bits, fewer, mode), bits), complaint);
      }
      tally.expect(read_with_mpfr(format, to_exact(format, bits)) == Result<AnyBits>{bits}, complaint);
      tally.expect(read_with_mpfr(format, to_hexadecimal(format, bits)) == Result<AnyBits>{bits}, complaint);
    }
  }
  tally.finish();
}

TEST_CASE("the shortest binary64 text has the digits of std::to_chars") {
  Random random(14);
  Tally tally;
  for (int sample = 0; sample < 5000 * scale(); ++sample) {
    const AnyBits bits = finite_value(random, binary64);
    std::string expected(32, '\0');
    const auto value = std::bit_cast<double>(static_cast<std::uint64_t>(bits));
    expected.resize(std::to_chars(expected.data(), &expected.back(), value, std::chars_format::scientific).ptr -
                    expected.data());
    tally.expect(read(binary256, to_shortest(binary64, bits)) == read(binary256, expected), [&] { return expected; });
  }
  tally.finish();
}

TEST_CASE("text has an exponent only where it saves zeros") {
  for (const char* text : {"0", "-0", "0.1", "1", "100", "-12.5", "0.0001", "1e-05", "1e+16", "1e+23", "5e-324"}) {
    CHECK(to_shortest(binary64, read(binary64, text).value) == text);
  }
  CHECK(to_exact(binary32, 0x3dcccccd) == "0.100000001490116119384765625");
  CHECK(to_exact(binary32, 0x7f7fffff) == "3.4028234663852885981170418348451692544e+38");
  CHECK(to_hexadecimal(binary32, 0x00000003) == "0x1.8p-148");
  CHECK(to_hexadecimal(binary32, 0x80000000) == "-0x0p+0");
  CHECK(to_decimal(binary32, 0, 3, Rounding::up).value == "0.00e+00");
}

TEST_CASE("a whole number that is written out has its own digits, and no padding") {
  CHECK(to_shortest(binary32, 0xcf000000) == "-2147483648");
  CHECK(to_shortest(binary16, 0x7bff) == "65504");
  CHECK(to_shortest(bfloat16, 0x461c) == "9984");  // 1e4 reads back as this
  CHECK(to_shortest(binary32, 0x5f000000) == "9.223372e+18");
}

TEST_CASE("written digits round away from a tie, and to odd") {
  const AnyBits two_and_a_half = 0x40200000;
  CHECK(to_decimal(binary32, two_and_a_half, 1, Rounding::nearest_even).value == "2e+00");
  CHECK(to_decimal(binary32, two_and_a_half, 1, Rounding::nearest_away).value == "3e+00");
  CHECK(to_decimal(binary32, two_and_a_half, 1, Rounding::odd).value == "3e+00");
  CHECK(to_decimal(binary32, two_and_a_half, 3, Rounding::odd) == Result<std::string>{"2.50e+00"});
  CHECK(to_hexadecimal(binary32, 0x3ffc0000, 2, Rounding::nearest_even) ==
        Result<std::string>{"0x1.0p+1", flag::inexact});
  CHECK(to_hexadecimal(binary32, 0x3ffc0000, 2, Rounding::down).value == "0x1.fp+0");
  CHECK(to_hexadecimal(binary32, 0x3ffc0000, 5, Rounding::down) == Result<std::string>{"0x1.f800p+0"});
}

TEST_CASE("infinities and NaNs keep their sign and payload through text") {
  for (const auto& [text, bits] :
       {std::pair{"inf", 0x7c00}, {"-inf", 0xfc00}, {"nan", 0x7e00}, {"-nan(0x2a)", 0xfe2a}, {"snan(0x1ff)", 0x7dff}}) {
    CHECK(read(binary16, text) == Result<AnyBits>{bits});
    CHECK(to_shortest(binary16, bits) == text);
  }
  CHECK(read(binary16, "+Infinity").value == 0x7c00);
  CHECK(read(binary16, "SNaN").value == 0x7c01);
  CHECK(read(ocp_e4m3, "nan").value == 0x7f);
  CHECK(to_shortest(ocp_e4m3, 0xff) == "-nan");
}

TEST_CASE("malformed text is refused") {
  for (const char* text : {"",      "-",       ".",    "e5",      "1e",     "1e+",        "1 ",        " 1",
                           "1.2.3", "--1",     "+-1",  "0x",      "0xp1",   "0x1p",       "0x1g",      "1f",
                           "1,5",   "infinit", "nan(", "nan(0x)", "nan(1)", "nan(0x200)", "snan(0x0)", "1\xc3\xa9"}) {
    CAPTURE(text);
    CHECK(!from_text(binary16, text, {}));
  }
  CHECK(!from_text(ocp_e4m3, "snan", {}));
  CHECK(!parse_hex_digits("200", 9));
  CHECK(parse_hex_digits("001Ff", 9) == AnyBits(0x1ff));
}

TEST_CASE("huge exponents and a million digits are read rightly") {
  CHECK(read(binary32, "1e99999999999999999999999") == Result<AnyBits>{0x7f800000, flag::overflow | flag::inexact});
  CHECK(read(binary32, "0x1p-99999999999999999999999", {.rounding = Rounding::up}) ==
        Result<AnyBits>{1, flag::underflow | flag::inexact});
  CHECK(read(binary32, "0e99999999999999999999999") == Result<AnyBits>{0});
  const std::string zeros(1'000'000, '0');
  CHECK(read(binary32, "0." + zeros + "1e1000001") == Result<AnyBits>{0x3f800000});
  CHECK(read(binary32, "16777217." + zeros).value == 0x4b800000);
  CHECK(read(binary32, "16777217." + zeros + "1").value == 0x4b800001);
  CHECK(to_shortest(binary256, 1) == "2e-78984");
  CHECK(read(binary256, "2e-78984").value == 1);
  CHECK(to_exact(format_named("f512"), 1) == "0x1p-4194790");
}

}  // namespace fpusim::ieee754::test

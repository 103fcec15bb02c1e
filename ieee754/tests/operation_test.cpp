// Names, and the behaviour that no outside reference covers.
#include "ieee754/ieee754.hpp"
#include "ieee754/tests/tally.hpp"

namespace fpusim::ieee754::test {
namespace {

Result<AnyBits> run(const std::string& name, const Operands& operands, const Environment& env = {}) {
  return named(name).evaluate(operands, env);
}

std::string signature(const std::string& name) {
  const Operation operation = named(name);
  std::string text = name_of(operation.result_type()) + " of";
  for (const Type& type : operation.operand_types()) text += ' ' + name_of(type);
  return text;
}

constexpr Flags overflowed = flag::overflow | flag::inexact;

}  // namespace

TEST_CASE("a name gives the types of the result and the operands") {
  CHECK(signature("f64_mulAdd") == "f64 of f64 f64 f64");
  CHECK(signature("f64_to_ui64_r_minMag") == "ui64 of f64");
  CHECK(signature("i32_to_ocp_e4m3_sat") == "ocp_e4m3_sat of i32");
  CHECK(signature("ocp_e4m3_sat_ocp_e5m2_mul_to_e6m9") == "e6m9 of ocp_e4m3_sat ocp_e5m2");
  CHECK(signature("bf16_bf16_f32_mulAdd") == "f32 of bf16 bf16 f32");
  CHECK(signature("e8m23_scaleB") == "f32 of f32 i32");
  CHECK(signature("f32_f64_lt_quiet") == "bool of f32 f64");
  CHECK(signature("f192_class") == "class of f192");
}

TEST_CASE("every listed name can be parsed") {
  const std::vector<std::string> names = Operation::known_names();
  CHECK(names.size() > functions().size());
  CHECK(std::all_of(names.begin(), names.end(),
                    [](const std::string& name) { return Operation::parse(name).has_value(); }));
}

TEST_CASE("names that mean nothing are refused") {
  for (const char* name : {"",
                           "_",
                           "f32",
                           "f32_",
                           "add",
                           "f32_add_",
                           "f33_add",
                           "f96_add",
                           "f544_add",
                           "e1m5_add",
                           "e24m5_add",
                           "e5m0_add",
                           "e3m508_add",
                           "e08m23_add",
                           "e8m_add",
                           "e99999999999m1_add",
                           "i32_add",
                           "i32_to_i64",
                           "f32_to_",
                           "f32__to_f64",
                           "f32_to_f64_r_minMag",
                           "f32_add_r_minMag",
                           "f32_add_to_i32",
                           "f32_lt_to_f64",
                           "f32_f64_rem",
                           "f32_f64_mulAdd",
                           "f32_f64_to_f16",
                           "f32_f32_f32_f32_add"}) {
    CAPTURE(name);
    CHECK(!Operation::parse(name));
  }
  std::string endless;
  while (endless.size() < 400'000) endless += "f32_";
  CHECK(!Operation::parse(endless + "add"));
}

TEST_CASE("wide interchange formats have the standard's precision") {
  for (const auto& [name, precision] :
       {std::pair{"f160", 144}, {"f192", 175}, {"f224", 206}, {"f256", 237}, {"f320", 300}, {"f512", 489}}) {
    CHECK(format_named(name).precision == precision);
    CHECK(name_of(format_named(name)) == name);
  }
}

TEST_CASE("bits above an operand's width are ignored") {
  CHECK(run("f16_negate", {0xffff3c00}).value == 0xbc00);
  CHECK(run("ui32_to_f32", {0xffffffff00000001}).value == 0x3f800000);
}

TEST_CASE("OCP E4M3 ends at 448, and then gives NaN or saturates") {
  CHECK(convert(ocp_e4m3, binary32, 0x43e80000, {}) == Result<std::uint8_t>{0x7e, flag::inexact});  // 464, a tie
  CHECK(convert(ocp_e4m3, binary32, 0x43e80001, {}) == Result<std::uint8_t>{0x7f, overflowed});
  CHECK(convert(ocp_e4m3_sat, binary32, 0xc3e80001, {}) == Result<std::uint8_t>{0xfe, overflowed});
  CHECK(convert(ocp_e5m2, binary32, 0x7f800000, {}) == Result<std::uint8_t>{0x7c});
  CHECK(convert(ocp_e5m2_sat, binary32, 0x7f800000, {}) == Result<std::uint8_t>{0x7b, flag::inexact});
}

TEST_CASE("formats fixed at compile time agree with the same ones chosen at run time") {
  Random random(15);
  Tally tally;
  const auto check = [&]<class F>(F f) {
    const Operation operation = named(name_of(f) + "_mulAdd");
    for (int sample = 0; sample < 5000; ++sample) {
      const Operands x = boundary_operands(random, operation);
      const Environment env{.rounding = random.pick(roundings)};
      const auto [value, flags] = multiply_add(f, BitsOf<F>(x[0]), BitsOf<F>(x[1]), BitsOf<F>(x[2]), env);
      tally.expect(operation, x, env, {AnyBits(value), flags}, operation.evaluate(x, env));
    }
  };
  check(ocp_e4m3);
  check(tf32);
  check(binary256);
  tally.finish();
}

TEST_CASE("total order runs from the negative quiet NaNs to the positive ones") {
  const auto ascending = std::to_array(
      {0xfe01, 0xfe00, 0xfc01, 0xfc00, 0xbc00, 0x8001, 0x8000, 0x0000, 0x0001, 0x3c00, 0x7c00, 0x7c01, 0x7e00, 0x7e01});
  for (const int& a : ascending) {
    for (const int& b : ascending) {
      CHECK(run("f16_totalOrder", {a, b}) == Result<AnyBits>{&a <= &b});
      CHECK(run("f16_totalOrderMag", {a, b}) == Result<AnyBits>{(a & 0x7fff) <= (b & 0x7fff)});
    }
  }
}

TEST_CASE("sign operations are quiet, even on a signalling NaN") {
  CHECK(run("f16_negate", {0x7c01}) == Result<AnyBits>{0xfc01});
  CHECK(run("f16_abs", {0xfc01}) == Result<AnyBits>{0x7c01});
  CHECK(run("f16_copy", {0xfc01}) == Result<AnyBits>{0xfc01});
  CHECK(run("f16_copySign", {0x7c01, 0x8000}) == Result<AnyBits>{0xfc01});
  CHECK(run("f16_copySign", {0xbc00, 0x7e00}) == Result<AnyBits>{0x3c00});
}

TEST_CASE("each class predicate holds for its own values only") {
  const auto values = std::to_array({0xfc00, 0xbc00, 0x8001, 0x8000, 0x0000, 0x0001, 0x3c00, 0x7c00, 0x7c01, 0xfe00});
  for (const auto& [name, truth] : {std::pair{"isZero", "0001100000"},
                                    {"isSubnormal", "0010010000"},
                                    {"isNormal", "0100001000"},
                                    {"isFinite", "0111111000"},
                                    {"isInfinite", "1000000100"},
                                    {"isNaN", "0000000011"},
                                    {"isSignaling", "0000000010"},
                                    {"isSignMinus", "1111000001"},
                                    {"isCanonical", "1111111111"}}) {
    std::string found;
    for (const int value : values) found += run(std::string("f16_") + name, {value}).value == 1 ? '1' : '0';
    CHECK(found == truth);
  }
  CHECK(run("extF80_isCanonical", {bit<AnyBits>(63)}).value == 0);
  CHECK(run("extF80_isCanonical", {bit<AnyBits>(64)}).value == 0);
  CHECK(run("extF80_isCanonical", {bit<AnyBits>(64) | bit<AnyBits>(63)}).value == 1);
}

TEST_CASE("each minimum and maximum treats magnitudes and NaNs as its name says") {
  constexpr int one = 0x3c00;
  constexpr int minus_two = 0xc000;
  constexpr int nan = 0x7e00;
  for (const FunctionInfo& info : functions()) {
    if (info.function != Function::select) continue;
    const std::string name = "f16_" + std::string(info.name);
    const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
    CAPTURE(name);
    CHECK(run(name, {one, minus_two}).value == (has("max") != has("Mag") ? one : minus_two));
    CHECK(run(name, {nan, one}) == Result<AnyBits>{has("Num") ? one : nan});
    CHECK(run(name, {one, 0x7c01}) == Result<AnyBits>{has("Number") ? one : nan, flag::invalid});
  }
}

TEST_CASE("a modular conversion keeps the low 32 bits, and is invalid outside their range") {
  const auto modular = [](double x) { return to_int32_modular(binary64, std::bit_cast<std::uint64_t>(x), {}); };
  CHECK(modular(-2.75) == Result<std::int32_t>{-2, flag::inexact});
  CHECK(modular(0.5) == Result<std::int32_t>{0, flag::inexact});
  CHECK(modular(-0x1p31) == Result<std::int32_t>{INT32_MIN});
  CHECK(modular(0x1p32 + 5.5) == Result<std::int32_t>{5, flag::invalid});
  CHECK(modular(-0x1p70 - 0x1p20) == Result<std::int32_t>{-(1 << 20), flag::invalid});
  CHECK(modular(0x1p200) == Result<std::int32_t>{0, flag::invalid});
}

TEST_CASE("on RISC-V a flush takes a result that is tiny after rounding, with underflow and inexact") {
  const Environment flush{.flush_to_zero = true};
  CHECK(run("f32_mul", {0x80800000, 0x3f000000}, flush) ==
        Result<AnyBits>{0x80000000, flag::underflow | flag::inexact});
  CHECK(run("f32_mul", {0x00800001, 0x3f7ffffe}, flush) == Result<AnyBits>{0x00800000, flag::inexact});
}

TEST_CASE("an approximate root is less than one away") {
  int wrong = 0;
  // It does not read the last 12 bits, so the ends of each such run stand for all inputs.
  for (std::uint64_t first = 1 << 30; first < 1ULL << 32; first += 1 << 12) {
    for (const std::uint64_t x : {first, first + 0xfff}) {
      const std::uint64_t root = approximate_root(static_cast<std::uint32_t>(x));
      wrong += (root - 1) * (root - 1) >= x || (root + 1) * (root + 1) <= x;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("a wide root is right next to a square, and where its upper half leaves the greatest remainder") {
  Random random(11);
  int wrong = 0;
  for (int sample = 0; sample < 20'000 * scale(); ++sample) {
    const Uint128 root = static_cast<Uint128>(pattern(random, 128)) | bit<Uint128>(127);
    const Uint256 square = multiply_wide(root, root);
    for (const Uint256& left : {Uint256(0), Uint256(1), Uint256(root), Uint256(root) << 1}) {
      const auto found = root_and_remainder(square + left);
      wrong += found.quotient != root || found.remainder != left;
    }
  }
  CHECK(wrong == 0);
}

}  // namespace fpusim::ieee754::test

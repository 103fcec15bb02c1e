#include "ieee754/tests/oracle.hpp"
#include "ieee754/tests/tally.hpp"

namespace fpusim::ieee754::test {
namespace {

using Names = std::vector<std::string>;

const Names two_operands{"add", "sub", "mul", "div", "rem", "lt", "eq", "le_quiet"};
const Names selections{"minimum",
                       "maximum",
                       "minimumNumber",
                       "maximumNumber",
                       "minimumMagnitude",
                       "maximumMagnitude",
                       "minimumMagnitudeNumber",
                       "maximumMagnitudeNumber",
                       "minNum",
                       "maxNum",
                       "minNumMag",
                       "maxNumMag"};
const Names one_operand{"sqrt",   "roundToInt", "nextUp",  "nextDown",    "logB",
                        "class",  "to_i32",     "to_ui32", "to_i64",      "to_ui64",
                        "to_f16", "to_bf16",    "to_f64",  "to_ocp_e4m3", "to_ocp_e5m2_sat"};
const Names formats{"f16",    "bf16",     "tf32",     "f32",          "f64",         "extF80", "f128",
                    "f160",   "f256",     "f480",     "f512",         "e2m1",        "e2m5",   "e6m9",
                    "e3m59",  "e3m60",    "e23m2",    "e11m53",       "e4m123",      "e3m124", "e9m300",
                    "e4m507", "ocp_e4m3", "ocp_e5m2", "ocp_e4m3_sat", "ocp_e5m2_sat"};

// Each of the six modes under both tininess rules, and exact or not.
constexpr int settings = 12;

Operation on(const std::string& format, const std::string& function) {
  return named(format + '_' + function);
}

void check(Tally& tally, const Operation& operation, const Operands& operands, int setting) {
  const bool other = setting >= settings / 2;
  const Environment env{.rounding = roundings[setting % roundings.size()],
                        .tininess = other ? Tininess::before_rounding : Tininess::after_rounding};
  tally.expect(operation, operands, env, operation.evaluate(operands, env, other),
               expected_result(operation, operands, env, other));
}

// Every value of the operands: in one setting each, or in a long campaign in all.
void check_all(Tally& tally, const Operation& operation) {
  Random random(5);
  const int width = operation.operand_types()[0].width;
  const int mask = (1 << width) - 1;
  for (int all = 0; all < 1 << (width * operation.operand_types().size()); ++all) {
    const Operands operands{all & mask, all >> width & mask, all >> width >> width};
    const int first = random.between(0, settings - 1);
    for (int step = 0; step < (exhaustive() ? settings : 1); ++step) {
      check(tally, operation, operands, (first + step) % settings);
    }
  }
}

void check_samples(Tally& tally, Random& random, const Operation& operation, int count) {
  for (int sample = 0; sample < count; ++sample) {
    check(tally, operation, boundary_operands(random, operation), sample % settings);
  }
}

}  // namespace

TEST_CASE("all operand pairs of the 8-bit formats agree with MPFR") {
  Tally tally;
  Names eight_bits{"ocp_e4m3", "ocp_e5m2"};
  if (exhaustive()) {
    eight_bits.insert(eight_bits.end(), {"ocp_e4m3_sat", "ocp_e5m2_sat", "e2m5", "e3m4", "e4m3", "e6m1"});
  }
  for (const std::string& format : eight_bits) {
    for (const Names& functions : {two_operands, one_operand, exhaustive() ? selections : Names{"minimumNumber"}}) {
      for (const std::string& function : functions) check_all(tally, on(format, function));
    }
  }
  tally.finish();
}

TEST_CASE("all operand triples of a small format multiply and add as in MPFR") {
  Tally tally;
  check_all(tally, named(exhaustive() ? "e4m2_mulAdd" : "e3m2_mulAdd"));
  tally.finish();
}

TEST_CASE("one-operand operations on all 16-bit values agree with MPFR") {
  Tally tally;
  for (const char* format : {"f16", "bf16"}) {
    for (const std::string& function : one_operand) check_all(tally, on(format, function));
  }
  tally.finish();
}

TEST_CASE("samples of wide and odd formats agree with MPFR") {
  Random random(6);
  Tally tally;
  for (const std::string& format : formats) {
    for (const Names& functions : {two_operands, one_operand, selections, Names{"mulAdd", "mulAdd", "scaleB"}}) {
      for (const std::string& function : functions) {
        // A remainder takes time in proportion to the range of exponents.
        const bool slow = function == "rem" && format_named(format).exponent_width > 15;
        check_samples(tally, random, on(format, function), (slow ? 24 : 600) * scale());
      }
    }
    for (const char* integer : {"i32", "ui32", "i64", "ui64"}) {
      check_samples(tally, random, on(integer, "to_" + format), 300 * scale());
    }
  }
  tally.finish();
}

TEST_CASE("operands and results of different formats are rounded once") {
  Random random(7);
  Tally tally;
  const auto some_formats = [&](int count) {
    std::string names = random.pick(formats);
    while (--count > 0) (names += '_') += random.pick(formats);
    return names;
  };
  for (int round = 0; round < 150 * scale(); ++round) {
    const std::string to = "to_" + random.pick(formats);
    for (const Operation& operation :
         {on(some_formats(1), to), on(some_formats(1), "sqrt_" + to), on(some_formats(2), "add_" + to),
          on(some_formats(2), "sub"), on(some_formats(2), "mul_" + to), on(some_formats(2), "div_" + to),
          on(some_formats(3), "mulAdd_" + to), on(some_formats(2), "lt"), on(some_formats(2), "eq")}) {
      check_samples(tally, random, operation, 120);
    }
  }
  tally.finish();
}

}  // namespace fpusim::ieee754::test

// Every decimal operation beside Intel's library. FPUSIM_DECIMAL_CASES sets the count of cases for each, and
// FPUSIM_DECIMAL_ONLY a shell pattern for the names. That library has faults of its own, so where the two differ
// Python's decimal module must side with us; the count of such cases is printed.
#ifndef FPUSIM_HAS_INTEL_DECIMAL
#include "cmake/test_needs.hpp"
TEST_CASE("each decimal operation matches Intel's library" * needs("libintelrdfpmath-dev", false)) {}
#else
#include "testbench/decimal/tests/intel.hpp"

#include <doctest/doctest.h>
#include <fnmatch.h>

#include <cstring>
#include <functional>
#include <map>
#include <numeric>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/text.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "testbench/stimulus/decimals.hpp"

namespace fpusim::ieee754::decimal {
namespace {

struct Case {
  Operands operands;
  std::size_t operand_count;
  unsigned mode;  // as Intel numbers them
  bool exact;
};

using Oracle = std::function<Result<Uint128>(const Case&)>;

// Intel's functions take their operands, then perhaps the mode, then perhaps the flags.
template <class Parameter>
Parameter argument(const Case& given, std::size_t index, _IDEC_flags* flags) {
  if constexpr (std::is_pointer_v<Parameter>) {
    return flags;
  } else {
    const Uint128 bits = index < given.operand_count ? static_cast<Uint128>(given.operands[index]) : given.mode;
    Parameter value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }
}

template <class R, class... Parameters>
Oracle oracle(R (*function)(Parameters...)) {
  return [function](const Case& given) {
    _IDEC_flags flags = 0;
    const R value = [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      return function(argument<Parameters>(given, Index, &flags)...);
    }
    (std::index_sequence_for<Parameters...>{});
    Uint128 bits = 0;
    std::memcpy(&bits, &value, std::is_same_v<R, long double> ? 10 : sizeof value);
    return Result<Uint128>{bits, intel::flags_of(flags)};
  };
}

// From a function for each mode that raises no inexact, then those that do: five, or one that takes the mode.
template <class... Functions>
Oracle by_mode(Functions... functions) {
  return [all = std::vector<Oracle>{oracle(functions)...}](const Case& given) {
    return all[std::min<std::size_t>(given.mode + 5 * given.exact, all.size() - 1)](given);
  };
}

// Intel has no signalling test of equality. It is the quiet one with the flags of any signalling comparison.
Oracle signaling(const Oracle& value, const Oracle& flags) {
  return [=](const Case& given) { return Result<Uint128>{value(given).value, flags(given).flags}; };
}

struct Row {
  std::string name;
  Oracle oracle;
};

// clang-format off
#define ROW(w, ours, theirs) {"d" #w "_" ours, oracle(bid##w##_##theirs)}
#define MODES(f, x) f##x##rnint, f##x##floor, f##x##ceil, f##x##int, f##x##rninta
#define INTEGER(w, ours, theirs) \
  {"d" #w "_to_" ours, by_mode(MODES(bid##w##_to_##theirs, _), MODES(bid##w##_to_##theirs, _x))}, \
  {ours "_to_d" #w, oracle(bid##w##_from_##theirs)}
#define BINARY(w, ours, theirs) ROW(w, "to_" ours, to_##theirs), {ours "_to_d" #w, oracle(theirs##_to_bid##w)}
#define ORDERINGS(w, ours, theirs) \
  ROW(w, "lt" ours, theirs##_less), ROW(w, "le" ours, theirs##_less_equal), ROW(w, "gt" ours, theirs##_greater), \
  ROW(w, "ge" ours, theirs##_greater_equal), ROW(w, "not_lt" ours, theirs##_not_less), \
  ROW(w, "not_le" ours, theirs##_greater_unordered), ROW(w, "not_gt" ours, theirs##_not_greater), \
  ROW(w, "not_ge" ours, theirs##_less_unordered)
#define COMPARISONS(w) \
  ORDERINGS(w, "", signaling), ORDERINGS(w, "_quiet", quiet), \
  ROW(w, "eq", quiet_equal), ROW(w, "ne", quiet_not_equal), \
  ROW(w, "ordered", quiet_ordered), ROW(w, "unordered", quiet_unordered), \
  {"d" #w "_eq_signaling", signaling(oracle(bid##w##_quiet_equal), oracle(bid##w##_signaling_less))}, \
  {"d" #w "_ne_signaling", signaling(oracle(bid##w##_quiet_not_equal), oracle(bid##w##_signaling_less))}
#define FORMAT(w) \
  ROW(w, "add", add), ROW(w, "sub", sub), ROW(w, "mul", mul), ROW(w, "div", div), ROW(w, "sqrt", sqrt), \
  ROW(w, "mulAdd", fma), ROW(w, "rem", rem), ROW(w, "quantize", quantize), ROW(w, "sameQuantum", sameQuantum), \
  ROW(w, "scaleB", scalbn), ROW(w, "logB", ilogb), ROW(w, "nextUp", nextup), ROW(w, "nextDown", nextdown), \
  ROW(w, "quantum", quantum), ROW(w, "negate", negate), ROW(w, "abs", abs), ROW(w, "copySign", copySign), \
  ROW(w, "copy", copy), COMPARISONS(w), \
  ROW(w, "minNum", minnum), ROW(w, "maxNum", maxnum), ROW(w, "minNumMag", minnum_mag), \
  ROW(w, "maxNumMag", maxnum_mag), ROW(w, "totalOrder", totalOrder), ROW(w, "totalOrderMag", totalOrderMag), \
  ROW(w, "class", class), ROW(w, "isCanonical", isCanonical), ROW(w, "isSignMinus", isSigned), \
  ROW(w, "isSubnormal", isSubnormal), ROW(w, "isZero", isZero), ROW(w, "isNormal", isNormal), \
  ROW(w, "isFinite", isFinite), ROW(w, "isInfinite", isInf), ROW(w, "isNaN", isNaN), \
  ROW(w, "isSignaling", isSignaling), \
  {"d" #w "_roundToInt", by_mode(bid##w##_round_integral_nearest_even, bid##w##_round_integral_negative, \
                                 bid##w##_round_integral_positive, bid##w##_round_integral_zero, \
                                 bid##w##_round_integral_nearest_away, bid##w##_round_integral_exact)}, \
  {"d" #w "_reencode", oracle(bid_to_dpd##w)}, {"d" #w "_dpd_reencode", oracle(bid_dpd_to_bid##w)}, \
  INTEGER(w, "i32", int32), INTEGER(w, "ui32", uint32), INTEGER(w, "i64", int64), INTEGER(w, "ui64", uint64), \
  BINARY(w, "f32", binary32), BINARY(w, "f64", binary64), BINARY(w, "extF80", binary80), BINARY(w, "f128", binary128)

std::vector<Row> rows() {
  return {FORMAT(32), FORMAT(64), FORMAT(128),
          ROW(32, "to_d64", to_bid64), ROW(32, "to_d128", to_bid128), ROW(64, "to_d32", to_bid32),
          ROW(64, "to_d128", to_bid128), ROW(128, "to_d32", to_bid32), ROW(128, "to_d64", to_bid64),
          {"d128_add_to_d64", oracle(bid64qq_add)}, {"d128_mul_to_d64", oracle(bid64qq_mul)},
          {"d128_div_to_d64", oracle(bid64qq_div)}, {"d128_sqrt_to_d64", oracle(bid64q_sqrt)},
          {"d64_d128_sub", oracle(bid128dq_sub)}, {"d128_d64_d64_mulAdd", oracle(bid64qdd_fma)}};
}
// clang-format on

long cases_each() {
  const char* given = std::getenv("FPUSIM_DECIMAL_CASES");
  return given != nullptr ? std::atol(given) : 20'000;
}

bool is_chosen(const std::string& name) {
  const char* pattern = std::getenv("FPUSIM_DECIMAL_ONLY");
  return pattern == nullptr || fnmatch(pattern, name.c_str(), FNM_EXTMATCH) == 0;
}

std::string show(const Type& type, const AnyBits& bits) {
  if (type.is_decimal()) return to_text(type.decimal_format, static_cast<Uint128>(bits));
  return type.is_floating() ? hex_digits(bits, type.width) : std::to_string(static_cast<std::int32_t>(bits));
}

// A line for referee.py, but for its operands.
std::string dispute(std::string_view function, const Type& type, unsigned mode, const Result<Uint128>& ours) {
  std::string line(function);
  const Format& format = type.is_decimal() ? type.decimal_format : decimal128;
  for (const int field : {format.precision(), format.max_exponent(), static_cast<int>(mode), int{ours.flags}}) {
    line += ' ' + std::to_string(field);
  }
  return line + ' ' + show(type, ours.value);
}

ProcessResult ask_referee(const std::string& lines) {
  const TemporaryFolder folder;
  return run_process(
      {"python3", FPUSIM_SOURCE_DIR "/testbench/decimal/tests/referee.py", folder.write("disputes", lines)});
}

void check_disputes(const std::string& name, const std::string& lines) {
  ProcessResult verdict;
  if (!lines.empty()) {
    std::printf("%s: Intel differs in %ld of %ld\n", name.c_str(), std::count(lines.begin(), lines.end(), '\n'),
                cases_each());
    verdict = ask_referee(lines);
  }
  CHECK_MESSAGE(verdict.succeeded(), name, ":\n", verdict.output);
}

bool is_nan(const Type& type, Uint128 bits) {
  if (type.is_decimal()) return unpack(type.decimal_format, bits).is_nan();
  return type.is_floating() && ieee754::is_nan(Dynamic<Uint128>{type.format}, bits);
}

// Differences that the standard allows. The flags are the same in all of them.
bool is_free_choice(const Operation& operation, const Case& given, Result<Uint128> ours, Uint128 theirs) {
  const Type& type = operation.result_type();
  if (is_nan(type, ours.value) && is_nan(type, theirs)) {
    // Which of several payloads goes on, and how one changes format.
    int nans = 0;
    for (std::size_t i = 0; i < given.operand_count; ++i) {
      const Type& from = operation.operand_types()[i];
      if (is_nan(from, static_cast<Uint128>(given.operands[i]))) nans += from == type ? 1 : 2;
    }
    return nans > 1;
  }
  // Which of two equal numbers is the minimum.
  if (operation.function() == Function::select) {
    const auto equal = [&](const AnyBits& a, const AnyBits& b) {
      return compare(type.decimal_format, static_cast<Uint128>(a), static_cast<Uint128>(b), predicate::equal, {}).value;
    };
    return equal(given.operands[0], given.operands[1]) && equal(ours.value, theirs);
  }
  // The integer that an invalid operation gives.
  return !type.is_decimal() && type.width >= 32 && ours.flags == flag::invalid;
}

struct Contest {
  Operation operation;
  Oracle oracle;
  std::string disputes{};

  void run(const Case& given, const Environment& env) {
    const auto [bits, flags] = operation.evaluate(given.operands, env, given.exact);
    const Result<Uint128> ours{static_cast<Uint128>(bits), flags};
    Result<Uint128> theirs = oracle(given);
    if (operation.function() == Function::classify) theirs.value = (theirs.value + 8) % 10;  // its NaNs come first
    if (ours == theirs || (flags == theirs.flags && is_free_choice(operation, given, ours, theirs.value))) return;
    disputes += dispute(operation.info().name, operation.result_type(), given.mode, ours);
    for (std::size_t k = 0; k < given.operand_count; ++k) {
      disputes += ' ' + show(operation.operand_types()[k], given.operands[k]);
    }
    disputes += '\n';
  }
};

// Drawing operands costs more than most operations do, so those that want the same kind share them.
std::string kind_of_operands(const Operation& operation) {
  const Function function = operation.function();
  const std::string format = name_of(operation.operand_types()[0]);
  if (function == Function::to_integer) return format + " to " + std::to_string(operation.result_type().width);
  const bool plain = function >= Function::next_up && function != Function::scale_b;
  return plain ? format + " times " + std::to_string(operation.operand_types().size()) : operation.name();
}

TEST_CASE("each decimal operation matches Intel's library in value, quantum and flags") {
  std::map<std::string, std::vector<Contest>> groups;
  for (const Row& row : rows()) {
    const std::optional<Operation> operation = Operation::parse(row.name);
    CHECK_MESSAGE(operation, row.name);
    if (operation && is_chosen(row.name)) groups[kind_of_operands(*operation)].push_back({*operation, row.oracle});
  }
  const long count = cases_each();
  REQUIRE(count > 0);
  std::size_t operations = 0;
  for (auto& [kind, contests] : groups) {
    const Operation& first = contests.front().operation;
    Random random(std::accumulate(kind.begin(), kind.end(), 0));
    for (long i = 0; i < count; ++i) {
      const Case given{testbench::decimal_operands(first, random), first.operand_types().size(),
                       static_cast<unsigned>(random.below(5)), random.one_in(2)};
      const Environment env{.rounding = intel::roundings[given.mode],
                            .paths = i % 64 == 0 ? Paths::integer : Paths::fastest};
      for (Contest& contest : contests) contest.run(given, env);
    }
    for (const Contest& contest : contests) check_disputes(contest.operation.name(), contest.disputes);
    operations += contests.size();
  }
  std::printf("%zu operations, %ld cases each\n", operations, count);
  CHECK((operations > 0 || is_chosen("d32_text") || is_chosen("d64_text") || is_chosen("d128_text")));
}

template <class Theirs>
void check_text(const Format& format, Theirs (*read)(char*, _IDEC_round, _IDEC_flags*)) {
  if (!is_chosen(name_of(format) + "_text")) return;
  Random random(format.width);
  const std::optional<Operation> source = Operation::parse("d128_to_" + name_of(format));
  const std::optional<Operation> own = Operation::parse(name_of(format) + "_copy");
  if (!source || !own) FAIL("no such operation");
  std::string disputes;
  for (long i = 0, count = cases_each(); source && own && i < count; ++i) {
    // Longer than the format holds, or one of its own values.
    const bool longer = i % 2 == 0;
    const auto bits = static_cast<Uint128>(testbench::decimal_operands(longer ? *source : *own, random)[0]);
    std::string text = to_text(longer ? decimal128 : format, bits);
    if (text.find("nan") != std::string::npos) continue;  // Intel's reader takes no payloads
    const auto mode = static_cast<unsigned>(random.below(5));
    _IDEC_flags flags = 0;
    const Uint128 theirs = std::bit_cast<Unsigned<bits_in<Theirs>>>(read(text.data(), mode, &flags));
    const auto ours = from_text(format, text, {.rounding = intel::roundings[mode]}).value_or(Result<Uint128>{0, 0xff});
    if (ours == Result<Uint128>{theirs, intel::flags_of(flags)}) continue;
    disputes += dispute("text", type_of(format), mode, ours) + ' ' + text + '\n';
  }
  check_disputes(name_of(format) + "_text", disputes);
}

TEST_CASE("Intel's library reads our text as we do, quantum included") {
  check_text(decimal32, bid32_from_string);
  check_text(decimal64, bid64_from_string);
  check_text(decimal128, bid128_from_string);
}

TEST_CASE("the referee refuses a wrong digit, quantum or flag, and a function that it does not know") {
  const auto accepts = [&](const char* line) { return ask_referee(line).succeeded(); };
  CHECK(accepts("add 7 96 0 0 3.0 1.0 2\n"));
  CHECK_FALSE(accepts("add 7 96 0 0 3.1 1.0 2\n"));
  CHECK_FALSE(accepts("add 7 96 0 0 3 1.0 2\n"));
  CHECK_FALSE(accepts("add 7 96 0 1 3.0 1.0 2\n"));
  CHECK_FALSE(accepts("rem 7 96 0 0 1.0 1.0 2\n"));
}

TEST_CASE("all 1,024 declets decode as Intel's do, and only 24 are not canonical") {
  int non_canonical = 0;
  for (unsigned declet = 0; declet < 1024; ++declet) {
    const auto bits = static_cast<std::uint32_t>(encode(decimal32_dpd, {})) | declet;
    CHECK(decode_declet(declet) == (bid_dpd_to_bid32(bits) & 1023));
    CHECK(encode_declet(decode_declet(declet)) == (bid_to_dpd32(bid_dpd_to_bid32(bits)) & 1023));
    non_canonical += is_canonical(decimal32_dpd, bits) ? 0 : 1;
  }
  CHECK(non_canonical == 24);
}

}  // namespace
}  // namespace fpusim::ieee754::decimal
#endif

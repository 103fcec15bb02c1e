// Times the C interface beside SoftFloat's, in one run, with each operation's flags stored.
//
//   softfloat [--same-order] [--arrays | PART-OF-A-NAME]
//
// It times each scalar function in each mode, then the functions that have vector code on several kinds of operand.
// A name keeps to the first part, and --arrays to the second.
//
// The operands are shuffled between repeats, as a branch predictor learns even this many by heart. No stream of real
// work lets it; --same-order does.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <string>

#include "ieee754/tests/operands.hpp"
#include "ieee754/tests/softfloat_pairs.hpp"

namespace fpusim::ieee754::test {
namespace {

// Few enough for the second-level cache.
constexpr std::size_t size = 1 << 14;
constexpr int repeats = 15;
constexpr auto mode_names = std::to_array({"rne", "rtz", "rdn", "rup", "rmm", "rod"});

bool same_order = false;

enum class Mix : std::uint8_t { normal, wide, subnormal, special };
constexpr auto mix_names = std::to_array({"normal", "all exponents", "half subnormal", "half special"});

AnyBits draw(Random& random, const Operation& operation, const Type& type, Mix mix) {
  if (!type.is_floating()) return random.bits(type.width);
  const Format& format = type.format;
  // Products and quotients of normal operands stay normal, and their integer parts fit 32 bits.
  const int spread = mix == Mix::wide ? format.bias() - 1 : std::min(format.bias() / 2 - 1, 30);
  int field = format.bias() + random.between(-spread, spread);
  AnyBits fraction = random.bits(format.fraction_width());
  if (mix == Mix::subnormal && random.one_in(2)) {
    field = 0;
    fraction = fraction >> random.between(0, format.fraction_width() - 1);
  } else if (mix == Mix::special && random.one_in(2)) {
    field = random.one_in(3) ? 0 : format.top_exponent_field();
    if (field == 0 || random.one_in(2)) fraction = 0;
  }
  const bool positive =
      operation.function() == Function::square_root || operation.result_type().kind == Type::Kind::unsigned_integer;
  return assemble(format, !positive && random.one_in(2), field, fraction);
}

Columns columns_for(const Operation& operation, Mix mix) {
  Random random(1);
  return {operation, size, [&] {
            Operands operands;
            auto* operand = operands.begin();
            for (const Type& type : operation.operand_types()) *operand++ = draw(random, operation, type, mix);
            return operands;
          }};
}

// The best nanoseconds per element of each, taken in turns so that noise falls on all alike.
std::vector<double> race(Columns& columns, const std::vector<std::function<void()>>& runners) {
  Random random(2);
  std::vector<double> best(runners.size(), INFINITY);
  for (int repeat = 0; repeat < repeats; ++repeat) {
    for (std::size_t index = 0; index < runners.size(); ++index) {
      if (!same_order) columns.shuffle(random);
      const auto start = std::chrono::steady_clock::now();
      runners[index]();
      const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
      best[index] = std::min(best[index], time.count() / size);
    }
  }
  return best;
}

// The functions that share a row of the manual's table.
enum class Family : std::uint8_t {
  wide_arithmetic,
  f16_arithmetic,
  bf16_arithmetic,
  formats,
  to_integer,
  from_integer
};
constexpr auto family_names = std::to_array(
    {"f32 and f64 arithmetic", "f16 arithmetic", "bf16 arithmetic", "Between formats", "To integers", "From integers"});

std::optional<Family> family_of(const Operation& operation) {
  const Type& result = operation.result_type();
  if (result.width > 64 || operation.operand_types()[0].width > 64) return std::nullopt;
  switch (operation.function()) {
    case Function::add:
    case Function::multiply:
    case Function::divide:
    case Function::square_root:
    case Function::multiply_add:
      if (result.width > 16) return Family::wide_arithmetic;
      return result.format == binary16 ? Family::f16_arithmetic : Family::bf16_arithmetic;
    case Function::convert: return Family::formats;
    case Function::to_integer: return Family::to_integer;
    case Function::from_integer: return Family::from_integer;
    default: return std::nullopt;
  }
}

// SoftFloat has no bfloat16 arithmetic, so its users compute in binary32 and convert. That rounds twice, which can give
// a wrong mulAdd, and serves here only as a time to compare with.
template <auto Function, class... Bfloats>
bfloat16_t through_f32(Bfloats... operands) {
  return f32_to_bf16(Function(bf16_to_f32(operands)...));
}

std::vector<Pair> headline_pairs() {
  std::vector<Pair> pairs = softfloat_pairs();
  using B = bfloat16_t;
#define X(name, ...)                                                                                       \
  pairs.push_back({"bf16_" #name, scalar_runner<fpusim_bf16_##name>, array_runner<fpusim_bf16_##name##_n>, \
                   softfloat_runner<through_f32<f32_##name, __VA_ARGS__>>})
  X(add, B, B);
  X(mul, B, B);
  X(div, B, B);
  X(sqrt, B);
  X(mulAdd, B, B, B);
#undef X
  return pairs;
}

void headline(Family family, Mix mix) {
  std::printf("\n%s, %s operands, nearest-even: ns for SoftFloat, then times faster\n",
              family_names[static_cast<int>(family)],
              family == Family::from_integer ? "random" : mix_names[static_cast<int>(mix)]);
  std::printf("%-14s %9s %8s %8s %8s %8s %8s\n", "", "SoftFloat", "scalar", "AVX2", "integer", "array", "AVX2");
  std::array<double, 5> logs{};
  int count = 0;
  for (const Pair& pair : headline_pairs()) {
    const Operation operation = named(pair.name);
    if (family_of(operation) != family) continue;
    Columns columns = columns_for(operation, mix);
    const auto runner = [&](Runner run, Paths paths) {
      return [&, run, paths] { run(columns, {.paths = paths}, true); };
    };
    const std::vector<double> times =
        race(columns, {runner(pair.theirs, Paths::fastest), runner(pair.ours, Paths::fastest),
                       runner(pair.ours, Paths::avx2), runner(pair.ours, Paths::integer),
                       runner(pair.ours_n, Paths::fastest), runner(pair.ours_n, Paths::avx2)});
    std::printf("%-14s %9.2f", pair.name, times[0]);
    for (std::size_t index = 0; index < logs.size(); ++index) {
      std::printf(" %8.2f", times[0] / times[index + 1]);
      logs[index] += std::log(times[0] / times[index + 1]);
    }
    std::printf("\n");
    ++count;
  }
  std::printf("%-24s", "geometric mean");
  for (const double log : logs) std::printf(" %8.2f", std::exp(log / count));
  std::printf("\n");
}

void headlines() {
  for (std::size_t index = 0; index < family_names.size(); ++index) {
    const auto family = static_cast<Family>(index);
    for (const Mix mix : {Mix::normal, Mix::wide, Mix::subnormal, Mix::special}) {
      if (family != Family::from_integer || mix == Mix::normal) headline(family, mix);
    }
  }
}

// Returns how many cases were timed.
int every_function(const std::string& filter) {
  std::printf("\nScalar calls on normal operands: ns for SoftFloat, then times faster\n%-26s %9s", "", "SoftFloat");
  for (const char* mode : mode_names) std::printf(" %6s", mode);
  std::printf("\n");
  std::vector<double> ratios;
  double logs = 0;
  for (const Pair& pair : softfloat_pairs()) {
    if (std::string(pair.name).find(filter) == std::string::npos) continue;
    const Operation operation = named(pair.name);
    Columns columns = columns_for(operation, Mix::normal);
    const bool controlled =
        operation.function() <= Function::multiply_add && operation.result_type().format == extended80;
    for (int precision = 0; precision < (controlled ? 3 : 1); ++precision) {
      std::printf("%-22s %3s", pair.name, std::array{"", "p53", "p24"}[precision]);
      for (const Rounding rounding : roundings) {
        const Environment env{.rounding = rounding, .x87_precision = static_cast<X87Precision>(precision)};
        const auto times =
            race(columns, {[&] { pair.theirs(columns, env, true); }, [&] { pair.ours(columns, env, true); }});
        if (rounding == Rounding::nearest_even) std::printf(" %9.2f", times[0]);
        ratios.push_back(times[0] / times[1]);
        logs += std::log(ratios.back());
        std::printf(" %6.2f", ratios.back());
      }
      std::printf("\n");
    }
  }
  if (ratios.empty()) return 0;
  std::printf("%zu cases: geometric mean %.2f, least %.2f, slower than SoftFloat %td\n", ratios.size(),
              std::exp(logs / static_cast<double>(ratios.size())), *std::min_element(ratios.begin(), ratios.end()),
              std::count_if(ratios.begin(), ratios.end(), [](double ratio) { return ratio < 1; }));
  return static_cast<int>(ratios.size());
}

}  // namespace
}  // namespace fpusim::ieee754::test

int main(int argc, char** argv) try {
  using namespace fpusim::ieee754::test;
  std::vector<std::string> words(argv + 1, argv + argc);
  same_order = std::erase(words, "--same-order") != 0;
  if (std::erase(words, "--arrays") != 0) {
    if (!words.empty()) throw std::invalid_argument("--arrays takes no name, but was given '" + words[0] + "'");
  } else if (every_function(words.empty() ? "" : words[0]) == 0) {
    std::fprintf(stderr, "no function's name contains '%s'\n", words[0].c_str());
    return 2;
  }
  if (words.empty()) headlines();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

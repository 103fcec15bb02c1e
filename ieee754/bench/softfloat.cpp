// Times the C interface beside SoftFloat's, in one run, with each operation's flags stored.
//
//   softfloat [--same-order] [PART-OF-A-NAME]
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

void headline(Mix mix) {
  std::printf("\n%s operands, nearest-even: ns for SoftFloat, then times faster\n", mix_names[static_cast<int>(mix)]);
  std::printf("%-14s %9s %8s %8s %8s %8s %8s\n", "", "SoftFloat", "scalar", "AVX2", "integer", "array", "AVX2");
  std::array<double, 5> logs{};
  int count = 0;
  for (const Pair& pair : softfloat_pairs()) {
    const Operation operation = named(pair.name);
    const Format& format = operation.result_type().format;
    if (operation.function() > Function::multiply_add || operation.function() == Function::subtract) continue;
    if (format != binary32 && format != binary64) continue;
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
  if (every_function(words.empty() ? "" : words[0]) == 0) {
    std::fprintf(stderr, "no function's name contains '%s'\n", words[0].c_str());
    return 2;
  }
  if (!words.empty()) return 0;
  for (const Mix mix : {Mix::normal, Mix::wide, Mix::subnormal, Mix::special}) headline(mix);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

// decimal64 add, multiply and divide beside Intel's library, on the same operands, with each operation's flags.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <vector>

#include "ieee754/decimal/decimal.hpp"
#include "support/random.hpp"
#include "testbench/decimal/tests/intel.hpp"

namespace fpusim::ieee754::decimal {
namespace {

struct Workload {
  const char* name;
  int min_digits;
  int max_digits;
  int min_exponent;
  int max_exponent;
};

constexpr Workload workloads[] = {
    {"16 digits", 16, 16, -20, -12}, {"any length", 1, 16, -20, 20}, {"money", 3, 8, -2, -2}};
constexpr std::size_t count = 1 << 16;  // too many for a branch predictor to learn
constexpr int repeats = 40;
constexpr double target = 1.5;

std::vector<std::uint64_t> draw(const Workload& workload) {
  Random random(1);
  std::vector<std::uint64_t> operands(count + 1);
  for (std::uint64_t& operand : operands) {
    const std::uint64_t least =
        powers_of_ten<std::uint64_t>[random.between(workload.min_digits, workload.max_digits) - 1];
    operand =
        low_half(encode(decimal64, {least + random.below(9 * least),
                                    random.between(workload.min_exponent, workload.max_exponent), random.one_in(2)}));
  }
  return operands;
}

double cpu_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) * 1e9 + static_cast<double>(now.tv_nsec);
}

template <class Flag, class Call>
double time_once(const std::vector<std::uint64_t>& operands, std::vector<std::pair<std::uint64_t, Flag>>& results,
                 const Call& call) {
  const double start = cpu_nanoseconds();
  for (std::size_t i = 0; i < count; ++i) results[i] = call(operands[i], operands[i + 1]);
  return (cpu_nanoseconds() - start) / count;
}

// Whether the two agreed on every result.
template <Arithmetic Op, auto Intel>
bool race(const char* name, const Workload& workload) {
  const std::vector<std::uint64_t> operands = draw(workload);
  std::vector<std::pair<std::uint64_t, Flags>> ours(count);
  std::vector<std::pair<std::uint64_t, _IDEC_flags>> theirs(count);
  const Environment env;
  double our_time = 1e9;
  double their_time = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    our_time = std::min(our_time, time_once(operands, ours, [&](std::uint64_t a, std::uint64_t b) {
                          const auto [bits, flags] = compute<Op>(decimal64, a, b, 0, env);
                          return std::pair(low_half(bits), flags);
                        }));
    their_time = std::min(their_time, time_once(operands, theirs, [](std::uint64_t a, std::uint64_t b) {
                            _IDEC_flags flags = 0;
                            const std::uint64_t bits = Intel(a, b, BID_ROUNDING_TO_NEAREST, &flags);
                            return std::pair(bits, flags);
                          }));
  }
  std::printf("%-8s %-11s %8.1f %8.1f %7.2f  %s\n", name, workload.name, our_time, their_time, our_time / their_time,
              our_time <= target * their_time ? "met" : "MISSED");
  return std::equal(ours.begin(), ours.end(), theirs.begin(), [](const auto& our, const auto& their) {
    return our.first == their.first && our.second == intel::flags_of(their.second);
  });
}

int run() {
  std::printf("%-8s %-11s %8s %8s %7s  at most %.1f\n", "", "operands", "ours ns", "Intel ns", "ratio", target);
  bool agreed = true;
  for (const Workload& workload : workloads) {
    agreed &= race<Arithmetic::add, bid64_add>("d64_add", workload);
    agreed &= race<Arithmetic::multiply, bid64_mul>("d64_mul", workload);
    agreed &= race<Arithmetic::divide, bid64_div>("d64_div", workload);
  }
  if (!agreed) std::puts("The results differ.");
  return agreed ? 0 : 1;
}

}  // namespace
}  // namespace fpusim::ieee754::decimal

int main() {
  return fpusim::ieee754::decimal::run();
}

// How a program's cycles depend on the latency of the multiply-add unit, with the default design's RTL as a check.
//
//   latencies PROGRAM [ARGUMENT...]
#include <algorithm>
#include <fpusim/run.hpp>
#include <iostream>

using Verdict = fpusim::RunResult::Verdict;

int main(int argc, char** argv) try {
  if (argc < 2) throw fpusim::InputError("usage: latencies PROGRAM [ARGUMENT...]");
  const fpusim::ProgramSpec program{.path = argv[1], .arguments = {argv + 2, argv + argc}};

  const fpusim::RunResult checked = fpusim::run(program, {}, {.engine = fpusim::Engine::cosim});
  if (checked.verdict != Verdict::passed) {
    std::cerr << checked.report;
    return 1;
  }
  std::cout << checked.output << "The RTL agrees on " << checked.fp_instructions << " FP instructions\n";

  for (const std::string latency : {"3", "4", "5", "6"}) {
    const fpusim::RunResult result = fpusim::run(program, {.settings = {"fma.latency=" + latency}});
    const auto worst = std::ranges::max_element(result.stalls, {}, [](const auto& stall) { return stall.second; });
    std::cout << "latency " << latency << ": " << result.cycles << " cycles, " << worst->second << " lost to "
              << worst->first << '\n';
  }
} catch (const fpusim::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}

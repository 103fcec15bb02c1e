// Cycle rates of the SystemC engine and of co-simulation, beside K: that of a kernel with one trivial clocked method.
//
//   build/bench/engines PROGRAM...
#include <fcntl.h>
#include <fmt/core.h>

#include <ctime>

#include "host/engines/engines.hpp"
#include "host/engines/simulation.hpp"
#include "isa/program.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "testbench/cosim/cosim.hpp"

namespace {

using namespace fpusim;

constexpr int rounds = 3;

class Counter : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clock{"clock"};
  std::uint64_t count = 0;

  SC_HAS_PROCESS(Counter);
  explicit Counter(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(tick);
    sensitive << clock.pos();
    dont_initialize();
  }

 private:
  void tick() { ++count; }
};

std::uint64_t run_bare_kernel() {
  const pipeline::KernelContext context;
  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};
  Counter counter{"counter"};
  counter.clock(clock);
  sc_core::sc_start(3, sc_core::SC_MS);
  return counter.count;
}

// Cycles for each second of processor time.
double rate_of(const auto& run) {
  const std::clock_t start = std::clock();
  const auto cycles = static_cast<double>(run());
  if (cycles == 0) throw InputError("the run took no cycles");
  return cycles * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start);
}

void measure(const std::filesystem::path& path) {
  const pipeline::Design design;
  const Descriptor sink{open("/dev/null", O_RDWR)};
  const isa::ProgramOptions options{.streams = {sink.number(), sink.number()}, .iterations = 40'000};
  double kernel = 0;
  double model = 0;
  double cosim = 0;
  for (int round = 0; round < rounds; ++round) {
    const auto first = isa::open_program(path, design.architecture, options);
    const auto second = isa::open_program(path, design.architecture, options);
    kernel = std::max(kernel, rate_of(run_bare_kernel));
    model = std::max(model, rate_of([&] { return host::run_systemc(design, *first, {}); }));
    cosim = std::max(cosim, rate_of([&] { return testbench::cosimulate(design, *second, {}, {}).cycles; }));
  }
  fmt::print("{:<16} K {:5.2f} M cycles/s   SystemC engine {:4.2f} M/s = K/{:<4.1f}  cosim {:5.3f} M/s = K/{:.1f}\n",
             path.filename().string(), kernel / 1e6, model / 1e6, kernel / model, cosim / 1e6, kernel / cosim);
}

}  // namespace

int main(int count, char** words) {
  try {
    if (count < 2) throw InputError("usage: engines PROGRAM...");
    for (int i = 1; i < count; ++i) measure(words[i]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}

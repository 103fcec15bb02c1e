// A host, an FPU and a clock, in a SystemC context of their own. Only one may exist at a time.
#pragma once

#include "pipeline/systemc/fpu.hpp"
#include "pipeline/systemc/host.hpp"

namespace fpusim::pipeline {

// SystemC elaborates once for each context, so every simulation gets a new one.
class KernelContext {
 public:
  KernelContext();
  KernelContext(const KernelContext&) = delete;
  KernelContext& operator=(const KernelContext&) = delete;
  ~KernelContext();

 private:
  sc_core::sc_simcontext* outer_;
  std::unique_ptr<sc_core::sc_simcontext> context_;
};

struct Simulation {
  Simulation(const Design& design, isa::Source& source, Observers observers,
             std::optional<std::uint64_t> stress_seed = std::nullopt);

  // Gives the cycles taken, or throws what stopped the run. Other modules may be added before.
  std::uint64_t run();

  KernelContext context;
  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};
  Wires wires;
  Fpu fpu;
  HostCore host;
};

}  // namespace fpusim::pipeline

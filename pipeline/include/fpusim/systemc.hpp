// The FPU as a SystemC module, in namespace fpusim::pipeline. Link with fpusim::pipeline.
//
//   const Design design = load_configuration("u74", {"fma.latency=4"}).design;
//   Wires wires{design};
//   Fpu fpu{"fpu", design};
//   fpu.clock(clock);
//   fpu.pins.bind(wires);
#pragma once

#include "pipeline/design/config.hpp"
#include "pipeline/systemc/fpu.hpp"

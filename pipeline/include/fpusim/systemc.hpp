// The FPU and its bare cluster as SystemC modules, in namespace fpusim::pipeline. Link with fpusim::pipeline.
//
//   const Design design = load_configuration("u74", {"fma.latency=4"}).design;
//   Wires wires{design};
//   Fpu fpu{"fpu", design};
//   fpu.clock(clock);
//   fpu.pins.bind(wires);
#pragma once

#include "pipeline/design/config.hpp"
#include "pipeline/stages/chains.hpp"
#include "pipeline/systemc/cluster.hpp"
#include "pipeline/systemc/fpu.hpp"
#include "pipeline/systemc/stage_trace.hpp"

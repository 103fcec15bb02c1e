// The latency of an instruction that the host executes itself, where no cache misses.
#pragma once

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

int load_latency(const pipeline::Host& host, const isa::Instruction& load);
int multiply_latency(const pipeline::Design& design, const isa::Record& multiply);
int divide_latency(const pipeline::Design& design, const isa::Record& divide);

}  // namespace fpusim::host

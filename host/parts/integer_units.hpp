// The latency of an instruction that the host executes itself, where no cache misses.
#pragma once

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

int load_latency(const pipeline::Host& host, const isa::Instruction& load);

struct IntegerTiming {
  int latency;
  int interval;   // cycles until the unit takes another instruction
  bool iterates;  // in the divider, which is also the multiplier if that iterates
};

// Of an integer multiply or divide. Operands of unknown value take the longest.
IntegerTiming multiply_or_divide_timing(const pipeline::Design& design, const isa::Record& record);

}  // namespace fpusim::host

// Why the FPU cannot take an instruction. The values are those of its `stall` pin, and so never change.
#pragma once

#include <cstdint>

namespace fpusim::pipeline {

// Where several hold, the first counts.
enum class Hazard : std::uint8_t {
  none = 0,
  load_use = 2,       // an operand is still being loaded
  fp_dependency = 3,  // an operand is still in a unit
  subnormal = 5,      // the penalty for a subnormal operand
  write_order = 6,    // an older write to the same register would come later
  fcsr = 7,           // an access to the flags waits for every result
  divider_busy = 8,
  unit_busy = 9,    // a unit's issue interval
  write_port = 10,  // every port is taken in the cycle of the result
};

}  // namespace fpusim::pipeline

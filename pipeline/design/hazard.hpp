// Why the FPU cannot take an instruction. The values are those of its `stall` pin, and so never change.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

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

inline constexpr auto hazard_names = std::to_array<std::pair<Hazard, std::string_view>>({
    {Hazard::none, "none"},
    {Hazard::load_use, "load_use"},
    {Hazard::fp_dependency, "fp_dependency"},
    {Hazard::subnormal, "subnormal"},
    {Hazard::write_order, "write_order"},
    {Hazard::fcsr, "fcsr"},
    {Hazard::divider_busy, "divider_busy"},
    {Hazard::unit_busy, "unit_busy"},
    {Hazard::write_port, "write_port"},
});

}  // namespace fpusim::pipeline

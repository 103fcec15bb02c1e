// The widths of the control fields, in the model's payloads and on the RTL's pins alike.
#pragma once

#include <bit>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

constexpr int width_to_hold(int largest) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(largest)));
}

inline constexpr int operand_count = 3;
inline constexpr int format_width = width_to_hold(isa::fp_format_count - 1);
inline constexpr int operation_width = width_to_hold(operation_count - 1);
inline constexpr int port_width = width_to_hold(max_write_ports - 1);
inline constexpr int register_width = width_to_hold(isa::register_count - 1);
inline constexpr int tag_width = register_width - 1;
inline constexpr int addend_wait_width = width_to_hold(max_addend_delay);
inline constexpr int cycles_width = 8;  // of a latency, an interval or any other key
inline constexpr int stall_width = 4;

// These three are fields of a RISC-V instruction or of fcsr.
inline constexpr int rounding_width = 3;
inline constexpr int variant_width = 5;
inline constexpr int flags_width = 5;

// A divide or a square root has no variant of its own. Issue tells its slice these two things in that field.
inline constexpr int exits_early_bit = 0;
inline constexpr int may_stop_bit = 1;

}  // namespace fpusim::pipeline

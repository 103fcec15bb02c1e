// How a program learns which extensions the hart has.
#pragma once

#include <cstdint>

#include "isa/architecture.hpp"
#include "isa/system/call.hpp"

namespace fpusim::isa {

// AT_HWCAP: a bit for each one-letter extension that Linux reports.
std::uint64_t hardware_capabilities(const Architecture& architecture);

// The call riscv_hwprobe.
std::int64_t probe_hardware(const Call& call, const Architecture& architecture);

}  // namespace fpusim::isa

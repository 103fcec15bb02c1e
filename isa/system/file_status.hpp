// Tells a program of a file, in the layouts of stat and statx. Files have no times and no owners.
#pragma once

#include <sys/stat.h>

#include <cstdint>

#include "isa/system/call.hpp"

namespace fpusim::isa {

// In the layout that the call has.
std::int64_t give_status(const Call& call, std::uint64_t address, const struct stat& host);

}  // namespace fpusim::isa

// RISC-V Linux's values for the calls on files, into which the embedded conventions are translated.
#pragma once

#include <cstdint>

namespace fpusim::isa::guest {

inline constexpr std::uint64_t working_folder = -100;  // AT_FDCWD

// The flags of openat.
inline constexpr int write_only = 01, read_write = 02, create = 0100, exclusive = 0200, truncate = 01000,
                     append = 02000, folder = 0200000, no_follow = 0400000;

}  // namespace fpusim::isa::guest

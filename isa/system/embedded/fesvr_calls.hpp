// The system calls of Spike's front-end server. They are Linux's, but each path is followed by its length.
#pragma once

#include <string>
#include <vector>

#include "isa/system/call.hpp"

namespace fpusim::isa::fesvr {

inline constexpr std::uint64_t getmainvars = 2011;

// The call that does the same in Linux. A call that gives no length is taken to have Linux's arguments already.
Call as_linux_call(const Call& call);

// getmainvars(buffer, size) writes argc, argv and an empty envp as 64-bit words, and then the strings.
std::int64_t give_arguments(const Call& call, const std::vector<std::string>& arguments);

}  // namespace fpusim::isa::fesvr

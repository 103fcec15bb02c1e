// The kernels in traces/suite/, which are built into the program. "suite:gemm" names one, and "suite" all of them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "support/cache.hpp"

namespace fpusim::traces {

// A user's file of the same name comes first.
bool names_suite(const std::filesystem::path& name);
bool names_kernel(const std::filesystem::path& name);

// "suite:biquad" and so on.
std::vector<std::string> kernel_names();

// Of all that a kernel is compiled from. Both throw InputError if there is no such kernel.
Digest kernel_digest(const std::string& name);
// The kernel's source, in the cache, where it stays for reports that quote its lines.
std::filesystem::path kernel_file(const std::string& name);

}  // namespace fpusim::traces

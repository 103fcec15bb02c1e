// Names the Debian package of a tool that is missing. If FPUSIM_INSTALLER names a program, as it does under
// scripts/run, that program is first asked to install the package.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace fpusim::isa {

// Both throw InputError.
void require_package(const std::string& package, const std::string& what, const std::function<bool()>& is_present);
std::filesystem::path require_program(const std::string& program);

}  // namespace fpusim::isa

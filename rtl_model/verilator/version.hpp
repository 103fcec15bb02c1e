// Which Verilator is on the PATH, and whether fpusim works with it.
#pragma once

#include <string>
#include <string_view>

namespace fpusim::rtl {

// What `verilator --version` prints. Throws InputError if there is no Verilator.
const std::string& verilator_banner();

// The version in such a text as a number: 5052 for 5.052. Throws InputError, which names it, if it is not supported.
int supported_version(std::string_view banner);

inline int verilator_version() {
  return supported_version(verilator_banner());
}

}  // namespace fpusim::rtl

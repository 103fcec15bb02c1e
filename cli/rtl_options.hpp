// Options that say which cells the RTL is mapped to.
#pragma once

#include <string>
#include <vector>

#include "analysis/synthesis/flow.hpp"
#include "cli/command.hpp"
#include "rtl_model/fpu/fpu_build.hpp"

namespace fpusim::cli {

struct LibraryOptions {
  std::vector<std::string> files;
  std::vector<std::string> dont_use;
  std::string driver;

  void declare(Command& command);
  // Throws InputError if any was given: it would be lost without the option `needed`.
  void refuse_without(const char* needed) const;
  analysis::Cells read() const;  // and prints its warnings
};

// The RTL's sources, or the netlist that they map to with these cells. Throws InputError.
rtl::RtlChoice choose_rtl(bool netlist, const LibraryOptions& library);

// For a Flow: says on standard error what is being synthesized.
void tell_of_synthesis(std::string_view block);

}  // namespace fpusim::cli

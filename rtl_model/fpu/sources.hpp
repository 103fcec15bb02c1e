// The FPU's SystemVerilog, and the parameters that make it one design.
#pragma once

#include "pipeline/stages/request.hpp"
#include "rtl_model/verilator/verilated.hpp"

namespace fpusim::rtl {

struct Parameter {
  std::string name;
  std::string value;

  bool operator==(const Parameter&) const = default;
};

// Those of the module `fpu`, every one.
std::vector<Parameter> parameters_of(const pipeline::Design& design);

// The path from that module to a slice.
std::string instance_of(const pipeline::SlicePlace& place);

// The files of rtl_model/rtl/, from inside the program.
std::vector<SourceFile> fpu_sources();

// The names of those that are not included by others, with the package first.
std::vector<std::string> compilation_order(const std::vector<SourceFile>& files);

// The list of sources in a folder that stands alone.
inline constexpr const char* file_list_name = "fpu.f";

// The same files from a folder of the user's, with that list and whatever else it names. Throws InputError if they are
// not there.
std::vector<SourceFile> read_fpu_sources(const std::filesystem::path& folder);

}  // namespace fpusim::rtl

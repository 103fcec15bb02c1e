// The FPU's SystemVerilog, and the parameters that make it one design.
#pragma once

#include "pipeline/design/parameters.hpp"
#include "rtl_model/verilator/verilated.hpp"

namespace fpusim::rtl {

// The FPU's two layers, either of which can be the top module.
enum class Top : std::uint8_t { coprocessor, cluster };
std::string module_of(Top top);

// The path from the top module to a slice; and what that was in the sources of fpusim 0.1.0, which had no cluster.
std::string instance_of(const pipeline::SlicePlace& place, Top top = Top::coprocessor);
std::string released_instance_of(const pipeline::SlicePlace& place);

// The files of rtl_model/rtl/, from inside the program and with no folders.
std::vector<SourceFile> fpu_sources();

// The names of the files that are not included by others, with the package first.
std::vector<std::string> compilation_order(const std::vector<SourceFile>& files);

// The list of sources in a folder that stands alone.
std::string file_list_of(Top top);

// Reads the FPU's sources from a user's folder, with its file list and any other files that the list names. The folder
// may hold a bare cluster. Throws InputError if the sources are not there.
std::vector<SourceFile> read_fpu_sources(const std::filesystem::path& folder);

// The outermost layer that such a folder has.
Top top_of_copy(const std::filesystem::path& folder);

}  // namespace fpusim::rtl

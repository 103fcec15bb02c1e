#include "rtl_model/fpu/sources.hpp"

#include <fmt/core.h>

namespace fpusim::rtl {

std::string module_of(Top top) {
  return top == Top::cluster ? "fpu_cluster" : "fpu";
}

std::string file_list_of(Top top) {
  return module_of(top) + ".f";
}

std::string instance_of(const pipeline::SlicePlace& place, Top top) {
  return fmt::format("{}g_unit[{}].g_copy[{}].u_unit.g_slice[{}].g_present.u_slice",
                     top == Top::cluster ? "" : "u_cluster.", static_cast<int>(place.unit), place.copy,
                     static_cast<int>(place.path) * isa::fp_format_count + static_cast<int>(place.format));
}

std::string released_instance_of(const pipeline::SlicePlace& place) {
  constexpr int copies = 2;
  constexpr int formats = 5;
  const pipeline::Path path = place.path == pipeline::Path::add ? pipeline::Path::multiply_add : place.path;
  return fmt::format("g_unit[{}].g_present.u_unit.g_slice[{}].g_present.u_slice",
                     static_cast<int>(place.unit) * copies + place.copy,
                     static_cast<int>(path) * formats + static_cast<int>(place.format));
}

std::vector<SourceFile> fpu_sources() {
  return {
#include "rtl_files.inc"
  };
}

std::vector<std::string> compilation_order(const std::vector<SourceFile>& files) {
  std::vector<std::string> names;
  for (const SourceFile& file : files) {
    if (file.name.ends_with(".sv")) {
      names.insert(file.name.ends_with("_pkg.sv") ? names.begin() : names.end(), file.name);
    }
  }
  return names;
}

}  // namespace fpusim::rtl

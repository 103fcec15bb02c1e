#include "rtl_model/fpu/sources.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

// The limit on each source file in a user's copy of the RTL, in bytes.
constexpr std::size_t largest_source = std::size_t{16} << 20;

void read_sources_in(const std::filesystem::path& copy, const std::filesystem::path& below,
                     std::map<std::string, std::string>& files) {
  for (const auto& entry : std::filesystem::directory_iterator{copy / below}) {
    const std::filesystem::path extension = entry.path().extension();
    if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
      files[(below / entry.path().filename()).lexically_normal()] = read_text(entry.path(), largest_source);
    }
  }
}

// Synthesis reads what the list names, which need not be what the folder held at first.
void read_listed(const std::filesystem::path& copy, const std::string& list,
                 std::map<std::string, std::string>& files) {
  const std::string& text = files[list] = read_text(copy / list, largest_source);
  int number = 0;
  for (std::size_t at = 0; at < text.size(); at = text.find('\n', at) + 1) {
    ++number;
    const std::string_view line = std::string_view{text}.substr(at, text.find('\n', at) - at);
    for (std::string_view word : split(line.substr(0, std::min(line.find("//"), line.find('#'))), " \t")) {
      if (word.starts_with("+define+") || word.starts_with("-D")) continue;
      if (word.starts_with("+incdir+")) word.remove_prefix(std::string_view{"+incdir+"}.size());
      const std::filesystem::path path = std::filesystem::path{word}.lexically_normal();
      if (path.empty() || path.is_absolute() || *path.begin() == ".." || !exists(copy / path)) {
        throw InputError(fmt::format("{}:{}: '{}' is no file, +incdir+ or +define+ within that folder",
                                     (copy / list).string(), number, printable(word)));
      }
      if (is_directory(copy / path)) {
        read_sources_in(copy, path, files);
      } else {
        files[path] = read_text(copy / path, largest_source);
      }
    }
  }
}

}  // namespace

std::string instance_of(const pipeline::SlicePlace& place) {
  return fmt::format("u_cluster.g_unit[{}].g_copy[{}].u_unit.g_slice[{}].g_present.u_slice",
                     static_cast<int>(place.unit), place.copy,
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

std::vector<SourceFile> read_fpu_sources(const std::filesystem::path& folder) {
  if (!std::filesystem::is_regular_file(folder / "fpu.sv")) {
    if (exists(folder / "fpu_cluster.toml")) {
      throw InputError(fmt::format("{} holds a bare cluster; check it with: fpusim verify {}", folder.string(),
                                   (folder / "fpu_cluster.toml").string()));
    }
    throw InputError(fmt::format("{}: no fpu.sv is there, so it is no copy of the FPU's RTL", folder.string()));
  }
  std::map<std::string, std::string> by_name;
  read_sources_in(folder, "", by_name);
  if (exists(folder / file_list_name)) read_listed(folder, file_list_name, by_name);
  std::vector<SourceFile> files;
  files.reserve(by_name.size());
  for (auto& [name, contents] : by_name) files.push_back({name, std::move(contents)});
  return files;
}

}  // namespace fpusim::rtl

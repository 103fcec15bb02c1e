#include "rtl_model/fpu/standalone.hpp"

#include <fmt/core.h>

#include "pipeline/design/config.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

constexpr const char* design_file_name = "design.toml";

void set_defaults(std::string& top, const std::vector<Parameter>& parameters) {
  for (const auto& [name, value] : parameters) {
    const std::string declaration = fmt::format(" {} = ", name);
    const std::size_t start = top.find(declaration) + declaration.size();
    top.replace(start, top.find(',', start) - start, value);
  }
}

std::vector<SourceFile> standalone_files(const pipeline::Design& design) {
  std::vector<SourceFile> files = fpu_sources();
  std::string list = "+incdir+.\n";
  for (const std::string& name : compilation_order(files)) list += name + '\n';
  for (SourceFile& file : files) {
    if (file.name == "fpu.sv") set_defaults(file.contents, parameters_of(design));
  }
  files.push_back({file_list_name, list});
  files.push_back({design_file_name, pipeline::to_toml(design)});
  return files;
}

}  // namespace

void write_standalone(const pipeline::Design& design, const std::filesystem::path& folder) {
  make_folder(folder);
  const std::vector<SourceFile> files = standalone_files(design);
  for (const auto& [name, contents] : files) {
    if (!std::filesystem::exists(folder / name) || read_text(folder / name) == contents) continue;
    throw InputError(fmt::format("{} is there already, and differs: choose another folder, or empty this one",
                                 (folder / name).string()));
  }
  for (const auto& [name, contents] : files) {
    if (!std::filesystem::exists(folder / name)) write_file(folder / name, contents);
  }
}

std::optional<std::filesystem::path> design_file_in(const std::filesystem::path& folder) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(folder / design_file_name, error)) return std::nullopt;
  return folder / design_file_name;
}

}  // namespace fpusim::rtl

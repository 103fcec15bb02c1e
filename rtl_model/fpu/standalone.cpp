#include "rtl_model/fpu/standalone.hpp"

#include <fmt/core.h>

#include "pipeline/design/config.hpp"
#include "pipeline/design/package.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

constexpr const char* design_file_name = "design.toml";
constexpr std::array<std::string_view, 7> coprocessor_files{
    "fpu.sv",           "fpu_countdowns.sv", "fpu_decoder.sv",
    "fpu_fcsr.sv",      "fpu_issue_slot.sv", "fpu_register_file.sv",
    "fpu_scoreboard.sv"};

std::vector<SourceFile> standalone_files(const pipeline::Design& design, Top top) {
  std::vector<SourceFile> files = fpu_sources();
  if (top == Top::cluster) {
    std::erase_if(files, [](const SourceFile& file) { return std::ranges::count(coprocessor_files, file.name) != 0; });
  }
  std::string list = "+incdir+.\n";
  for (const std::string& name : compilation_order(files)) list += name + '\n';
  std::ranges::find(files, pipeline::parameters_file_name, &SourceFile::name)->contents =
      pipeline::parameters_text(design);
  files.push_back({file_list_of(top), list});
  files.push_back({design_file_name, pipeline::to_toml(design)});
  return files;
}

}  // namespace

void write_standalone(const pipeline::Design& design, const std::filesystem::path& folder, Top top,
                      const std::vector<SourceFile>& more) {
  make_folder(folder);
  std::vector<SourceFile> files = standalone_files(design, top);
  files.insert(files.end(), more.begin(), more.end());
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

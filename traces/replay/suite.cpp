#include "traces/replay/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iterator>

#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace fpusim::traces {
namespace {

constexpr std::string_view kernel_prefix = "suite:";

struct SuiteFile {
  std::string_view name;
  std::string_view text;
};

constexpr SuiteFile suite_files[] = {
#include "suite.inc"
};

bool is_users_file(const std::filesystem::path& name) {
  std::error_code ignored;
  return exists(name, ignored) && !is_directory(name, ignored);
}

// The kernel's source, and then the headers.
std::vector<SuiteFile> files_of_kernel(const std::string& name) {
  const auto* source = std::ranges::find(suite_files, name.substr(kernel_prefix.size()) + ".c", &SuiteFile::name);
  if (source == std::end(suite_files)) {
    const std::string hint = did_you_mean(name, kernel_names());
    throw InputError(fmt::format("{}: the suite has no such kernel{}", printable(name),
                                 hint.empty() ? fmt::format("; it has {}", fmt::join(kernel_names(), ", ")) : hint));
  }
  std::vector files{*source};
  std::ranges::copy_if(suite_files, std::back_inserter(files),
                       [](const auto& file) { return file.name.ends_with(".h"); });
  return files;
}

}  // namespace

bool names_suite(const std::filesystem::path& name) {
  return name == "suite" && !is_users_file(name);
}

bool names_kernel(const std::filesystem::path& name) {
  return name.string().starts_with(kernel_prefix) && !is_users_file(name);
}

std::vector<std::string> kernel_names() {
  std::vector<std::string> names;
  for (const auto& [name, text] : suite_files) {
    if (name.ends_with(".c")) names.push_back(fmt::format("{}{}", kernel_prefix, name.substr(0, name.size() - 2)));
  }
  return names;
}

Digest kernel_digest(const std::string& name) {
  Digest digest;
  for (const SuiteFile& file : files_of_kernel(name)) digest.add(file.text);
  return digest;
}

std::filesystem::path kernel_file(const std::string& name) {
  const std::filesystem::path folder = cache_folder() / "suite" / kernel_digest(name).hex();
  make_folder(folder);
  note_own_folder(folder);
  const std::vector<SuiteFile> files = files_of_kernel(name);
  for (const SuiteFile& file : files) {
    std::ifstream kept{folder / file.name, std::ios::binary};
    if (std::string(std::istreambuf_iterator<char>(kept), {}) != file.text) write_file(folder / file.name, file.text);
  }
  return folder / files.front().name;
}

}  // namespace fpusim::traces

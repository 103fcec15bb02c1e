#include "support/temporary_folder.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/output_file.hpp"

namespace fpusim {

TemporaryFolder::TemporaryFolder(const std::filesystem::path& parent) {
  const char* chosen = std::getenv("TMPDIR");
  const std::filesystem::path usual = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  const std::filesystem::path place = std::filesystem::absolute(parent.empty() ? usual : parent);
  std::string name = place / "fpusim-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw InputError(fmt::format("{}: cannot make a temporary folder: {}", place.string(), std::strerror(errno)));
  }
  path_ = name;
  note_own_folder(path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::filesystem::path& name, std::string_view contents) const {
  write_file(path_ / name, contents);
  return path_ / name;
}

}  // namespace fpusim

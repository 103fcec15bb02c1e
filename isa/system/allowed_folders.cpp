#include "isa/system/allowed_folders.hpp"

#include <algorithm>

#include "isa/system/call.hpp"
#include "support/error.hpp"

namespace fpusim::isa {

namespace fs = std::filesystem;

AllowedFolders::AllowedFolders(const std::vector<fs::path>& folders) {
  for (const fs::path& folder : folders) {
    std::error_code error;
    folders_.push_back(fs::canonical(folder, error));
    if (error || !fs::is_directory(folders_.back(), error)) {
      throw InputError("--allow-dir " + folder.string() + ": " + (error ? error.message() : "not a folder"));
    }
  }
}

bool AllowedFolders::holds(const fs::path& resolved) const {
  return std::any_of(folders_.begin(), folders_.end(), [&](const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), resolved.begin(), resolved.end()).first == folder.end();
  });
}

std::optional<fs::path> AllowedFolders::resolve(const fs::path& path, bool follow) const {
  const fs::path whole = path.has_filename() ? path : path.parent_path();  // without a final slash
  const fs::path last = whole.filename();
  const auto admit = [this](const fs::path& resolved) {
    return holds(resolved) ? std::optional(resolved) : std::nullopt;
  };
  std::error_code error;
  if (follow || last == "." || last == ".." || last.empty()) {
    const fs::path resolved = fs::canonical(whole, error);
    if (!error) return admit(resolved);
  }
  fs::path parent = whole.parent_path();
  fs::path resolved = fs::canonical(parent, error);
  if (!error && last != "." && last != "..") return admit(resolved / last);

  const int failure = error ? error.value() : ENOTDIR;
  while (error && parent.has_relative_path()) {
    parent = parent.parent_path();
    resolved = fs::canonical(parent, error);
  }
  if (!error && holds(resolved)) throw CallError{failure};
  return std::nullopt;
}

}  // namespace fpusim::isa

// The guard between a program's paths and the host's files.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace fpusim::isa {

class AllowedFolders {
 public:
  // Throws InputError if one is not a folder.
  explicit AllowedFolders(const std::vector<std::filesystem::path>& folders);

  // Where an absolute path leads, with no links and no `..`, if that is in an allowed folder. Only its last part may
  // be missing; and only that may be a link, if it dangles or `follow` is false, so it must be opened with O_NOFOLLOW.
  // Throws CallError if the path goes wrong inside an allowed folder. What goes wrong outside is not told.
  std::optional<std::filesystem::path> resolve(const std::filesystem::path& path, bool follow) const;

  // Whether a resolved path is below an allowed folder. The folder itself is its parent's to remove or rename.
  bool is_inside(const std::filesystem::path& resolved) const { return holds(resolved.parent_path()); }

 private:
  bool holds(const std::filesystem::path& resolved) const;

  std::vector<std::filesystem::path> folders_;
};

}  // namespace fpusim::isa

// A folder that a program may read as if it were the root: where its dynamic linker and its libraries are.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace fpusim::isa {

class Sysroot {
 public:
  // An empty path is no sysroot. Throws InputError if another is not a folder.
  explicit Sysroot(const std::filesystem::path& root = {});

  // The one in which a cross compiler keeps this dynamic linker, if any.
  static Sysroot of_compiler(const std::string& compiler, const std::filesystem::path& linker);

  bool empty() const { return root_.empty(); }
  const std::filesystem::path& root() const { return root_; }
  // Whether an absolute path of the host begins with the root.
  bool holds(const std::filesystem::path& path) const;

  // The host's file for an absolute path, which may begin with the root or not. As under chroot, neither `..` nor a
  // link leads out. The result has no link but perhaps its last part, and that only if `follow` is false.
  std::optional<std::filesystem::path> find(const std::filesystem::path& path, bool follow) const;

 private:
  std::filesystem::path root_;
};

// Whether it is among the many paths that a dynamic linker tries by itself.
bool is_searched_by_linker(const std::filesystem::path& path);

}  // namespace fpusim::isa
